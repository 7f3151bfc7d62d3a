// A case statement, as some tools ignore the values that a memory starts with.
{{ timing.always(if_enabled) }}{{ guard }}
    {{ style }}case (address)
{%- for line in self.lines() %}
       {% for (address, word) in line %} {{ address_bits }}'d{{ address }}: data {{ timing.assign() }} {{ word }};{% endfor %}
{%- endfor %}
    endcase
