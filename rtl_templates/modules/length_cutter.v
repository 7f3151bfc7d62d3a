// Ends a frame with in_last, or else after LENGTH lanes. On every beat, out_keep then marks its lanes.
//
// Latency: none.
module cyclotome_length_cutter #(
    parameter LANES  = 2,
    parameter BITS   = 8,  // of a lane
    parameter LENGTH = 7
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_valid,
    output wire                  in_ready,
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_lanes,
    input  wire [LANES-1:0]      in_keep,

    output wire                  out_valid,
    input  wire                  out_ready,
    output wire                  out_last,
    output wire [LANES*BITS-1:0] out_lanes,
    output wire [LANES-1:0]      out_keep
);

    localparam BEATS = (LENGTH + LANES - 1) / LANES;
    localparam [LANES-1:0] ALL = {LANES{1'b1}};

    wire [31:0] beat;
    wire full = beat == BEATS - 1;

    cyclotome_beat_index #(.BEATS(BEATS)) u_beat (
        .clk(clk), .rst(rst), .enable(1'b1), .step(in_valid && in_ready), .last(out_last), .index(beat)
    );

    assign in_ready = out_ready;
    assign out_valid = in_valid;
    assign out_last = in_last || full;
    assign out_lanes = in_lanes;
    assign out_keep = (in_last ? in_keep : ALL) & (full ? ALL >> (BEATS*LANES - LENGTH) : ALL);

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst)
        assert (beat < BEATS);
`endif

endmodule
