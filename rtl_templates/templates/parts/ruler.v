
    // The place in a frame of `length` symbols, which lasts at least {{ min_beats }} beat{% if min_beats > 1 %}s{% endif %}.
    reg [{{ bits - 1 }}:0] position;

    wire [{{ bits - 1 }}:0] following = position + {{ bits }}'d{{ lanes }};
{%- let spent = self.spent() %}
{%- if dropped > 0 %}
    wire [{{ bits - 1 }}:0] spent = position + {{ bits }}'d{{ dropped }};  // with the symbols that never leave
{%- endif %}
    wire [{{ lanes - 1 }}:0] present = length > {{ spent }}{% if lanes > 1 %} ? ~(~{{ lanes }}'d0 << (length - {{ spent }})) : {{ lanes }}'d0{% endif %};
{%- if min_beats > 1 %}

    // A first beat is never the last, so that can be decided a beat ahead.
    wire [{{ bits - 1 }}:0] ahead = position + {{ bits }}'d{{ 2 * lanes }};
    reg at_last;

    always @(posedge clk)
        if (rst || ({{ step }} && at_last))
            at_last <= 1'b0;
        else if ({{ step }})
            at_last <= ahead >= length && ahead >= {{ bits }}'d{{ min_beats * lanes }};
{%- else %}
    wire at_last = following >= length;
{%- endif %}

    always @(posedge clk)
        if (rst || ({{ step }} && at_last))
            position <= {{ bits }}'d0;
        else if ({{ step }})
            position <= following;
