// A queue with a handshake on either side. It holds 2^ADDRESS - 2 words in its RAM, and two more in
// the registers behind that.
//
// Latency: 3 clocks. It takes a word on every clock while it has room.
module cyclotome_fifo #(
    parameter WIDTH   = 8,
    parameter ADDRESS = 3,
    parameter TAPS    = 6,  // of a maximal LFSR of ADDRESS bits
    parameter BLOCK   = 0   // 1 asks for block RAM
) (
    input  wire             clk,
    input  wire             rst,

    input  wire             in_valid,
    output wire             in_ready,
    input  wire [WIDTH-1:0] in_word,

    output reg              out_valid,
    input  wire             out_ready,
    output reg  [WIDTH-1:0] out_word
);

    wire [ADDRESS-1:0] write_pointer, write_next, read_pointer, unused_next;
    wire [WIDTH-1:0] fetched_word;
    reg fetched_valid;

    wire moving = out_ready || !out_valid;
    wire fetching = moving || !fetched_valid;
    wire push = in_valid && in_ready;
    wire pop = fetching && write_pointer != read_pointer;

    assign in_ready = write_next != read_pointer;

    cyclotome_pointer #(.WIDTH(ADDRESS), .TAPS(TAPS)) u_write (
        .clk(clk), .rst(rst), .enable(1'b1), .step(push), .place(write_pointer), .next(write_next)
    );

    cyclotome_pointer #(.WIDTH(ADDRESS), .TAPS(TAPS)) u_read (
        .clk(clk), .rst(rst), .enable(1'b1), .step(pop), .place(read_pointer), .next(unused_next)
    );

    cyclotome_ram #(.WIDTH(WIDTH), .ADDRESS(ADDRESS), .BLOCK(BLOCK)) u_ram (
        .clk(clk), .enable(1'b1),
        .write(push), .write_address(write_pointer), .write_data(in_word),
        .read(fetching), .read_address(read_pointer), .read_data(fetched_word)
    );

    always @(posedge clk) begin
        if (rst)
            fetched_valid <= 1'b0;
        else if (fetching)
            fetched_valid <= pop;

        if (rst)
            out_valid <= 1'b0;
        else if (moving)
            out_valid <= fetched_valid;

        if (moving)
            out_word <= fetched_word;
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst)
        assert (!(&write_pointer) && !(&read_pointer));  // an LFSR would stay there for good
`endif

endmodule
