wire [ROW-1:0] work_row = product ^ work_seed;

always @(posedge clk){{ if_enabled }}{{ self.guard() }} begin
    work <= {work_row, work[(ROWS-1)*ROW-1:ROW]};
    if (row[1]) begin
        lowest <= work_row[M-1:0];
        work[(ROWS-2)*ROW +: M] <= {M{1'b0}};
    end
end

wire [ROWS*ROW-1:0] cells = {product, work[(ROWS-1)*ROW-1:M], lowest};
wire unused_cell = &work[M-1:0];
