reg [COUNT*M-1:0] factors;

always @(posedge clk){{ if_enabled }}
    if (ending)
        factors <= {{ next }};
    else if (busy)
        factors <= factors << 1;
