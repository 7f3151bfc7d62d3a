{%- let s = bus.element_bits() %}
{%- let w = bus.elements() %}
{%- let r = checks * s %}
{%- if products.is_some() %}
// Adds up each message symbol times its row of the generator matrix, then shifts the sum out.
{%- else %}
// Divides the message by the generator polynomial, {{ bus.lanes }} symbol{% if bus.lanes > 1 %}s{% endif %} a clock, then shifts the remainder
// out. The feedback has a register of its own, so the loop holds a single XOR network.
{%- endif %}
module {{ module }} (
    input wire clk,
    input wire rst,
    input wire step,
    input wire [{{ w - 1 }}:0] data,
    input wire message,
    input wire message_last,
    input wire last,
    output wire [{{ w - 1 }}:0] parity,  // for the beat of the step before
);
{{ bus }}

    // Check symbols, the first to leave lowest. Their true value is `next`.
    reg [{{ r - 1 }}:0] held;
    reg [{{ w - 1 }}:0] feedback;
    wire [{{ r - 1 }}:0] next;
    reg draining;
{%- if let Some(products) = products %}

    wire [{{ bus.lanes * r - 1 }}:0] columns;

    {{ module }}_columns u_columns (.clk(clk), .rst(rst), .step(step), .columns(columns));
{{ products }}

    {{ module }}_step u_step (.held(draining ? held >> {{ w }} : held), .products(products), .next(next));
{%- else %}

    {{ module }}_step u_step (.held(held), .feedback(feedback), .next(next));
{%- endif %}
{%- if pad > 0 %}

    // With {{ pad }} leading zero{% if pad > 1 %}s{% endif %}, which change nothing, the message ends on a whole beat.
    reg [{{ pad * s - 1 }}:0] carry;
    reg spilling;

    wire [{{ w - 1 }}:0] aligned = {data[{{ w - pad * s - 1 }}:0], carry};

    always @(posedge clk) begin
        if (rst)
            carry <= {{ pad * s }}'d0;
        else if (step)
            carry <= data[{{ w - 1 }}:{{ w - pad * s }}];

        if (step)
            spilling <= message_last;
    end
{%- else %}

    wire [{{ w - 1 }}:0] aligned = data;
    wire unused_message_last = message_last;
{%- endif %}
{%- if let Some(start) = start %}

    // The value from which every frame starts.
    localparam [{{ r - 1 }}:0] START = {{ start }};
    reg first;

    always @(posedge clk)
        if (rst)
            first <= 1'b1;
        else if (step)
            first <= last;

    wire [{{ r - 1 }}:0] current = first ? START : next;
{%- else %}

    // Shifting the check symbols out leaves zeros for the next frame.
    wire [{{ r - 1 }}:0] current = next;
    wire unused_last = last;
{%- endif %}

    always @(posedge clk) begin
        if (rst)
            held <= {{ r }}'d0;
        else if (step)
            held <= current;

        if (rst || (step && !message))
            feedback <= {{ w }}'d0;
        else if (step)
{%- if products.is_some() %}
            feedback <= aligned;
{%- else %}
            feedback <= {{ bus.difference(crate::slice("current", r, 0, w), "aligned") }};
{%- endif %}

        if (step)
            draining <= !message;
    end

{%- if pad > 0 %}

    // The first check symbols fill the last beat of the message.
    assign parity = draining ? {{ crate::slice("held", r, pad * s, w) }}
                  : spilling ? { {{- crate::slice("next", r, 0, pad * s) }}, {{ w - pad * s }}'d0} : {{ w }}'d0;
{%- else %}

    assign parity = draining ? {{ crate::slice("held", r, 0, w) }} : {{ w }}'d0;
{%- endif %}

endmodule
