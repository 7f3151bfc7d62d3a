// Cuts a stream into frames of BEATS beats, and fills one with zeros after an early in_last. It then
// pauses until PERIOD clocks are over, so that no backlog builds up before a block that adds beats.
//
// Latency: none.
module cyclotome_fixed_cutter #(
    parameter LANES  = 1,
    parameter BITS   = 8,  // of a lane
    parameter BEATS  = 5,
    parameter PERIOD = 7
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_valid,
    output wire                  in_ready,
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_lanes,

    output wire                  out_valid,
    input  wire                  out_ready,
    output wire                  out_last,
    output wire [LANES*BITS-1:0] out_lanes,
    output wire                  out_tag     // with out_last: the frame ended early
);

    wire [31:0] beat;
    reg padding;

    wire passing = BEATS == PERIOD || beat < BEATS;
    wire step = !passing || (out_valid && out_ready);

    cyclotome_beat_index #(.BEATS(PERIOD)) u_beat (
        .clk(clk), .rst(rst), .enable(1'b1), .step(step), .last(beat == PERIOD - 1), .index(beat)
    );

    assign in_ready = passing && out_ready && !padding;
    assign out_valid = passing && (in_valid || padding);
    assign out_last = beat == BEATS - 1;
    assign out_lanes = padding ? {LANES*BITS{1'b0}} : in_lanes;
    assign out_tag = padding;

    always @(posedge clk)
        if (rst)
            padding <= 1'b0;
        else if (step)
            padding <= passing && !out_last && (padding || in_last);

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst)
        assert (beat < PERIOD);
`endif

endmodule
