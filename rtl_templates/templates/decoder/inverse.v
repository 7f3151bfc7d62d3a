{%- let m = field.bits() %}
{%- if steps.is_empty() %}
// The inverse of a field element, from a table.
{%- else %}
// The inverse of a field element, as its power q - 2 by a short chain of products.
{%- endif %}
module {{ module }} (
{%- if timing.clocked %}
    input wire clk,
{%- endif %}
    input wire [{{ m - 1 }}:0] element,
    output wire [{{ m - 1 }}:0] inverse,
);
{%- if steps.is_empty() %}

    wire [{{ m - 1 }}:0] entry;

    {{ module }}_rom u_rom ({% if timing.clocked %}.clk(clk), {% endif %}.address(element), .data(entry));
{%- if retimed %}

    // A block RAM's output is slow, so it goes straight into a register.
    reg [{{ m - 1 }}:0] retimed;

    always @(posedge clk)
        retimed <= entry;

    assign inverse = retimed;
{%- else %}

    assign inverse = entry;
{%- endif %}
{%- else %}
{{ field.digits }}
{{ field }}

    wire [{{ m - 1 }}:0] base0 = element;
    wire [{{ m - 1 }}:0] power0 = element;
{%- for step in steps %}
{%- let before = loop.index0 %}

    // element^{{ step.exponent }}
    wire [{{ m - 1 }}:0] raised{{ loop.index }};
    reg [{{ m - 1 }}:0] base{{ loop.index }}, power{{ loop.index }};

    {{ module }}_frobenius{{ step.frobenius }} u_raise{{ loop.index }} (.element(power{{ before }}), .power(raised{{ loop.index }}));

    {{ timing.always() }} begin
        base{{ loop.index }} {{ timing.assign() }} base{{ before }};
        power{{ loop.index }} {{ timing.assign() }} gf_mul({% if step.with_base %}base{% else %}power{% endif %}{{ before }}, raised{{ loop.index }});
    end
{%- endfor %}

    wire unused_base = &base{{ steps.len() }};

    {{ module }}_frobenius{{ finish }} u_finish (.element(power{{ steps.len() }}), .power(inverse));
{%- endif %}

endmodule
