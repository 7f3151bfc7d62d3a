// Counts the beats of frames whose length is given. A frame lasts for at least LEAST beats, so its
// last beats may hold no symbol.
//
// `length` must hold from a frame's first step to its last, and the outputs follow it within the clock.
module cyclotome_length_counter #(
    parameter WIDTH   = 8,  // of a length
    parameter LANES   = 2,
    parameter LEAST   = 4,
    parameter DROPPED = 0   // the symbols at the end of each frame that do not count as present
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             step,
    input  wire [WIDTH-1:0] length,
    output reg  [WIDTH-1:0] position,         // of lane 0 in its frame
    output wire             at_last,
    output wire             at_present_last,  // no later beat has a symbol that is present
    output wire [LANES-1:0] present
);

    localparam SHORTEST = LEAST * LANES;

    wire [WIDTH-1:0] stride = LANES[WIDTH-1:0];
    wire [WIDTH-1:0] spent = position + DROPPED[WIDTH-1:0];

    always @(posedge clk)
        if (rst || (step && at_last))
            position <= {WIDTH{1'b0}};
        else if (step)
            position <= position + stride;

    assign at_present_last = spent + stride >= length;

    generate
        if (LANES > 1) begin : g_lanes
            assign present = length > spent ? ~({LANES{1'b1}} << (length - spent)) : {LANES{1'b0}};
        end else begin : g_lane
            assign present = length > spent;
        end

        // If the first beat is never the last, that can be decided a beat ahead.
        if (LEAST > 1) begin : g_ahead
            wire [WIDTH-1:0] ahead = position + (stride << 1);
            reg last;

            always @(posedge clk)
                if (rst || (step && last))
                    last <= 1'b0;
                else if (step)
                    last <= ahead >= length && ahead >= SHORTEST[WIDTH-1:0];

            assign at_last = last;
        end else begin : g_at_once
            assign at_last = position + stride >= length;
        end
    endgenerate

endmodule
