wire [LANES*M-1:0] above = work >> M;
wire [LANES*M-1:0] product;
wire [{{ matrix_bits - 1 }}:0] discrepancy_matrix = gf_matrix(discrepancy);
wire [{{ matrix_bits - 1 }}:0] pivot_matrix = gf_matrix(pivot);
