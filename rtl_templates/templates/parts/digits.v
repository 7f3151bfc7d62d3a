{%- if p != 2 %}

    // Arithmetic in GF({{ p }}), by a truth table for each bit of the result.
{%- for (name, tables) in self.tables() %}
{%- for table in tables %}
    localparam [{{ self.table_bits() - 1 }}:0] {{ name|upper }}{{ loop.index0 }} = {{ table }};
{%- endfor %}
{%- endfor %}
{%- for (name, tables) in self.tables() %}

    function [{{ bits - 1 }}:0] digit_{{ name }}(input [{{ bits - 1 }}:0] x, input [{{ bits - 1 }}:0] y);
        digit_{{ name }} = { {%- for bit in (0..tables.len()).rev() %}{{ name|upper }}{{ bit }}[{x, y}]{% if !loop.last %}, {% endif %}{% endfor -%} };
    endfunction
{%- endfor %}
{%- endif %}
