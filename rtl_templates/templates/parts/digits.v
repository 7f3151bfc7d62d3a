{%- if p != 2 %}

    // Arithmetic in GF({{ p }}), by tables with one hex digit for each pair of operands.
{%- for (name, table) in self.tables() %}
    localparam [{{ self.table_bits() - 1 }}:0] {{ name|upper }}_TABLE = {{ table }};
{%- endfor %}
{%- for (name, _) in self.tables() %}

    function [{{ bits - 1 }}:0] digit_{{ name }}(input [{{ bits - 1 }}:0] x, input [{{ bits - 1 }}:0] y);
        digit_{{ name }} = {{ name|upper }}_TABLE[{x, y, 2'b00} +: {{ bits }}];
    endfunction
{%- endfor %}
{%- endif %}
