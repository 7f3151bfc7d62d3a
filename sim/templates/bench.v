// Gives both cores the flat ports that the harness drives.
module bench (
    input wire encoder_clk,
    input wire decoder_clk,
    input wire rst,
    input wire decoder,
    input wire in_valid,
    output wire in_ready,
    input wire [{{ in_bits - 1 }}:0] in_bits,
    output wire out_valid,
    input wire out_ready,
    output wire [{{ out_bits - 1 }}:0] out_bits,
    output wire [2:0] tapped,
    output wire [{{ taps[0].bits - 1 }}:0] syndromes,
    output wire [{{ taps[1].bits - 1 }}:0] polynomials,
    output wire [{{ taps[2].bits - 1 }}:0] errors
);
{%- for core in cores %}
{%- let side = core.side %}

    wire {{ side }}_ready, {{ side }}_valid;
    wire [{{ core.output.bits - 1 }}:0] {{ side }}_bits;

    {{ core.top }} u_{{ side }} (
{%- if core.clocked %}
        .clk({{ side }}_clk),
        .rst(rst),
        .s_axis_tvalid(in_valid),
        .s_axis_tready({{ side }}_ready),
        .m_axis_tvalid({{ side }}_valid),
        .m_axis_tready(out_ready),
{%- endif %}
{%- for field in core.input.fields %}
        .{{ field.port }}(in_bits[{{ field.offset }} +: {{ field.bits }}]),
{%- endfor %}
{%- for field in core.output.fields %}
        .{{ field.port }}({{ side }}_bits[{{ field.offset }} +: {{ field.bits }}]){% if !loop.last %},{% endif %}
{%- endfor %}
    );
{%- if !core.clocked %}

    assign {{ side }}_ready = out_ready;
    assign {{ side }}_valid = in_valid;
{%- endif %}
{%- endfor %}

    assign in_ready = decoder ? decoder_ready : encoder_ready;
    assign out_valid = decoder ? decoder_valid : encoder_valid;
    assign out_bits = decoder ? decoder_bits : encoder_bits;

    assign tapped = decoder ? { {{- taps[2].valid }}, {{ taps[1].valid }}, {{ taps[0].valid -}} } : 3'b000;
    assign syndromes = {{ taps[0].signal }};
    assign polynomials = {{ taps[1].signal }};
    assign errors = {{ taps[2].signal }};
endmodule
