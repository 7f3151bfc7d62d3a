// Holds the beats that a core gives sooner than a gearbox takes them, so that the core is never stalled.
//
// Latency: 3 clocks, or with a DELAY one more than that: each frame then starts so late that none
// of its beats comes too late.
module cyclotome_pacer #(
    parameter LANES   = 2,
    parameter BITS    = 8,  // of a lane
    parameter TAG     = 1,
    parameter DELAY   = 4,  // 0 for none
    parameter ADDRESS = 3,  // those of its queue
    parameter TAPS    = 6,
    parameter BLOCK   = 0
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_valid,
    output wire                  in_ready,
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_lanes,
    input  wire [LANES-1:0]      in_keep,
    input  wire [TAG-1:0]        in_tag,

    output wire                  out_valid,
    input  wire                  out_ready,
    output wire                  out_last,
    output wire [LANES*BITS-1:0] out_lanes,
    output wire [LANES-1:0]      out_keep,
    output wire [TAG-1:0]        out_tag
);

    wire queued, open;

    cyclotome_fifo #(.WIDTH(1 + TAG + LANES + LANES*BITS), .ADDRESS(ADDRESS), .TAPS(TAPS), .BLOCK(BLOCK)) u_queue (
        .clk(clk), .rst(rst),
        .in_valid(in_valid), .in_ready(in_ready), .in_word({in_last, in_tag, in_keep, in_lanes}),
        .out_valid(queued), .out_ready(out_ready && open), .out_word({out_last, out_tag, out_keep, out_lanes})
    );

    assign out_valid = queued && open;

    generate
        if (DELAY == 0) begin : g_at_once
            assign open = 1'b1;
        end else begin : g_delayed
            reg [DELAY-1:0] age;  // bit i: a frame began to enter i + 1 clocks ago
            reg [ADDRESS+1:0] due;  // the frames that may start to leave
            reg entering, leaving;  // within a frame

            wire [DELAY:0] ages = {age, in_valid && in_ready && !entering};
            wire starting = out_valid && out_ready && !leaving;

            assign open = leaving || |due;

            always @(posedge clk)
                if (rst) begin
                    age <= {DELAY{1'b0}};
                    due <= {(ADDRESS+2){1'b0}};
                    entering <= 1'b0;
                    leaving <= 1'b0;
                end else begin
                    age <= ages[DELAY-1:0];
                    due <= due + {{(ADDRESS+1){1'b0}}, ages[DELAY]} - {{(ADDRESS+1){1'b0}}, starting};
                    if (in_valid && in_ready)
                        entering <= !in_last;
                    if (out_valid && out_ready)
                        leaving <= !out_last;
                end
        end
    endgenerate

endmodule
