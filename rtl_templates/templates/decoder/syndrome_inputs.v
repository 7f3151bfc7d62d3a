{%- if extension_lane.is_some() %}
        .data(inner),
        .extension(extension),
{%- else %}
        .data(data),
{%- endif %}
{%- if products.is_some() %}
        .products(products),
{%- endif %}
{%- if ends %}
        .ends(ends),
{%- endif %}
