{%- if msb_first && bus.lanes > 1 %}
    genvar port_lane;
    generate
        for (port_lane = 0; port_lane < {{ bus.lanes }}; port_lane = port_lane + 1) begin : g_reverse
{%- for signal in self.lane_signals() %}
{%- let (to, from) = signal.assignment() %}
            assign {{ to }}[port_lane*{{ signal.width }} +: {{ signal.width }}] = {{ from }}[({{ bus.lanes - 1 }} - port_lane)*{{ signal.width }} +: {{ signal.width }}];
{%- endfor %}
        end
    endgenerate
{%- else %}
{%- for signal in self.lane_signals() %}
{%- let (to, from) = signal.assignment() %}
{%- if d > b %}
    assign {{ to }}[{{ bus.lanes * signal.width - 1 }}:0] = {{ from }}[{{ bus.lanes * signal.width - 1 }}:0];
{%- else %}
    assign {{ to }} = {{ from }};
{%- endif %}
{%- endfor %}
{%- endif %}
