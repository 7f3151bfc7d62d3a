{%- for line in purpose.lines() %}
// {{ line }}
{%- endfor %}
module {{ module }} (
{%- for port in inputs %}
    input wire [{{ port.bits - 1 }}:0] {{ port.name }},
{%- endfor %}
{%- for port in outputs %}
    output wire [{{ port.bits - 1 }}:0] {{ port.name }},
{%- endfor %}
);
{{ digits }}
{%- if !unused.is_empty() %}

    wire unused = &{ {{- unused -}} };
{%- endif %}
{%- if !shared.is_empty() %}

    // Sums that several outputs share.
{%- for (name, sum) in shared %}
    wire {{ name }} = {{ sum }};
{%- endfor %}
{%- endif %}
{% for (target, sum) in sums %}
    assign {{ target }} = {{ sum }};
{%- endfor %}

endmodule
