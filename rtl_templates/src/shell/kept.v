`ifdef YOSYS
// Yosys maps this module to fewer LUTs if it must leave these in place. Each bit is marked by itself:
// version 0.71 loses the logic of a marked vector in which some bit is only a register or a port.
wire [{{ bits.count() - 1 }}:0] kept = { {{- names -}} };

genvar {{ bits.variables() }};
generate
    {{ bits.open("kept") }}
        (* keep *) wire marked = kept[kept_bit];
    {{ bits.close() }}
endgenerate
`endif
