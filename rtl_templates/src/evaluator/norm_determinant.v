wire [M-1:0] s1 = probes[S +: M], s2 = probes[S+M +: M];
wire [M-1:0] cross_term = locator_mul(columns[S +: M], s1);
reg [M-1:0] determinant, form;

{{ timing.always(if_enabled) }} begin
    determinant {{ timing.assign() }} locator_sub(scale(s0, s2), locator_mul(s1, s1));
    form {{ timing.assign() }} locator_sub(locator_sub(s2, cross_term), locator_sub(cross_term, scale(s0, columns[S+M +: M])));
end
