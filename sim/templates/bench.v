// Gives what is tested the flat ports that the harness drives.
module cyclotome_bench (
    input wire encoder_clk,
    input wire decoder_clk,
    input wire rst,
    input wire decoder,
    input wire in_valid,
    output wire in_ready,
    input wire [{{ self.in_bits() - 1 }}:0] in_bits,
    output wire out_valid,
    input wire out_ready,
    output wire [{{ self.out_bits() - 1 }}:0] out_bits,
    output wire [{{ self.tap_bits() - 1 }}:0] taps
);
{%- for unit in units %}
{%- let s = unit.name %}

    wire {{ s }}_in_valid = in_valid, {{ s }}_out_ready = out_ready;
    wire {{ s }}_in_ready, {{ s }}_out_valid;
    wire [{{ unit.in_bits - 1 }}:0] {{ s }}_in = in_bits[{{ unit.in_bits - 1 }}:0];
    wire [{{ unit.out_bits - 1 }}:0] {{ s }}_out;

{{ unit.instance }}
{%- endfor %}
{%- let first = units[0].name %}
{%- let last = units[units.len() - 1].name %}

    assign in_ready = decoder ? {{ last }}_in_ready : {{ first }}_in_ready;
    assign out_valid = decoder ? {{ last }}_out_valid : {{ first }}_out_valid;
    assign out_bits = decoder ? {{ last }}_out : {{ first }}_out;
{% for tap in taps %}
    wire [{{ 32 * tap.words - 1 }}:0] tap{{ loop.index0 }} = {{ tap.signal }};
{%- endfor %}

    // The zeros make it an array to Verilator, however few the taps are.
    assign taps = {96'd0
{%- for tap in taps.iter().rev() -%}
,
        tap{{ taps.len() - loop.index }}, 31'd{{ tap.words }}, decoder && {{ tap.valid }}
{%- endfor -%}
    };
endmodule
