{%- let op = timing.assign() -%}
// A true error value lies in the symbol field, so any coordinate in which the denominator is
// nonzero gives the quotient. The recheck catches the values that are not true.
reg [S-1:0] dividend, divisor;
integer index;

{{ timing.always(if_enabled) }} begin
    dividend {{ op }} numerator[S-1:0];
    divisor {{ op }} denominator[S-1:0];
    for (index = S; index < M; index = index + S)
        if (|denominator[index +: S]) begin
            dividend {{ op }} numerator[index +: S];
            divisor {{ op }} denominator[index +: S];
        end
end
