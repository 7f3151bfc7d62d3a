// Horner's rule takes the factors a digit a clock, from the highest. They rotate once in a step.
localparam TOP = {{ padded }} - DIGIT;
reg [{{ padded - 1 }}:0] discrepancy, pivot;

// Each bit of this is one four-input LUT, which Yosys only sees if it must keep them.
`ifdef YOSYS (* keep *) `endif reg [DIGIT*M-1:0] pairs;
reg [WIDE-1:0] next_sum;
integer index;

always @* begin
    next_sum = shifted;
    for (index = 0; index < DIGIT; index = index + 1) begin
        pairs[index*M +: M] = ({M{pivot[TOP + index]}} & above) ^ ({M{discrepancy[TOP + index]}} & saved);
        next_sum[index +: M] = next_sum[index +: M] ^ pairs[index*M +: M];
    end
end

always @(posedge clk){{ if_enabled }} begin
    sum <= step ? {WIDE{1'b0}} : next_sum;
    discrepancy <= pass_ends ? {{ self.widened("lowest") }} : {discrepancy[TOP-1:0], discrepancy[TOP +: DIGIT]};

    // In a swap, the last row hands the discrepancy over as it is used.
    if (loading)
        pivot <= {{ padded }}'d1;
    else
        pivot <= {pivot[TOP-1:0], swap && row[ROWS-1] ? discrepancy[TOP +: DIGIT] : pivot[TOP +: DIGIT]};

    if (step)
        whole <= loading ? {WIDE{1'b0}} : next_sum;
end
