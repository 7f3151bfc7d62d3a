genvar lane, index;
generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
        for (index = 0; index < M; index = index + 1) begin : g_bit
            // Each bit of this is one four-input LUT, which Yosys only sees if it must keep them.
{%- if seeded %}
            wire [M-1:0] pairs;
`ifdef YOSYS
            // Bit by bit, as constants leave some of them without logic, and version 0.71 then loses the others.
            genvar term;
            for (term = 0; term < M; term = term + 1) begin : g_kept
                (* keep *) wire marked = pairs[term];
            end
`endif
{%- else %}
`ifdef YOSYS
            (* keep *)
`endif
            wire [M-1:0] pairs;
{%- endif %}

            assign pairs = ({{ pivot }}[index*M +: M] & above[lane*M +: M])
                ^ ({{ discrepancy }}[index*M +: M] & saved[lane*M +: M]);
            assign product[lane*M + index] = ^pairs;
        end
    end
endgenerate
