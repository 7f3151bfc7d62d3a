always @(posedge clk){{ if_enabled }}
    if (rst || (moving && result_valid && result_last))
        overall_parity <= {{ bus.element_bits() }}'d0;
    else if (moving && result_valid)
        overall_parity <= next;

reg [{{ bus.elements() - 1 }}:0] checks;

always @* begin
    checks = parity;
    if (result_last)
        checks[{{ low }} +: {{ bus.element_bits() }}] = next;
end
