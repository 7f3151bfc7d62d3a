// The input of a core. From the input's last beat to the frame's it holds the input off and sends
// zeros: after an early tlast, or in place of check symbols that are yet to be made. A counter
// outside says where in its frame each beat is.
//
// Latency: 1 clock. It takes a beat on every clock with `room`.
module cyclotome_framer #(
    parameter LANES = 1,
    parameter BITS  = 8,  // of a lane
    parameter SIDE  = 1,  // the bits that go along with a beat, as they are
    parameter HOLDS = 1   // 1 if a beat waits here without `room`; 0 if what follows never stalls
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_valid,
    output wire                  in_ready,
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_data,
    input  wire [SIDE-1:0]       in_side,

    input  wire                  room,           // the core can take a beat
    output wire                  step,           // a beat enters
    output reg                   padding,        // zeros stand in for the input
    input  wire                  at_input_last,  // the input ends here, with tlast or without
    input  wire                  at_last,        // the frame does
    input  wire [LANES-1:0]      present,        // the lanes of the input that count

    output reg                   beat_valid,
    output reg                   beat_last,      // never without beat_valid
    output reg  [LANES*BITS-1:0] beat_data,
    output reg  [SIDE-1:0]       beat_side
);

    wire [LANES*BITS-1:0] masked;
    wire moving = room || HOLDS == 0;

    assign step = room && (in_valid || padding);
    assign in_ready = room && !padding;

    cyclotome_lane_mask #(.LANES(LANES), .BITS(BITS)) u_mask (
        .keep(present & {LANES{!padding}}), .lanes(in_data), .masked(masked)
    );

    always @(posedge clk) begin
        if (rst)
            padding <= 1'b0;
        else if (step)
            padding <= !at_last && (padding || in_last || at_input_last);

        if (rst) begin
            beat_valid <= 1'b0;
            beat_last <= 1'b0;
        end else if (moving) begin
            beat_valid <= step;
            beat_last <= step && at_last;
        end

        if (moving) begin
            beat_data <= masked;
            beat_side <= in_side;
        end
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst)
        assert (beat_valid || !beat_last);
`endif

endmodule
