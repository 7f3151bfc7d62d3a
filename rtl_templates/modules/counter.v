// Counts steps round a fixed period, and marks some of the counts. Mark 0 is the last count.
//
// It moves on at the end of each clock with `step`. Each mark is a register, which is decided a count
// ahead. The default has a period of 5.
module cyclotome_counter #(
    parameter                   WIDTH  = 3,     // of the LFSR that counts
    parameter                   TAPS   = 6,
    parameter                   MARKS  = 1,
    parameter [MARKS*WIDTH-1:0] BEFORE = 3'h6,  // for each mark, the LFSR's state a count earlier
    parameter [MARKS-1:0]       FIRST  = 1'b0   // the marks at count 0
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             enable,   // nothing changes while it is low, not even by rst
    input  wire             step,
    output wire [WIDTH-1:0] state,
    output reg  [MARKS-1:0] at,
    output reg              leading   // high from count 0 up to and including mark 1
);

    localparam SECOND = MARKS > 1 ? 1 : 0;

    wire [WIDTH-1:0] unused_next;

    cyclotome_pointer #(.WIDTH(WIDTH), .TAPS(TAPS)) u_state (
        .clk(clk), .rst(rst || (step && at[0])), .enable(enable), .step(step), .place(state), .next(unused_next)
    );

    integer mark;

    always @(posedge clk) if (enable) begin
        if (rst) begin
            at <= FIRST;
            leading <= 1'b1;
        end else if (step) begin
            for (mark = 0; mark < MARKS; mark = mark + 1)
                at[mark] <= FIRST[mark] ? at[0] : state == BEFORE[mark*WIDTH +: WIDTH];
            leading <= at[0] || (leading && !at[SECOND]);
        end
    end

endmodule
