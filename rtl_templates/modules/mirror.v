// Gives the lanes of a beat backwards. It has no clock.
module cyclotome_mirror #(
    parameter LANES = 4,
    parameter BITS  = 8   // of a lane
) (
    input  wire [LANES*BITS-1:0] lanes,
    output wire [LANES*BITS-1:0] mirrored
);

    // Some tools stop a loop at 2,000 rounds, so there are two.
    genvar block, lane;

    generate
        for (block = 0; block < LANES; block = block + 1024) begin : g_block
            for (lane = block; lane < block + 1024 && lane < LANES; lane = lane + 1) begin : g_lane
                assign mirrored[lane*BITS +: BITS] = lanes[(LANES - 1 - lane)*BITS +: BITS];
            end
        end
    endgenerate

endmodule
