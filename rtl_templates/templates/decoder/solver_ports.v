module {{ ports.module }} (
{%- if ports.timing.clocked %}
    input wire clk,
    input wire rst,
    input wire start,
    output wire done,
{%- endif %}
    input wire [{{ ports.job_bits() - 1 }}:0] job,
    output wire [{{ ports.polynomial_bits - 1 }}:0] polynomials,  // {{ ports.contents }}
    output wire [{{ ports.note_bits() - 1 }}:0] note,  // {tag{% if ports.degree_bits > 0 %}, degree{% endif %}{% if ports.slack_bits > 0 %}, slack{% endif %}}
);

    wire [{{ ports.syndrome_bits - 1 }}:0] syndromes = job[{{ ports.syndrome_bits - 1 }}:0];
{%- if ports.erasure_bits > 0 %}
    wire [{{ ports.erasure_bits - 1 }}:0] erasures = job[{{ ports.syndrome_bits }} +: {{ ports.erasure_bits }}];
{%- endif %}
    wire [{{ ports.tag_bits - 1 }}:0] job_tag = job[{{ ports.syndrome_bits + ports.erasure_bits }} +: {{ ports.tag_bits }}];
