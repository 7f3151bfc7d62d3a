// There is no key equation: the search tests the syndrome itself against each position.
{% include "decoder/solver_ports.v" %}

    assign polynomials = syndromes;
{%- if ports.degree_bits > 0 %}

    // One error must be found if the syndrome is nonzero.
    assign note = {job_tag, |syndromes};
{%- else %}
    assign note = job_tag;
{%- endif %}

endmodule
