// The ring stands still while `saved` is loaded. Its top cell starts from zero, as `product` does.
always @(posedge clk){{ if_enabled }} begin
    if (start) begin
        work <= {work_seeds[(ROWS-1)*M-1:M], {M{1'b0}}};
        lowest <= work_seeds[M-1:0];
    end else if (step && !loading) begin
        work <= {product, work[(ROWS-1)*M-1:M]};
        if (row[1]) begin
            lowest <= product;
            work[(ROWS-2)*M +: M] <= {M{1'b0}};
        end
    end
end

wire [ROWS*M-1:0] cells = {product, work[(ROWS-1)*M-1:M], lowest};
wire unused_ends = &{work[M-1:0], work_seeds[(ROWS-1)*M +: M]};
