// A ring of words, from which any LANES lanes in a row can be read. Even and odd words have a RAM
// each, so that two neighbours are read at once.
//
// The window comes on the clock after `read`.
module cyclotome_window_ram #(
    parameter LANES   = 2,
    parameter BITS    = 8,  // of a lane
    parameter ADDRESS = 4,  // of a word; at least 2
    parameter COUNT   = 2,  // the bits of a number from 0 to LANES
    parameter BLOCK   = 0   // 1 asks for block RAM
) (
    input  wire                  clk,

    input  wire                  write,
    input  wire [ADDRESS-1:0]    write_address,
    input  wire [LANES*BITS-1:0] write_data,

    input  wire                  read,
    input  wire [ADDRESS-1:0]    read_address,
    input  wire [COUNT-1:0]      skipped,  // the lanes from that word's start to the window's
    output wire [LANES*BITS-1:0] window
);

    localparam WIDTH = LANES * BITS;

    wire [ADDRESS-1:0] following = read_address + 1'b1;
    wire [WIDTH-1:0] even, odd, unused_beyond;
    reg [COUNT-1:0] shift;
    reg from_even;

    cyclotome_ram #(.WIDTH(WIDTH), .ADDRESS(ADDRESS - 1), .BLOCK(BLOCK)) u_even (
        .clk(clk), .enable(1'b1),
        .write(write && !write_address[0]), .write_address(write_address[ADDRESS-1:1]), .write_data(write_data),
        .read(read), .read_address(following[ADDRESS-1:1]), .read_data(even)
    );

    cyclotome_ram #(.WIDTH(WIDTH), .ADDRESS(ADDRESS - 1), .BLOCK(BLOCK)) u_odd (
        .clk(clk), .enable(1'b1),
        .write(write && write_address[0]), .write_address(write_address[ADDRESS-1:1]), .write_data(write_data),
        .read(read), .read_address(read_address[ADDRESS-1:1]), .read_data(odd)
    );

    always @(posedge clk)
        if (read) begin
            shift <= skipped;
            from_even <= following[0];
        end

    assign {unused_beyond, window} = (from_even ? {odd, even} : {even, odd}) >> shift*BITS;

endmodule
