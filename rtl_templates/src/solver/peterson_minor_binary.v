// In a binary code s1 is the square of s0, so one minor says all.
reg [M-1:0] minor0;
wire unused_square = &s3;

{{ timing.always(if_enabled) }}
    minor0 {{ timing.assign() }} gf_sub(s2, gf_mul(s0, s1));
