// The syndrome of a lone error is its column of that matrix.
{%- for column in columns %}
assign errors[{{ loop.index0 }}] = {{ column }};
{%- endfor %}
