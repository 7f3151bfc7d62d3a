{%- if period == 1 %}
{%- for mark in marks %}
    wire {{ mark.name }} = 1'b1;
{%- endfor %}
{%- else %}
    // Counts to {{ period }} as an LFSR, which needs no carry chain.
    reg [{{ lfsr.width - 1 }}:0] {{ name }};
{%- for mark in marks %}
    reg {{ mark.name }};  // at count {{ mark.index }}
{%- endfor %}

    always @(posedge clk) begin
        if (rst || ({{ step }} && {{ marks[0].name }}))
            {{ name }} <= {{ lfsr.width }}'d0;
        else if ({{ step }})
            {{ name }} <= {{ lfsr.advance(name) }};
{%- for mark in marks %}

        if (rst)
            {{ mark.name }} <= 1'b{{ u8::from(mark.index == 0) }};
        else if ({{ step }})
{%- if mark.index == 0 %}
            {{ mark.name }} <= {{ marks[0].name }};
{%- else %}
            {{ mark.name }} <= {{ name }} == {{ lfsr.literal(mark.index - 1) }};
{%- endif %}
{%- endfor %}
    end
{%- endif %}
