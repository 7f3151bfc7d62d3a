// Each beat takes one step back, so that a frame ends with the factor that its length calls for.
reg adding, ending;
reg [{{ length_bits - 1 }}:0] ending_length, length;

always @(posedge clk){{ if_enabled }} begin
    adding <= beat_valid && !rst;
    ending <= beat_last && !rst;
    ending_length <= beat_length;

    if (rst || ending)
        powers <= {COUNT{ {(M-1){1'b0}}, 1'b1}};
    else if (adding)
        powers <= {{ next }};

    if (ending)
        length <= ending_length;
end
