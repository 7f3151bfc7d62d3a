// A RAM with an output register, of as many ECP5 block RAMs side by side as its words need.
//
// Latency: 2 clocks with `read`. A word must not be read on the clock on which it is written.
module cyclotome_ecp5_ram #(
    parameter           WIDTH    = 8,
    parameter           ADDRESS  = 9,  // at most 14
    parameter [18431:0] CONTENTS = 0   // of a table that fits one block, in words of that block's width
) (
    input  wire               clk,
    input  wire               enable,  // nothing changes while it is low

    input  wire               write,
    input  wire [ADDRESS-1:0] write_address,
    input  wire [WIDTH-1:0]   write_data,

    input  wire               read,
    input  wire [ADDRESS-1:0] read_address,
    output wire [WIDTH-1:0]   read_data
);

    // A block is 512 words of 36 bits, 1,024 of 18, and so on.
    localparam DEEP = ADDRESS < 9 ? 9 : ADDRESS;
    localparam WIDE = DEEP < 12 ? 36 >> (DEEP - 9) : 4 >> (DEEP - 12);
    localparam BLOCKS = (WIDTH + WIDE - 1) / WIDE;

    wire [DEEP+ADDRESS-1:0] written = {{DEEP{1'b0}}, write_address}, wanted = {{DEEP{1'b0}}, read_address};
    wire [WIDE+WIDTH-1:0] given = {{WIDE{1'b0}}, write_data};
    wire [BLOCKS*WIDE-1:0] found;
    wire unused_padding = &{written, wanted, given, found};

    genvar block;
    generate
        for (block = 0; block < BLOCKS; block = block + 1) begin : g_block
            cyclotome_ecp5_block #(.WIDTH(WIDE), .ADDRESS(DEEP), .CONTENTS(CONTENTS)) u_block (
                .clk(clk),
                .write(enable && write), .write_address(written[DEEP-1:0]), .write_data(given[block*WIDE +: WIDE]),
                .read(enable && read), .read_address(wanted[DEEP-1:0]), .read_data(found[block*WIDE +: WIDE])
            );
        end
    endgenerate

    assign read_data = found[WIDTH-1:0];

endmodule
