    wire unused_cells = &cells;

    assign note = {tag, {% if ports.degree_bits > 0 %}degree, {% endif %}slack};
{%- for tap in array.taps %}
    assign polynomials[{{ loop.index0 * m }} +: M] = cells[{{ tap.cell }}*M +: M];  // {{ tap.name }}
{%- endfor %}
