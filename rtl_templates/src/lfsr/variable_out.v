// The check symbols start in the lane after the last message symbol.
reg [{{ checks - 1 }}:0] tail;
reg [{{ shift_bits - 1 }}:0] taken;
reg spilling;

wire [{{ beat - 1 }}:0] unused_overflow;
wire [{{ checks + beat - 1 }}:0] placed;

assign {unused_overflow, placed} = move({ {{- 2 * beat }}'d0, {{ masked }}}, taken, 1'b1);

wire [{{ checks + beat - 1 }}:0] leaving = spilling ? placed : taken == {{ shift_bits }}'d0 ? { {{- beat }}'d0, tail} : {{ checks + beat }}'d0;

assign parity = leaving[{{ beat - 1 }}:0];

always @(posedge clk){{ if_enabled }} begin
    if (step) begin
        remainder <= next;
        tail <= leaving[{{ beat }} +: {{ checks }}];
        taken <= beat_symbols;
        spilling <= beat_message_last;
    end

    if (rst)
        first <= 1'b1;
    else if (step)
        first <= beat_last;
end
