always @(posedge clk){{ if_enabled }} begin
    work <= {work_row, work[ROWS*ROW-1:ROW]};
    saved <= {saved_row, saved[ROWS*ROW-1:ROW]};
    if (row[0]) begin
        lowest <= work_row[M-1:0];
        work[(ROWS-1)*ROW +: M] <= {M{1'b0}};
    end
end

wire [ROWS*ROW-1:0] cells = {work[ROWS*ROW-1:M], lowest};
wire unused_cell = &work[M-1:0];
