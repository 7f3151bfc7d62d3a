always @(posedge clk){{ if_enabled }}
    if (rst) begin
        left <= {{ depth }}'d0;
        expected <= {{ depth }}'d1;
        issue <= 1'b0;
        done <= 1'b0;
    end else begin
        if (start)
            left <= ~{{ depth }}'d0;
        else if (left[0] && turn_over)
            left <= left >> 1;
        if (solved)
            expected <= {expected[{{ depth - 2 }}:0], expected[{{ depth - 1 }}]};
        issue <= start || (turn_over && left[1]);
        done <= solved && expected[{{ depth - 1 }}];
    end
