`ifdef YOSYS
// Yosys maps this module to fewer LUTs if it must leave these in place. Each bit is marked by itself:
// version 0.71 loses the logic of a marked vector in which some bit is only a register or a port.
wire [{{ bits - 1 }}:0] kept = { {{- names -}} };

genvar kept_bit;
generate
    for (kept_bit = 0; kept_bit < {{ bits }}; kept_bit = kept_bit + 1) begin : g_kept
        (* keep *) wire marked = kept[kept_bit];
    end
endgenerate
`endif
