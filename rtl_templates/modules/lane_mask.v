// Puts zeros into the lanes that are not kept. It has no clock.
module cyclotome_lane_mask #(
    parameter LANES = 4,
    parameter BITS  = 8   // of a lane
) (
    input  wire [LANES-1:0]      keep,
    input  wire [LANES*BITS-1:0] lanes,
    output wire [LANES*BITS-1:0] masked
);

    // Some tools stop a loop at 2,000 rounds, so there are two.
    genvar block, lane;

    generate
        for (block = 0; block < LANES; block = block + 1024) begin : g_block
            for (lane = block; lane < block + 1024 && lane < LANES; lane = lane + 1) begin : g_lane
                assign masked[lane*BITS +: BITS] = keep[lane] ? lanes[lane*BITS +: BITS] : {BITS{1'b0}};
            end
        end
    endgenerate

endmodule
