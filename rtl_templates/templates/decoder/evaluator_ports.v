module {{ ports.module }} (
{%- if ports.timing.clocked %}
    input wire clk,
{%- endif %}
    input wire [{{ ports.bus.lanes * ports.probe_bits - 1 }}:0] probes,
{%- if ports.column_bits > 0 %}
    input wire [{{ ports.column_bits - 1 }}:0] columns,
{%- endif %}
    output wire [{{ ports.bus.lanes - 1 }}:0] hits,  // the lanes that are located
    output wire [{{ ports.bus.elements() - 1 }}:0] values,  // their error values
);
