reg [COUNT*M-1:0] factors;
integer index;

always @(posedge clk){{ if_enabled }} begin
    done <= start && !rst;

    if (ending)
        factors <= {{ next }};

    if (start)
        for (index = 0; index < COUNT*M; index = index + M)
            aligned[index +: M] <= gf_mul(factors[index +: M], syndromes[index +: M]);
end
