// Gives both cores the flat ports that the harness drives.
module cyclotome_bench (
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
{%- for (core, instance) in cores %}
{%- let s = core.side %}

    wire {{ s }}_in_valid = in_valid, {{ s }}_out_ready = out_ready;
    wire {{ s }}_in_ready, {{ s }}_out_valid;
    wire [{{ core.input.bits - 1 }}:0] {{ s }}_in = in_bits[{{ core.input.bits - 1 }}:0];
    wire [{{ core.output.bits - 1 }}:0] {{ s }}_out;

{{ instance }}
{%- endfor %}

    assign in_ready = decoder ? decoder_in_ready : encoder_in_ready;
    assign out_valid = decoder ? decoder_out_valid : encoder_out_valid;
    assign out_bits = decoder ? decoder_out : encoder_out;

    assign tapped = decoder ? { {{- taps[2].valid }}, {{ taps[1].valid }}, {{ taps[0].valid -}} } : 3'b000;
    assign syndromes = {{ taps[0].signal }};
    assign polynomials = {{ taps[1].signal }};
    assign errors = {{ taps[2].signal }};
endmodule
