# 100 MHz on the one clock of a core that is synthesised by itself. Reset is synchronous, and no
# path is false or multicycle, so within a larger design that design's clock is all it needs.
create_clock -name clk -period 10.000 [get_ports clk]
