// The products take a clock for each bit of the factors, from the highest down. `syndromes` holds
// that long, and the solver has loaded `aligned` before the next frame ends.
localparam [M-1:0] REDUCTION = {{ reduction }};  // x^M in {{ title }}

reg [M-1:0] phase;
integer index;

always @(posedge clk){{ if_enabled }} begin
    phase <= rst ? {M{1'b0}} : {phase[M-2:0], start};
    busy <= !rst && (start || (busy && !phase[M-1]));
    done <= phase[M-1] && !rst;

    if (start)
        aligned <= {COUNT*M{1'b0}};
    else if (busy)
        for (index = 0; index < COUNT*M; index = index + M)
            aligned[index +: M] <= (aligned[index +: M] << 1)
                ^ (REDUCTION & {M{aligned[index + M - 1]}})
                ^ (syndromes[index +: M] & {M{ {{- digit -}} }});
end
