// Cuts the input into frames and passes each on as {{ counter.period }} beats. After an early tlast{% if encoder %}, and
// while the check symbols leave{% endif %}, it sends zeros and holds the input off.
module {{ module }} (
    input wire clk,
    input wire rst,
    input wire room,  // the core can take a beat

    input wire [{{ bus.bits() - 1 }}:0] s_data,
{%- if erasures %}
    input wire [{{ bus.lanes - 1 }}:0] s_erased,
{%- endif %}
    input wire s_valid,
    output wire s_ready,
    input wire s_last,

{%- if !encoder %}

    output wire reserve,  // a beat enters that the frame buffer will store
{%- if shows_step %}
    output wire step,  // any beat enters
{%- endif %}
{%- endif %}

    output reg valid,
    output reg [{{ bus.bits() - 1 }}:0] data,
{%- if erasures %}
    output reg [{{ bus.lanes - 1 }}:0] erased,
{%- endif %}
    output reg message,  // {% if encoder %}the beat holds message symbols{% else %}the frame buffer stores the beat{% endif %}
{%- if encoder %}
    output reg message_last,
{%- else %}
    output reg aborted,  // with last: the frame ended early
{%- endif %}
    output reg last,
);

    reg padding;
{%- if split %}
    reg in_message;
{%- else %}
    wire in_message = 1'b1;
{%- endif %}

    assign s_ready = room && !padding;
    {% if shows_step %}assign{% else %}wire{% endif %} step = room && (s_valid || padding);
{%- if !encoder %}
    assign reserve = step && in_message;
{%- endif %}
{{ counter }}
{%- let input_last = self.input_last() %}

    always @(posedge clk) begin
        if (rst)
            padding <= 1'b0;
        else if (step)
            padding <= !at_last && (padding || s_last{% if encoder && split %} || at_message_last{% endif %});
{%- if split %}

        if (rst)
            in_message <= 1'b1;
        else if (step)
            in_message <= at_last || (in_message && !at_message_last);
{%- endif %}

        if (rst)
            valid <= 1'b0;
        else{% if encoder %} if (room){% endif %}
            valid <= step;
    end

    always @(posedge clk) {% if encoder %}if (room) {% endif %}begin
        data <= padding ? {{ bus.bits() }}'d0 : s_data;
{%- if erasures %}
        erased <= padding ? {{ bus.lanes }}'d0 : s_erased;
{%- endif %}
{%- if last_lanes < bus.lanes %}
        if ({{ input_last }}) begin
            data[{{ bus.bits() - 1 }}:{{ last_lanes * bus.symbol_bits }}] <= {{ (bus.lanes - last_lanes) * bus.symbol_bits }}'d0;
{%- if erasures %}
            erased[{{ bus.lanes - 1 }}:{{ last_lanes }}] <= {{ bus.lanes - last_lanes }}'d0;
{%- endif %}
        end
{%- endif %}
        message <= in_message;
{%- if encoder %}
        message_last <= {{ input_last }};
{%- else %}
        aborted <= padding;
{%- endif %}
        last <= at_last;
    end

endmodule
