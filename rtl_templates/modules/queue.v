// A short queue in LUT RAM, of 2^ADDRESS - 2 words. It has no handshake: its user must know that
// it is never read when it is empty, nor written when it is full.
//
// A word that is pushed into an empty queue is at `head` on the next clock.
module cyclotome_queue #(
    parameter WIDTH   = 8,
    parameter ADDRESS = 3,
    parameter TAPS    = 6,  // of a maximal LFSR of ADDRESS bits
    parameter SETTLED = 0   // 1 promises that no word is used on the clock after its push
) (
    input  wire             clk,
    input  wire             rst,

    input  wire             push,
    input  wire [WIDTH-1:0] tail,
    output wire             last_place,  // one more word would fill it

    input  wire             pop,
    output wire [WIDTH-1:0] head,
    output wire             holding      // it is not empty
);

    wire [ADDRESS-1:0] write_pointer, write_next, read_pointer, unused_next;

    cyclotome_pointer #(.WIDTH(ADDRESS), .TAPS(TAPS)) u_write (
        .clk(clk), .rst(rst), .enable(1'b1), .step(push), .place(write_pointer), .next(write_next)
    );

    cyclotome_pointer #(.WIDTH(ADDRESS), .TAPS(TAPS)) u_read (
        .clk(clk), .rst(rst), .enable(1'b1), .step(pop), .place(read_pointer), .next(unused_next)
    );

    cyclotome_ram #(.WIDTH(WIDTH), .ADDRESS(ADDRESS), .REGISTERED(0), .SETTLED(SETTLED)) u_ram (
        .clk(clk), .enable(1'b1),
        .write(push), .write_address(write_pointer), .write_data(tail),
        .read(1'b1), .read_address(read_pointer), .read_data(head)
    );

    assign holding = write_pointer != read_pointer;
    assign last_place = {write_next[ADDRESS-2:0], ~^(write_next & TAPS[ADDRESS-1:0])} == read_pointer;

`ifdef CYCLOTOME_ASSERTIONS
    reg fresh;  // the head was pushed on the clock before

    always @(posedge clk) begin
        fresh <= push && (pop ? unused_next == write_pointer : !holding);
        if (!rst) begin
            assert (!(pop && !holding));
            assert (!(push && !pop && write_next == read_pointer));
            assert (!(SETTLED != 0 && pop && fresh));
        end
    end
`endif

endmodule
