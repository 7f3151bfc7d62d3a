wire two = minor0 != ZERO;
wire some = {{ s0 }} != ZERO;
wire [3*M-1:0] locator = {minor0, {{ s1 }}, some ? {{ s0 }} : ONE};

reg [1:0] degree;
reg too_many;

{{ timing.always(if_enabled) }} begin
    degree {{ timing.assign() }} two ? 2'd2 : {1'b0, some};
    too_many {{ timing.assign() }} two && !some;
end
