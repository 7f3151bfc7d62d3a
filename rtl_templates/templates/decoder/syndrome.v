{%- let w = bus.elements() %}
{%- let s = bus.element_bits() %}
{%- for line in purpose.lines() %}
// {{ line }}
{%- endfor %}
module {{ module }} (
    input wire clk,
    input wire rst,
{%- if products.is_some() %}
    input wire soon,  // valid, a clock earlier
{%- endif %}
    input wire valid,
    input wire last,
    input wire [{{ w - 1 }}:0] data,
{%- if ends %}
    input wire [{{ bus.lanes - 1 }}:0] ends,
{%- endif %}
{%- if received %}
    input wire flaw,  // the frame must fail
    output reg flawed,
    output reg done,
{%- endif %}
    output wire [{{ bits - 1 }}:0] syndromes,  // held until the next frame is done
);
{%- if let Some(products) = products %}
{{ bus.digits }}

    wire [{{ bus.lanes * products.height * s - 1 }}:0] columns;

    {{ columns_module }} u_columns (.clk(clk), .rst(rst), .step(soon), .columns(columns));
{%- endif %}
{%- if let Some(lane) = extension_lane %}

    // The overall parity symbol counts in its own sum only.
    wire [{{ s - 1 }}:0] extension = last ? data[{{ lane * s }} +: {{ s }}] : {{ s }}'d0;
    reg [{{ w - 1 }}:0] inner;

    always @* begin
        inner = data;
        if (last)
            inner[{{ lane * s }} +: {{ s }}] = {{ s }}'d0;
    end
{%- endif %}
{%- if let Some(products) = products %}
{{ products }}
{%- endif %}

{%- if start.is_some() %}

    reg [{{ bits - 1 }}:0] state;
{%- endif %}
    reg [{{ bits - 1 }}:0] result;
    wire [{{ bits - 1 }}:0] next;
{%- if partial_bits > 0 %}

    // The sums over the lanes have a clock to themselves, outside the feedback loop.
    wire [{{ partial_bits - 1 }}:0] beat_sum;
    reg [{{ partial_bits - 1 }}:0] partial;
    reg adding, ending;
{%- if received %}
    reg flaw_now;
{%- endif %}

    {{ module }}_beat u_beat (
{%- include "decoder/syndrome_inputs.v" %}
        .next(beat_sum),
    );

    always @(posedge clk) begin
        partial <= beat_sum;
        adding <= valid && !rst;
        ending <= valid && last && !rst;
{%- if received %}
        flaw_now <= flaw;
{%- endif %}
    end

    {{ module }}_step u_step ({% if start.is_some() %}.state(state), {% endif %}.partial(partial), .next(next));
{%- else %}

    wire adding = valid;
    wire ending = valid && last;
{%- if received %}
    wire flaw_now = flaw;
{%- endif %}

    {{ module }}_step u_step (
{%- if start.is_some() %}
        .state(state),
{%- endif %}
{%- include "decoder/syndrome_inputs.v" %}
        .next(next),
    );
{%- endif %}
{%- let sticky = received && bus.digits.p != 2 && start.is_some() %}
{%- if sticky %}

    reg flaw_seen;

    always @(posedge clk)
        if (rst || ending)
            flaw_seen <= 1'b0;
        else if (adding && flaw_now)
            flaw_seen <= 1'b1;
{%- endif %}
{%- if start.is_none() %}

    wire unused_adding = adding;
{%- endif %}

    always @(posedge clk) begin
{%- if let Some(start) = start %}
        if (rst || ending)
            state <= {{ start }};
        else if (adding)
            state <= next;
{% endif %}
        if (ending) begin
            result <= next;
{%- if received %}
            flawed <= flaw_now{% if sticky %} || flaw_seen{% endif %};
{%- endif %}
        end
{%- if received %}

        done <= ending && !rst;
{%- endif %}
    end
{%- if interleaved %}

    {{ module }}_order u_order (.result(result), .syndromes(syndromes));
{%- else %}

    assign syndromes = result;
{%- endif %}

endmodule
