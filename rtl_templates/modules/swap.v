// Moves the first HEAD lanes of each frame behind the others, its tail. Each part waits in a queue of
// its own. The tag is read with a frame's last beat, and comes with its last beat.
//
// Latency: 3 clocks from the beat that completes the tail's first word. Frames may follow without a
// gap if the queues are deep enough for that.
module cyclotome_swap #(
    parameter LANES        = 2,
    parameter BITS         = 8,  // of a lane
    parameter TAG          = 1,
    parameter LENGTH       = 7,  // more than LANES
    parameter HEAD         = 3,
    parameter HEAD_ADDRESS = 3,  // those of each queue
    parameter HEAD_TAPS    = 6,
    parameter HEAD_BLOCK   = 0,
    parameter TAIL_ADDRESS = 3,
    parameter TAIL_TAPS    = 6,
    parameter TAIL_BLOCK   = 0
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_valid,
    output wire                  in_ready,
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_lanes,
    input  wire [TAG-1:0]        in_tag,

    output wire                  out_valid,
    input  wire                  out_ready,
    output wire                  out_last,
    output wire [LANES*BITS-1:0] out_lanes,
    output wire [TAG-1:0]        out_tag
);

    localparam WIDTH = LANES * BITS, BEATS = (LENGTH + LANES - 1) / LANES, TAIL = LENGTH - HEAD;
    // The words that each part would take by itself, and the beat out in which the head starts.
    localparam HEADS = (HEAD + LANES - 1) / LANES, TAILS = (TAIL + LANES - 1) / LANES, JOINED = TAIL / LANES;
    // The lanes of a beat in before the tail starts, and of a beat out before the head does.
    localparam TAIL_START = (HEAD - 1) % LANES + 1, HEAD_START = TAIL % LANES;
    localparam [WIDTH-1:0] ALL = {WIDTH{1'b1}};

    // The head goes into its queue as it comes, and the tail from its first lane on.
    wire [31:0] in_beat;
    wire head_room, tail_room;
    reg [WIDTH-1:0] previous;
    reg [TAG-1:0] previous_tag;
    reg flushing;  // the tail's last word follows the frame's last beat

    wire taken = in_valid && in_ready;
    wire in_head = in_beat < HEADS;
    wire [WIDTH-1:0] unused_high, aligned;

    assign in_ready = head_room && tail_room;
    assign {unused_high, aligned} = {flushing ? {WIDTH{1'b0}} : in_lanes, previous} >> TAIL_START*BITS;

    cyclotome_beat_index #(.BEATS(BEATS)) u_in_beat (
        .clk(clk), .rst(rst), .enable(1'b1), .step(taken), .last(in_last), .index(in_beat)
    );

    always @(posedge clk) begin
        if (taken) begin
            previous <= in_lanes;
            previous_tag <= in_tag;
        end

        if (rst || HEADS + TAILS == BEATS)
            flushing <= 1'b0;
        else if (tail_room)
            flushing <= taken && in_last;
    end

    wire [31:0] out_beat;
    wire [WIDTH-1:0] head, tail;
    wire [TAG-1:0] tail_tag;
    wire head_valid, tail_valid;

    wire leaving = out_valid && out_ready;
    wire needs_tail = out_beat < TAILS;
    wire needs_head = $signed(out_beat) >= JOINED && out_beat < JOINED + HEADS;

    cyclotome_fifo #(.WIDTH(WIDTH), .ADDRESS(HEAD_ADDRESS), .TAPS(HEAD_TAPS), .BLOCK(HEAD_BLOCK)) u_head (
        .clk(clk), .rst(rst),
        .in_valid(taken && in_head), .in_ready(head_room), .in_word(in_lanes),
        .out_valid(head_valid), .out_ready(leaving && needs_head), .out_word(head)
    );

    cyclotome_fifo #(.WIDTH(TAG + WIDTH), .ADDRESS(TAIL_ADDRESS), .TAPS(TAIL_TAPS), .BLOCK(TAIL_BLOCK)) u_tail (
        .clk(clk), .rst(rst),
        .in_valid(flushing || (taken && !in_head)), .in_ready(tail_room),
        .in_word({flushing ? previous_tag : in_tag, aligned}),
        .out_valid(tail_valid), .out_ready(leaving && needs_tail), .out_word({tail_tag, tail})
    );

    cyclotome_beat_index #(.BEATS(BEATS)) u_out_beat (
        .clk(clk), .rst(rst), .enable(1'b1), .step(leaving), .last(out_last), .index(out_beat)
    );

    // The low lanes of a beat may still be the tail's when the others are the head's.
    reg [WIDTH-1:0] previous_head;
    reg [TAG-1:0] last_tag;
    wire [WIDTH-1:0] moved_head, unused_low;

    assign {moved_head, unused_low} = {head, previous_head} << HEAD_START*BITS;

    wire [WIDTH-1:0] low = (needs_tail ? tail : moved_head) & ~(ALL << HEAD_START*BITS);
    wire [WIDTH-1:0] high = (needs_head ? moved_head : tail) & (ALL << HEAD_START*BITS);

    assign out_valid = (tail_valid || !needs_tail) && (head_valid || !needs_head);
    assign out_last = out_beat == BEATS - 1;
    assign out_lanes = (low | high) & (out_last ? ALL >> (BEATS*LANES - LENGTH)*BITS : ALL);
    assign out_tag = needs_tail ? tail_tag : last_tag;

    always @(posedge clk) begin
        if (leaving && needs_head)
            previous_head <= head;
        if (leaving && needs_tail)
            last_tag <= tail_tag;
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst) begin
        assert (!taken || in_last == (in_beat == BEATS - 1));  // every frame is whole
        assert (!(flushing && taken && !in_head));  // the tail's queue gets one word at a time
    end
`endif

endmodule
