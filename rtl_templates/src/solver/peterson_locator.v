wire two = minor0 != ZERO;
wire some = {{ s0 }} != ZERO;
wire [3*M-1:0] locator = two ? {minor2, minor1, minor0} : {ZERO, gf_sub(ZERO, {{ s1 }}), some ? {{ s0 }} : ONE};

reg [1:0] degree;
reg too_many;

{{ timing.always(if_enabled) }} begin
    degree {{ timing.assign() }} two ? 2'd2 : {1'b0, some};
    too_many {{ timing.assign() }} !two && (some ? minor1 != ZERO : !tail_zero);
end
