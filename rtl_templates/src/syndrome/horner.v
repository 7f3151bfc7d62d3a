always @(posedge clk)
    if ({{ clear }})
        state <= START;
    else if ({{ adding }})
        state <= {{ next }};
