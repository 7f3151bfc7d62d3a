// Counts the beats of frames whose marks depend on their mode. Mark 0 is a frame's last beat.
//
// The tables of the modes are outside. A mark on a frame's first beat follows from them within the
// clock; any other is a register, which is decided a beat ahead.
module cyclotome_mode_counter #(
    parameter WIDTH = 4,  // of a count
    parameter MARKS = 1
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   step,
    input  wire                   cut_short,  // with step: the frame ends here, whatever its count
    input  wire [MARKS-1:0]       at_once,    // the marks that this mode has on the first beat
    input  wire [MARKS*WIDTH-1:0] previous,   // for each other mark, the index of the beat before it
    output reg                    first,
    output wire [MARKS-1:0]       at,
    output reg                    leading     // high from the first beat up to and including mark 1
);

    localparam SECOND = MARKS > 1 ? 1 : 0;

    reg [WIDTH-1:0] beat;
    reg [MARKS-1:0] later;
    integer mark;

    assign at = first ? later | at_once : later;

    always @(posedge clk)
        if (rst || (step && (at[0] || cut_short))) begin
            beat <= {WIDTH{1'b0}};
            later <= {MARKS{1'b0}};
            first <= 1'b1;
            leading <= 1'b1;
        end else if (step) begin
            beat <= beat + 1'b1;
            for (mark = 0; mark < MARKS; mark = mark + 1)
                later[mark] <= beat == previous[mark*WIDTH +: WIDTH];
            first <= 1'b0;
            leading <= leading && !at[SECOND];
        end

endmodule
