{%- let s = wiring.side -%}
{{ instance }}
{%- if !wiring.clocked %}

    assign {{ s }}_in_ready = {{ s }}_out_ready;
    assign {{ s }}_out_valid = {{ s }}_in_valid;
{%- endif %}
