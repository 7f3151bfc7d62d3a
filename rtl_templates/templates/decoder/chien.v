// Chien search, {{ lanes }} position{% if lanes > 1 %}s{% endif %} a clock from the first symbol on. Each register is multiplied by
// its own constant on every beat, and the probes of a lane are fixed sums of the registers.
module {{ module }} (
    input wire clk,
    input wire rst,

{%- if ruler.is_some() %}

    output wire free,
{%- else %}
{% endif %}
    input wire start,
    input wire [{{ state_bits - 1 }}:0] polynomials,
{%- if let Some(ruler) = ruler %}
    input wire [{{ ruler.bits - 1 }}:0] start_length,
{%- endif %}
    input wire [{{ note_bits - 1 }}:0] start_notes,

    output reg valid,
    output wire last,
    output wire store,  // the frame buffer wants the errors of this beat
    output wire launch,  // from this beat on, the verdict is sure to be in time for the output
{%- if ruler.is_some() %}
    output wire [{{ lanes - 1 }}:0] keep,
{%- endif %}
    output reg [{{ note_bits - 1 }}:0] notes,
    output reg [{{ probe_bits - 1 }}:0] probes,  // one clock later
);

    reg [{{ state_bits - 1 }}:0] state;
    wire [{{ probe_bits - 1 }}:0] sums;
{%- if steps %}
    wire [{{ state_bits - 1 }}:0] next;

    {{ module }}_step u_step (.state(state), .next(next));
{%- endif %}
    {{ module }}_probe u_probe (.state(state), .probes(sums));
{%- if let Some(ruler) = ruler %}

    reg [{{ ruler.bits - 1 }}:0] length;

    always @(posedge clk)
        if (start)
            length <= start_length;
{{ ruler }}

    assign free = !valid || at_last;
    assign keep = present;
    assign store = valid;
    assign launch = valid && {% if launch == "at_last" %}at_last{% else %}position == {{ ruler.bits }}'d{{ (ruler.min_beats - 1) * lanes }}{% endif %};
{%- else %}
{{ counter }}
{%- if split %}

    reg in_message;

    always @(posedge clk)
        if (start)
            in_message <= 1'b1;
        else if (at_message_last)
            in_message <= 1'b0;

    assign store = valid && in_message;
{%- else %}

    assign store = valid;
{%- endif %}
    assign launch = valid && {{ launch }};
{%- endif %}
    assign last = valid && at_last;

    always @(posedge clk) begin
        state <= {% if steps %}start ? polynomials : next{% else %}polynomials{% endif %};
        probes <= sums;
        if (start)
            notes <= start_notes;
        valid <= !rst && (start || (valid && !at_last));
    end

endmodule
