// Takes the hits of a frame beat by beat, and gives them one a clock. All may lie in one beat, so
// they wait until the frame has been searched. Then each has a known time, however they were spread.
//
// Latency: 3 clocks from `ended` to a frame's first hit. The others follow without a gap, and must
// have been taken from the queue when the next frame has ended.
module cyclotome_picker #(
    parameter LANES   = 4,
    parameter COUNT   = 3,  // the bits of a count of hits. At least 2
    parameter BEAT    = 3,  // and of the number of a beat in its frame
    parameter ADDRESS = 3,  // of a queue with a word for every hit that a frame can have
    parameter TAPS    = 6
) (
    input  wire             clk,
    input  wire             rst,

    input  wire             valid,
    input  wire [LANES-1:0] hits,
    input  wire [COUNT-1:0] count,  // of those
    input  wire             ended,  // with a frame's last beat, or later

    output reg              picked,
    output reg  [LANES-1:0] picked_lane,  // marks one
    output reg  [BEAT-1:0]  picked_beat
);

    reg odd;  // changes with every frame, and so tells the hits of the one that is being searched
    reg [BEAT-1:0] beat, left_beat;
    reg [LANES-1:0] left;
    reg [COUNT-1:0] left_count;
    reg busy, free;  // `left` has a hit; it has no more than one

    wire oldest_odd, holding, unused_last_place;
    wire [BEAT-1:0] oldest_beat;
    wire [COUNT-1:0] oldest_count;
    wire [LANES-1:0] oldest_hits;
    wire pop = free && holding && oldest_odd != odd;

    cyclotome_queue #(.WIDTH(1 + BEAT + COUNT + LANES), .ADDRESS(ADDRESS), .TAPS(TAPS)) u_beats (
        .clk(clk), .rst(rst),
        .push(valid && count != 0), .tail({odd, beat, count, hits}), .last_place(unused_last_place),
        .pop(pop), .head({oldest_odd, oldest_beat, oldest_count, oldest_hits}), .holding(holding)
    );

    // Taking one from a number clears its lowest set bit, and sets only those below.
    wire [LANES-1:0] less = left - 1'b1;

    always @(posedge clk) begin
        if (rst || ended)
            beat <= {BEAT{1'b0}};
        else if (valid)
            beat <= beat + 1'b1;

        left <= free ? oldest_hits : left & less;
        left_count <= free ? oldest_count : left_count - 1'b1;
        if (free)
            left_beat <= oldest_beat;
        picked_lane <= left & ~less;
        picked_beat <= left_beat;

        if (rst) begin
            odd <= 1'b0;
            busy <= 1'b0;
            free <= 1'b1;
            picked <= 1'b0;
        end else begin
            odd <= odd ^ ended;
            busy <= pop || !free;
            free <= free ? !pop || oldest_count == 1 : left_count == 2;
            picked <= busy;
        end
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst) begin
        assert (!busy || (left != 0 && free == ((left & less) == 0)));
        assert (!(ended && !free && left_count > 2));
    end
`endif

endmodule
