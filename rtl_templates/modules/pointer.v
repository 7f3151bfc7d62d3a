// A place in a ring. It is an LFSR, which counts without a carry chain: from zero it goes through
// every value but all ones, in an order of its own.
//
// `place` moves on at the end of each clock with `step`.
module cyclotome_pointer #(
    parameter WIDTH = 3,  // at least 2
    parameter TAPS  = 6   // the feedback of a maximal LFSR of that width
) (
    input  wire             clk,
    input  wire             rst,     // back to zero
    input  wire             enable,  // nothing changes while it is low, not even by rst
    input  wire             step,
    output reg  [WIDTH-1:0] place,
    output wire [WIDTH-1:0] next     // the place after that
);

    assign next = {place[WIDTH-2:0], ~^(place & TAPS[WIDTH-1:0])};

    always @(posedge clk) if (enable) begin
        if (rst)
            place <= {WIDTH{1'b0}};
        else if (step)
            place <= next;
    end

endmodule
