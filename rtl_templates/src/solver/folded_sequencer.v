always @(posedge clk){{ if_enabled }} begin
    row <= rst ? {ROWS{1'b0}} : {row[ROWS-2:0], start || (row[ROWS-1] && !last_pass)};
    loading <= start || (loading && !row[ROWS-1]);
    done <= row[ROWS-1] && last_pass && !rst;
end
