// A RAM with one port to write and one to read. Vivado takes no variable of more than a million
// bits, so a larger RAM is made of banks.
//
// A word is there from the clock after its write.
module cyclotome_ram #(
    parameter WIDTH      = 8,
    parameter ADDRESS    = 4,
    parameter REGISTERED = 1,  // 1: the data comes on the clock after `read`. 0: it follows the address
    parameter BLOCK      = 0,  // with REGISTERED: 1 asks for block RAM
    parameter SETTLED    = 0   // without: 1 promises that no word is used on the clock after its write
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

    localparam MOST = $clog2(1000000 / WIDTH + 1) - 1;
    localparam LOW = ADDRESS < MOST ? ADDRESS : MOST;  // the bits of an address within a bank
    localparam BANKS = 1 << (ADDRESS - LOW);

    wire [BANKS-1:0] writing, reading;
    genvar bank;

    generate
        for (bank = 0; bank < BANKS; bank = bank + 1) begin : g_bank
            wire [WIDTH-1:0] data, found;  // of this bank, and of the one that is read if it is this or a lower

            cyclotome_ram_bank #(
                .WIDTH(WIDTH), .ADDRESS(LOW), .REGISTERED(REGISTERED), .BLOCK(BLOCK), .SETTLED(SETTLED)
            ) u_bank (
                .clk(clk), .enable(enable),
                .write(writing[bank]), .write_address(write_address[LOW-1:0]), .write_data(write_data),
                .read(read), .read_address(read_address[LOW-1:0]), .read_data(data)
            );

            if (bank == 0) begin : g_lowest
                assign found = data & {WIDTH{reading[bank]}};
            end else begin : g_higher
                assign found = (data & {WIDTH{reading[bank]}}) | g_bank[bank-1].found;
            end
        end

        if (BANKS == 1) begin : g_whole
            assign writing = write;
            assign reading = 1'b1;
        end else begin : g_banked
            reg [ADDRESS-LOW-1:0] fetched;

            always @(posedge clk) if (enable)
                if (read)
                    fetched <= read_address[ADDRESS-1:LOW];

            assign writing = {{(BANKS-1){1'b0}}, write} << write_address[ADDRESS-1:LOW];
            assign reading = {{(BANKS-1){1'b0}}, 1'b1} << (REGISTERED != 0 ? fetched : read_address[ADDRESS-1:LOW]);
        end
    endgenerate

    assign read_data = g_bank[BANKS-1].found;

endmodule
