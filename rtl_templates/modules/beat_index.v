// The index of a beat in its frame, in binary.
//
// It moves on at the end of each clock with `step`, and is 0 again after a step with `last`.
module cyclotome_beat_index #(
    parameter BEATS = 8,  // the most in a frame
    parameter WIDTH = 32  // of the output; the register has only the bits that it needs
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             enable,  // nothing changes while it is low, not even by rst
    input  wire             step,
    input  wire             last,
    output reg  [WIDTH-1:0] index
);

    localparam BITS = BEATS > 1 ? $clog2(BEATS) : 1;

    reg [BITS-1:0] count;

    always @(posedge clk) if (enable) begin
        if (rst || (step && last))
            count <= {BITS{1'b0}};
        else if (step)
            count <= count + 1'b1;
    end

    always @* begin
        index = {WIDTH{1'b0}};
        index[BITS-1:0] = count;
    end

endmodule
