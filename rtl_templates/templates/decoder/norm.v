{%- let s = symbols.bits() %}
{%- let h = ports.probe_bits.clone() %}
{%- let op = ports.timing.assign() %}
// Tests the syndrome against each lane's column (1, x, ..., N(x)). A lone error has the value S0
// and makes the syndrome a multiple of its column.
{%- if pair.is_some() %}
// One of two errors has the value e with e * (S2 - 2x*S1 + x^2*S0) = S0*S2 - S1^2, and it is real
// if the rest of the syndrome has the norm of a lone error.
{%- endif %}
{% include "decoder/evaluator_ports.v" %}
{{ symbols.digits }}
{{ symbols }}

    localparam S = {{ s }}, H = {{ h }};

    // x - e * y, symbol by symbol.
    function [H-1:0] remove(input [H-1:0] x, input [S-1:0] e, input [H-1:0] y);
        integer i;
        for (i = 0; i < H; i = i + S)
            remove[i +: S] = symbol_sub(x[i +: S], symbol_mul(e, y[i +: S]));
    endfunction
{%- if let Some(pair) = pair %}
{{ pair.locators }}
{{ pair.ambient }}

    localparam M = {{ pair.locators.bits() }}, A = {{ pair.ambient.bits() }}, N = H - S - 2*M;

    function [M-1:0] scale(input [S-1:0] e, input [M-1:0] y);
        integer i;
        for (i = 0; i < M; i = i + S)
            scale[i +: S] = symbol_mul(e, y[i +: S]);
    endfunction
{%- endif %}

    genvar lane;
    generate
        for (lane = 0; lane < {{ ports.bus.lanes }}; lane = lane + 1) begin : g_lane
            wire [H-1:0] syndrome = probes[lane*H +: H];
            wire [H-1:0] column = columns[lane*H +: H];
            wire [S-1:0] s0 = syndrome[S-1:0];
            reg [S-1:0] lone;

            {{ ports.timing.always() }}
                lone {{ op }} remove(syndrome, s0, column) == {H{1'b0}} ? s0 : {S{1'b0}};
{%- if let Some(pair) = pair %}

            wire [M-1:0] s1 = syndrome[S +: M], s2 = syndrome[S+M +: M];
            wire [M-1:0] cross_term = locator_mul(column[S +: M], s1);
            reg [M-1:0] determinant, form;
            reg [H-1:0] syndrome1, column1;

            {{ ports.timing.always() }} begin
                determinant {{ op }} locator_sub(scale(s0, s2), locator_mul(s1, s1));
                form {{ op }} locator_sub(locator_sub(s2, cross_term), locator_sub(cross_term, scale(s0, column[S+M +: M])));
                syndrome1 {{ op }} syndrome;
                column1 {{ op }} column;
            end

            // Few values are possible, so each is tried.
            wire [S-1:0] quotient = determinant == {M{1'b0}} ? {S{1'b0}}
{%- for value in pair.values %}
                : scale({{ value }}, form) == determinant ? {{ value }}
{%- endfor %}
                : {S{1'b0}};
            reg [S-1:0] lone2, candidate2;
            reg [H-1:0] rest;

            {{ ports.timing.always() }} begin
                lone2 {{ op }} lone;
                candidate2 {{ op }} quotient;
                rest {{ op }} remove(syndrome1, quotient, column1);
            end

            // The norm has degree 3, so N(e*x) = e^2 * (e * N(x)).
            wire [3*A-1:0] conjugates;
            wire [S-1:0] other = rest[S-1:0];
            wire [A-1:0] norm = ambient_mul(conjugates[0 +: A], ambient_mul(conjugates[A +: A], conjugates[2*A +: A]));
            wire [N-1:0] norm_symbols;
            reg [S-1:0] lone3, candidate3, square, value;
            reg [N-1:0] found, wanted;

            {{ ports.module }}_conjugates u_conjugates (.element(rest[S +: M]), .conjugates(conjugates));
            {{ ports.module }}_symbols u_symbols (.norm(norm), .symbols(norm_symbols));

            {{ ports.timing.always() }} begin
                lone3 {{ op }} lone2;
                candidate3 {{ op }} other == {S{1'b0}} ? {S{1'b0}} : candidate2;
                square {{ op }} symbol_mul(other, other);
                found {{ op }} norm_symbols;
                wanted {{ op }} rest[H-1 -: N];
            end

            wire [H-1:0] mismatch = remove({ { {{- h - pair.norm_bits }}{1'b0}}, found}, square, { { {{- h - pair.norm_bits }}{1'b0}}, wanted});
            wire unused_square = &rest[S+M +: M];

            {{ ports.timing.always() }}
                value {{ op }} lone3 | (mismatch == {H{1'b0}} ? candidate3 : {S{1'b0}});
{%- else %}

            wire [S-1:0] value = lone;
{%- endif %}

            assign hits[lane] = |value;
            assign values[lane*S +: S] = value;
        end
    endgenerate

endmodule
