always @(posedge clk){{ if_enabled }}
    if ({{ clear }})
        state <= START;
    else if ({{ adding }})
        state <= {{ next }};
