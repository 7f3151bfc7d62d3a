reg [{{ matrix_bits - 1 }}:0] discrepancy, pivot;  // as matrices

always @(posedge clk){{ if_enabled }} begin
    if (pass_ends)
        discrepancy <= gf_matrix(lowest);
    if (loading)
        pivot <= gf_matrix({{ bits }}'d1);
    else if (pass_ends && swap)
        pivot <= discrepancy;
end

// The two factors lie side by side in one matrix, and their operands in one vector.
wire [2*M*M-1:0] factors;
wire [2*ROW-1:0] operands;

genvar index;
generate
    for (index = 0; index < M; index = index + 1) begin : g_factors
        assign factors[index*2*M +: 2*M] = {pivot[index*M +: M], discrepancy[index*M +: M]};
    end
    for (index = 0; index < LANES; index = index + 1) begin : g_operands
        assign operands[index*2*M +: 2*M] = {above[index*M +: M], saved[index*M +: M]};
    end
endgenerate
