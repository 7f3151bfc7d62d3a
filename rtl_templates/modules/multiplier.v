// Multiplies a vector in each lane by one matrix of bits, and adds another vector. Multiplication by
// an element of GF(2^m) is such a matrix, so the lanes share that factor. Two matrices side by side
// give the sum of two products.
//
// Latency: 1 clock. The registers hold partial sums, so a few XORs come after them.
module cyclotome_multiplier #(
    parameter LANES = 1,
    parameter BITS  = 8,  // of a product: the rows of the matrix
    parameter TERMS = 8,  // of a vector: its columns. At least 2
    parameter GROUP = 4   // the pairs of terms that each partial sum has
) (
    input  wire                   clk,
    input  wire                   enable,  // nothing changes while it is low

    input  wire                   clear,   // the products are to be zero
    input  wire [BITS*TERMS-1:0]  matrix,
    input  wire [LANES*TERMS-1:0] vectors,
    input  wire [LANES*BITS-1:0]  addends,
    output wire [LANES*BITS-1:0]  products
);

    localparam PAIRS = (TERMS + 1) / 2;
    localparam SUMS = (PAIRS + GROUP - 1) / GROUP;

    genvar lane, index, sum;
    generate
        for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
            for (index = 0; index < BITS; index = index + 1) begin : g_bit
                wire [TERMS-1:0] terms = matrix[index*TERMS +: TERMS] & vectors[lane*TERMS +: TERMS];
                wire [SUMS-1:0] next;
                reg [SUMS-1:0] sums;

                // Each bit of this is one four-input LUT, which Yosys only sees if it must keep them.
`ifdef YOSYS
                (* keep *)
`endif
                wire [PAIRS-1:0] pairs;

                assign pairs = terms[TERMS-1 -: PAIRS] ^ (terms[PAIRS-1:0] << (2*PAIRS - TERMS));

                for (sum = 0; sum < SUMS - 1; sum = sum + 1) begin : g_sum
                    assign next[sum] = ^pairs[sum*GROUP +: GROUP];
                end
                assign next[SUMS-1] = ^pairs[PAIRS-1:(SUMS-1)*GROUP] ^ addends[lane*BITS + index];

                always @(posedge clk) if (enable)
                    sums <= clear ? {SUMS{1'b0}} : next;

                assign products[lane*BITS + index] = ^sums;
            end
        end
    endgenerate

endmodule
