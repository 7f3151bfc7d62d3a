// Each beat takes one step back, so that a frame ends with the factor that its length calls for.
reg adding;

always @(posedge clk){{ if_enabled }} begin
    adding <= beat_valid && !rst;
    if (rst || ending)
        powers <= {COUNT{ {(M-1){1'b0}}, 1'b1}};
    else if (adding)
        powers <= {{ next }};
end
