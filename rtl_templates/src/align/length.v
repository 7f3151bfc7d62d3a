reg ending;
reg [{{ bits - 1 }}:0] ending_length, length;

always @(posedge clk){{ if_enabled }} begin
    ending <= beat_last && !rst;
    ending_length <= beat_length;
    if (ending)
        length <= ending_length;
end
