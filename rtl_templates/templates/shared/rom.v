// {{ purpose }}
module {{ module }} (
{%- if timing.clocked %}
    input wire clk,
{%- endif %}
{%- if enable %}
    input wire read,
{%- endif %}
    input wire [{{ address_bits - 1 }}:0] address,
    output {% if timing.clocked %}reg{% else %}wire{% endif %} [{{ data_bits - 1 }}:0] data,
);

    {% if timing.clocked && address_bits > 6 %}(* rom_style = "block" *) {% endif %}reg [{{ data_bits - 1 }}:0] contents [0:{{ words.len() - 1 }}];

{%- if timing.clocked %}

    always @(posedge clk)
        {% if enable %}if (read) {% endif %}data <= contents[address];
{%- else %}

    assign data = contents[address];
{%- endif %}
{%- for block in self.blocks() %}

    initial begin
{%- for line in block %}
       {% for (address, word) in line %} contents[{{ address }}] = {{ word }};{% endfor %}
{%- endfor %}
    end
{%- endfor %}

endmodule
