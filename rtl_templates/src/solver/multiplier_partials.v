reg [{{ matrix_bits - 1 }}:0] discrepancy, pivot;  // as matrices

always @(posedge clk){{ if_enabled }} begin
    if (pass_ends)
        discrepancy <= gf_matrix(lowest);

    if (loading)
        pivot <= gf_matrix({{ bits }}'d1);
    else if (pass_ends && swap)
        pivot <= discrepancy;
end

wire [ROW-1:0] product;

genvar lane, index;
generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
        for (index = 0; index < M; index = index + 1) begin : g_bit
            // Each bit of this is one four-input LUT, which Yosys only sees if it must keep them.
            `ifdef YOSYS (* keep *) `endif wire [M-1:0] pairs;
            reg [{{ self.groups().len() - 1 }}:0] sums;

            assign pairs = (pivot[index*M +: M] & above[lane*M +: M])
                ^ (discrepancy[index*M +: M] & saved[lane*M +: M]);
            assign product[lane*M + index] = ^sums;

            always @(posedge clk){{ if_enabled }}
                if (loading)
                    sums <= {{ self.groups().len() }}'d0;
                else
                    sums <= { {%- for (low, len) in self.groups().into_iter().rev() %}^pairs[{{ low + len - 1 }}:{{ low }}]{% if !loop.last %}, {% endif %}{% endfor -%} };
        end
    end
endgenerate
