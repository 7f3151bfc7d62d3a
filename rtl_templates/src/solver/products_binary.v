genvar lane, index;
generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
        for (index = 0; index < M; index = index + 1) begin : g_bit
            // Each bit of this is one four-input LUT, which Yosys only sees if it must keep them.
`ifdef YOSYS
            (* keep *)
`endif
            wire [M-1:0] pairs;

            assign pairs = ({{ pivot }}[index*M +: M] & above[lane*M +: M])
                ^ ({{ discrepancy }}[index*M +: M] & saved[lane*M +: M]);
            assign product[lane*M + index] = ^pairs;
        end
    end
endgenerate
