// Stands in for your own core: a serial Hamming (15,11) decoder with strobes, a reset that is active
// low, no back-pressure and no count of errors.
module hamming_strobes (
    input  logic clock,
    input  logic reset_n,
    input  logic in_enable, in_start, in_end, in_bit,
    output logic out_enable, out_end, out_bit
);

    logic [14:0] received, leaving;
    logic [3:0] syndrome, rotated, left;

    function automatic logic [3:0] times_x(logic [3:0] value);
        return {value[2:0], 1'b0} ^ (value[3] ? 4'b0011 : 4'b0000);
    endfunction

    wire [3:0] next = (in_start ? 4'd0 : times_x(syndrome)) ^ {3'd0, in_bit};

    always_ff @(posedge clock) begin
        if (in_enable) begin
            received <= {received[13:0], in_bit};
            syndrome <= next;
        end

        if (in_enable && in_end) begin
            leaving <= {received[13:0], in_bit};
            rotated <= next;
            left <= 4'd11;
        end else if (left != 4'd0) begin
            leaving <= leaving << 1;
            rotated <= times_x(rotated);
            left <= left - 4'd1;
        end

        if (!reset_n) left <= 4'd0;
    end

    assign out_enable = left != 4'd0;
    assign out_end = left == 4'd1;
    assign out_bit = leaving[14] ^ (rotated == 4'b1001);  // x^14

endmodule
