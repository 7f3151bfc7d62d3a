{%- let s = bus.element_bits() %}
{%- let w = bus.elements() %}
{%- let r = checks * s %}
// Divides a message of any length by the generator polynomial, then shifts the remainder out
// from the lane after the last message symbol.
module {{ module }} (
    input wire clk,
    input wire rst,
    input wire step,
    input wire [{{ w - 1 }}:0] data,
    input wire [{{ shift_bits - 1 }}:0] symbols,  // how many lanes of data count
    input wire message_last,
    input wire last,
    output wire [{{ w - 1 }}:0] parity,  // for the beat of the step before
);
{{ bus }}

    // Moves a vector by whole symbols, one stage for each bit of the distance.
    function [{{ r + 2 * w - 1 }}:0] move(input [{{ r + 2 * w - 1 }}:0] x, input [{{ shift_bits - 1 }}:0] y, input up);
        integer i;
        begin
            move = x;
            for (i = 0; i < {{ shift_bits }}; i = i + 1)
                if (y[i])
                    move = up ? move << ({{ s }} << i) : move >> ({{ s }} << i);
        end
    endfunction

    // Check symbols, the first to leave lowest.
    reg [{{ r - 1 }}:0] held;
    reg [{{ r - 1 }}:0] tail;
    reg [{{ shift_bits - 1 }}:0] taken;
    reg first, spilling;

    wire [{{ r + w - 1 }}:0] current = first ? {{ r + w }}'d0 : { {{- w }}'d0, held};
    wire [{{ w - 1 }}:0] front = {{ bus.difference(crate::slice("current", r + w, 0, w), "data") }};
    wire [{{ r + 2 * w - 1 }}:0] moved = move({current[{{ r + w - 1 }}:{{ w }}], front, {{ w }}'d0}, symbols, 1'b0);
    wire [{{ r - 1 }}:0] next;

    {{ module }}_step u_step (.held(moved[{{ w }} +: {{ r }}]), .feedback(moved[{{ w - 1 }}:0]), .next(next));

    wire [{{ r + 2 * w - 1 }}:0] placed = move({ {{- 2 * w }}'d0, held{% if let Some(offset) = offset %} ^ {{ offset }}{% endif %}}, taken, 1'b1);
    wire [{{ r + w - 1 }}:0] leaving = spilling ? placed[{{ r + w - 1 }}:0] : taken == {{ shift_bits }}'d0 ? { {{- w }}'d0, tail} : {{ r + w }}'d0;
    wire unused_tops = &{moved[{{ r + w }} +: {{ w }}], placed[{{ r + w }} +: {{ w }}]};

    assign parity = leaving[{{ w - 1 }}:0];

    always @(posedge clk) begin
        if (step) begin
            held <= next;
            tail <= leaving[{{ w }} +: {{ r }}];
            taken <= symbols;
            spilling <= message_last;
        end

        if (rst)
            first <= 1'b1;
        else if (step)
            first <= last;
    end

endmodule
