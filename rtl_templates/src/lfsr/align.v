// With leading zeros, which change nothing, the message ends on a whole beat.
reg [{{ zeros - 1 }}:0] carry;
reg spilling;  // the first check symbols fill the last beat of the message

wire [{{ beat - 1 }}:0] aligned = { {{- data }}[{{ beat - zeros - 1 }}:0], carry};

always @(posedge clk){{ if_enabled }} begin
    if (rst)
        carry <= {{ zeros }}'d0;
    else if (step)
        carry <= {{ data }}[{{ beat - 1 }}:{{ beat - zeros }}];

    if (step)
        spilling <= beat_message_last;
end
