wire unused_cells = &cells;
{% for coefficient in coefficients %}
assign polynomials[{{ loop.index0 }}*M +: M] = {% if one.as_ref() == Some(coefficient.cell) %}1{% else %}cells[{{ coefficient.cell }}*M +: M]{% endif %};  // {{ coefficient.name }}
{%- endfor %}
