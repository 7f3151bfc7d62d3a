{%- let half = bits.div_ceil(2) -%}
// Each bit of `differences` is one four-input LUT, which Yosys only sees if it must keep them.
wire [{{ bits - 1 }}:0] unexplained = {{ found }} ^ {{ expected }};
`ifdef YOSYS (* keep *) `endif wire [{{ half - 1 }}:0] differences;
assign differences = unexplained[{{ half - 1 }}:0] | unexplained[{{ bits - 1 }}:{{ bits - half }}];
