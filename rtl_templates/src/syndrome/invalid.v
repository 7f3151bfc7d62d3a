reg invalid_earlier;

always @(posedge clk){{ if_enabled }}
    if (rst || {{ ending }})
        invalid_earlier <= 1'b0;
    else if ({{ adding }} && {{ found }})
        invalid_earlier <= 1'b1;
