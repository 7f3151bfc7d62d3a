// Gives frames of any length backwards, or with their head and their tail exchanged. A frame waits in
// a ring until its last beat has told its length. The tag is read with that beat, and comes with all.
//
// Latency: 5 clocks from a frame's last beat in to its first beat out, if no other is leaving.
module cyclotome_reorder #(
    parameter LANES         = 2,
    parameter BITS          = 8,  // of a lane
    parameter TAG           = 1,
    parameter HEAD          = 0,  // if not 0, so many lanes move from the start to the end
    parameter TAIL          = 0,  // if not 0, so many move from the end to the start
    parameter ADDRESS       = 4,  // of the ring, which must have room for the longest frame
    parameter BLOCK         = 0,  // 1 asks for block RAM
    parameter QUEUE_ADDRESS = 3,  // those of the fifo for the frames' lengths
    parameter QUEUE_TAPS    = 6,
    parameter QUEUE_BLOCK   = 0
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_valid,
    output wire                  in_ready,
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_lanes,
    input  wire [LANES-1:0]      in_keep,   // with in_last: lane 0 counts, and the others up to the first that is clear
    input  wire [TAG-1:0]        in_tag,

    output reg                   out_valid,
    input  wire                  out_ready,
    output reg                   out_last,
    output reg  [LANES*BITS-1:0] out_lanes,
    output reg  [LANES-1:0]      out_keep,
    output reg  [TAG-1:0]        out_tag
);

    localparam COUNT = $clog2(LANES + 1);
    localparam [LANES-1:0] ALL = {LANES{1'b1}}, FIRST = ~(ALL << 1);

    // A frame's length is the index of its last beat, and the lanes that it uses of that.
    reg [ADDRESS:0] write_address, start;
    reg [ADDRESS-1:0] written, beat;
    wire [ADDRESS:0] held = write_address - start;
    wire [LANES-1:0] kept = in_keep | FIRST;
    wire [COUNT-1:0] in_used, used;
    wire [ADDRESS-1:0] last_beat;
    wire [TAG-1:0] tag;
    wire queue_ready, whole;

    wire write = in_valid && in_ready;
    wire moving = out_ready || !out_valid;
    wire read = moving && whole;
    wire at_last = beat == last_beat;

    assign in_ready = queue_ready && !held[ADDRESS];

    cyclotome_population #(.FLAGS(LANES), .WIDTH(COUNT)) u_used (.flags(kept & ~(kept + 1'b1)), .count(in_used));

    cyclotome_fifo #(
        .WIDTH(TAG + ADDRESS + COUNT), .ADDRESS(QUEUE_ADDRESS), .TAPS(QUEUE_TAPS), .BLOCK(QUEUE_BLOCK)
    ) u_frames (
        .clk(clk), .rst(rst),
        .in_valid(write && in_last), .in_ready(queue_ready), .in_word({in_tag, written, in_used}),
        .out_valid(whole), .out_ready(moving && at_last), .out_word({tag, last_beat, used})
    );

    always @(posedge clk)
        if (rst) begin
            write_address <= {(ADDRESS + 1){1'b0}};
            start <= {(ADDRESS + 1){1'b0}};
            written <= {ADDRESS{1'b0}};
            beat <= {ADDRESS{1'b0}};
        end else begin
            if (write) begin
                write_address <= write_address + 1'b1;
                written <= in_last ? {ADDRESS{1'b0}} : written + 1'b1;
            end
            if (read)
                beat <= at_last ? {ADDRESS{1'b0}} : beat + 1'b1;
            if (read && at_last)
                start <= start + {1'b0, last_beat} + 1'b1;
        end

    wire [LANES*BITS-1:0] arranged, masked;

    generate
        if (HEAD == 0 && TAIL == 0) begin : g_backwards
            wire [LANES*BITS-1:0] window;

            cyclotome_window_ram #(.LANES(LANES), .BITS(BITS), .ADDRESS(ADDRESS), .COUNT(COUNT), .BLOCK(BLOCK)) u_ring (
                .clk(clk), .write(write), .write_address(write_address[ADDRESS-1:0]), .write_data(in_lanes),
                .read(moving), .read_address(start[ADDRESS-1:0] + last_beat + ~beat), .skipped(used), .window(window)
            );

            cyclotome_mirror #(.LANES(LANES), .BITS(BITS)) u_mirror (.lanes(window), .mirrored(arranged));
        end else begin : g_exchanged
            // One part has a fixed length, and the other has the rest. Each is so many words and lanes.
            localparam FIXED_WORDS = (HEAD + TAIL) / LANES, FIXED_LANES = (HEAD + TAIL) % LANES;

            wire [ADDRESS-1:0] fixed_words = FIXED_WORDS[ADDRESS-1:0];
            wire [COUNT-1:0] fixed_lanes = FIXED_LANES[COUNT-1:0], lanes = LANES[COUNT-1:0];
            wire [COUNT:0] left = {1'b0, used} - {1'b0, fixed_lanes};
            wire [ADDRESS:0] rest_words = {1'b0, last_beat} - {1'b0, fixed_words} - {{ADDRESS{1'b0}}, left[COUNT]};
            wire [COUNT-1:0] rest_lanes = left[COUNT] ? left[COUNT-1:0] + lanes : left[COUNT-1:0];

            // A frame that is shorter than the fixed part is all head, and so stays as it is.
            wire [ADDRESS+COUNT-1:0] fixed = {fixed_words, fixed_lanes}, rest = {rest_words[ADDRESS-1:0], rest_lanes};
            wire [ADDRESS-1:0] head_words, tail_words;
            wire [COUNT-1:0] head_lanes, tail_lanes;

            assign {head_words, head_lanes} = HEAD != 0 ? fixed : rest;
            assign {tail_words, tail_lanes} = rest_words[ADDRESS] ? {(ADDRESS + COUNT){1'b0}} : HEAD != 0 ? rest : fixed;

            // The beat in which the two meet needs both, so each is read from a copy of its own.
            wire [ADDRESS-1:0] place = start[ADDRESS-1:0] + beat;
            wire [LANES*BITS-1:0] head, tail, of_head, of_tail;
            reg [LANES-1:0] in_tail;

            cyclotome_window_ram #(.LANES(LANES), .BITS(BITS), .ADDRESS(ADDRESS), .COUNT(COUNT), .BLOCK(BLOCK)) u_tails (
                .clk(clk), .write(write), .write_address(write_address[ADDRESS-1:0]), .write_data(in_lanes),
                .read(moving), .read_address(place + head_words), .skipped(head_lanes), .window(tail)
            );

            cyclotome_window_ram #(.LANES(LANES), .BITS(BITS), .ADDRESS(ADDRESS), .COUNT(COUNT), .BLOCK(BLOCK)) u_heads (
                .clk(clk), .write(write), .write_address(write_address[ADDRESS-1:0]), .write_data(in_lanes),
                .read(moving), .read_address(place + ~tail_words), .skipped(lanes - tail_lanes), .window(head)
            );

            always @(posedge clk)
                if (moving)
                    in_tail <= beat < tail_words ? ALL : beat == tail_words ? ~(ALL << tail_lanes) : ~ALL;

            cyclotome_lane_mask #(.LANES(LANES), .BITS(BITS)) u_tail (.keep(in_tail), .lanes(tail), .masked(of_tail));
            cyclotome_lane_mask #(.LANES(LANES), .BITS(BITS)) u_head (.keep(~in_tail), .lanes(head), .masked(of_head));

            assign arranged = of_tail | of_head;
        end
    endgenerate

    reg [TAG-1:0] fetched_tag;
    reg [LANES-1:0] fetched_keep;
    reg fetched_valid, fetched_last;

    cyclotome_lane_mask #(.LANES(LANES), .BITS(BITS)) u_mask (.keep(fetched_keep), .lanes(arranged), .masked(masked));

    always @(posedge clk) begin
        if (moving) begin
            fetched_last <= at_last;
            fetched_keep <= at_last ? ~(ALL << used) : ALL;
            fetched_tag <= tag;
            out_last <= fetched_last;
            out_keep <= fetched_keep;
            out_tag <= fetched_tag;
            out_lanes <= masked;
        end

        if (rst) begin
            fetched_valid <= 1'b0;
            out_valid <= 1'b0;
        end else if (moving) begin
            fetched_valid <= whole;
            out_valid <= fetched_valid;
        end
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst)
        assert (!whole || {1'b0, last_beat} < held);  // a frame that is read is still in the ring
`endif

endmodule
