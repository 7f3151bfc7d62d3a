// A RAM with a register after it. A block RAM's output is slow, so it must go straight into one.
//
// Latency: 2 clocks with `read`. A word must not be read on the clock on which it is written.
module cyclotome_staged_ram #(
    parameter WIDTH   = 8,
    parameter ADDRESS = 4,
    parameter BLOCK   = 0   // 1 asks for block RAM
) (
    input  wire               clk,
    input  wire               enable,  // nothing changes while it is low

    input  wire               write,
    input  wire [ADDRESS-1:0] write_address,
    input  wire [WIDTH-1:0]   write_data,

    input  wire               read,
    input  wire [ADDRESS-1:0] read_address,
    output reg  [WIDTH-1:0]   read_data
);

    wire [WIDTH-1:0] fetched;

    cyclotome_ram #(.WIDTH(WIDTH), .ADDRESS(ADDRESS), .BLOCK(BLOCK)) u_ram (
        .clk(clk), .enable(enable),
        .write(write), .write_address(write_address), .write_data(write_data),
        .read(read), .read_address(read_address), .read_data(fetched)
    );

    always @(posedge clk) if (enable)
        if (read)
            read_data <= fetched;

endmodule
