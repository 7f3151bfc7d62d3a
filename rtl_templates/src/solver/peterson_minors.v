{%- let op = timing.assign() -%}
// The minors of the syndromes' matrix are the coefficients of a locator of degree 2.
reg [M-1:0] minor0, minor1, minor2;
reg tail_zero;

{{ timing.always(if_enabled) }} begin
    minor0 {{ op }} gf_sub(gf_mul(s1, s1), gf_mul(s0, s2));
    minor1 {{ op }} gf_sub(gf_mul(s0, s3), gf_mul(s1, s2));
    minor2 {{ op }} gf_sub(gf_mul(s2, s2), gf_mul(s1, s3));
    tail_zero {{ op }} s2 == ZERO && s3 == ZERO;
end
