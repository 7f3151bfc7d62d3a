wire finishing = row[ROWS-1] && last_pass;

always @(posedge clk){{ if_enabled }} begin
    phase <= rst ? {{ phases }}'d0 : {phase[{{ phases - 2 }}:0], start || (step && !finishing)};
    loading <= start || (loading && !pass_ends);
    done <= step && finishing && !rst;

    if (rst)
        row <= {ROWS{1'b0}};
    else if (start || step)
        row <= {row[ROWS-2:0], start || (row[ROWS-1] && !last_pass)};
end
