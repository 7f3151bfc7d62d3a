// Counts the flagged lanes of each codeword, where symbol i of a frame belongs to codeword i modulo DEPTH.
//
// Latency: 2 clocks from a frame's last beat to its totals, which then hold until those of the next.
module cyclotome_interleaved_tally #(
    parameter LANES    = 3,
    parameter WIDTH    = 4,  // of a total
    parameter DEPTH    = 2,
    parameter ROTATION = 0   // the lanes in all beats of a frame, modulo DEPTH
) (
    input  wire                   clk,
    input  wire                   rst,

    input  wire                   valid,
    input  wire                   last,   // never without valid
    input  wire [LANES-1:0]       flags,
    output reg  [DEPTH*WIDTH-1:0] totals  // the first codeword lowest
);

    // Slot s always belongs to the codeword in lane s, so the slots rotate with every beat.
    reg [DEPTH*WIDTH-1:0] sums, counts, running, added;
    reg [WIDTH-1:0] one;
    reg adding, ending;
    integer block, lane, slot, word;

    // Some tools stop a loop at 2,000 rounds, so there are two.
    always @* begin
        sums = {DEPTH*WIDTH{1'b0}};
        one = {WIDTH{1'b0}};
        for (block = 0; block < LANES; block = block + 1024)
            for (lane = block; lane < block + 1024 && lane < LANES; lane = lane + 1) begin
                one[0] = flags[lane];
                sums[lane % DEPTH*WIDTH +: WIDTH] = sums[lane % DEPTH*WIDTH +: WIDTH] + one;
            end
    end

    always @*
        for (slot = 0; slot < DEPTH; slot = slot + 1)
            added[slot*WIDTH +: WIDTH] =
                running[(slot + LANES) % DEPTH*WIDTH +: WIDTH] + counts[(slot + LANES) % DEPTH*WIDTH +: WIDTH];

    always @(posedge clk) begin
        counts <= sums;
        adding <= valid && !rst;
        ending <= last && !rst;

        if (rst || ending)
            running <= {DEPTH*WIDTH{1'b0}};
        else if (adding)
            running <= added;

        if (ending)
            for (word = 0; word < DEPTH; word = word + 1)
                totals[(word + ROTATION) % DEPTH*WIDTH +: WIDTH] <= added[word*WIDTH +: WIDTH];
    end

endmodule
