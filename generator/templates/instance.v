{{ indent }}{{ top }} {{ label }} (
{%- for (port, signal) in connections %}
{{ indent }}    .{{ port }}({{ signal }}),
{%- endfor %}
{{ indent }});
