{%- let m = field.bits() %}
{%- let op = ports.timing.assign() %}
// Peterson's closed form for two errors. The locator is scaled so that nothing is divided, and
// slack is set when the syndromes fit no locator of degree 2 or less.
{% include "decoder/solver_ports.v" %}
{{ field.digits }}
{{ field }}

    localparam M = {{ m }};
    localparam [M-1:0] ZERO = {{ m }}'d0, ONE = {{ m }}'d1;

    wire [4*M-1:0] terms;

    {{ ports.module }}_seed u_seed (.syndromes(syndromes), .work(terms));

    wire [M-1:0] s0 = terms[0 +: M], s1 = terms[M +: M], s2 = terms[2*M +: M], s3 = terms[3*M +: M];

    reg [M-1:0] first, second, minor0{% if !binary %}, minor1, minor2{% endif %};
{%- if !binary %}
    reg tail_zero;
{%- endif %}
    reg [{{ ports.tag_bits - 1 }}:0] early_tag, tag;
    reg [{{ ports.polynomial_bits - 1 }}:0] result;
    reg [1:0] degree;
    reg slack;

    {{ ports.timing.always() }} begin
        early_tag {{ op }} job_tag;
        first {{ op }} s0;
        second {{ op }} s1;
{%- if binary %}
        minor0 {{ op }} gf_sub(s2, gf_mul(s0, s1));
{%- else %}
        minor0 {{ op }} gf_sub(gf_mul(s1, s1), gf_mul(s0, s2));
        minor1 {{ op }} gf_sub(gf_mul(s0, s3), gf_mul(s1, s2));
        minor2 {{ op }} gf_sub(gf_mul(s2, s2), gf_mul(s1, s3));
        tail_zero {{ op }} s2 == ZERO && s3 == ZERO;
{%- endif %}
    end

    wire two = minor0 != ZERO;
    wire some = first != ZERO;
{%- if binary %}
    wire unused_square = &s3;

    {{ ports.timing.always() }} begin
        result {{ op }} {minor0, second, some ? first : ONE};
        slack {{ op }} two && !some;
{%- else %}
    wire [3*M-1:0] locator = two ? {minor2, minor1, minor0} : {ZERO, gf_sub(ZERO, second), some ? first : ONE};
{%- if evaluator %}
    wire [M-1:0] omega0 = gf_mul(locator[0 +: M], first);
    wire [M-1:0] omega1 = gf_sub(gf_mul(locator[0 +: M], second), gf_mul(locator[M +: M], gf_sub(ZERO, first)));
{%- endif %}

    {{ ports.timing.always() }} begin
        result {{ op }} {% if evaluator %}{omega1, omega0, locator}{% else %}locator{% endif %};
        slack {{ op }} !two && (some ? minor1 != ZERO : !tail_zero);
{%- endif %}
        degree {{ op }} two ? 2'd2 : {1'b0, some};
        tag {{ op }} early_tag;
    end
{%- if ports.timing.clocked %}

    reg [1:0] busy;

    always @(posedge clk)
        busy <= rst ? 2'b00 : {busy[0], start};

    assign done = busy[1];
{%- endif %}

    assign polynomials = result;
    assign note = {tag, degree, slack};

endmodule
