// The places in a frame buffer of 2^ADDRESS - 1 beats. A beat reserves its place as it enters the
// core, so that nothing between there and the buffer ever has to stall. Its errors come later, in
// the same order, and a frame is read once `readout` has said that it may be.
//
// The first read is on the clock after `readout`, and there is one on every clock with `moving`.
module cyclotome_ring #(
    parameter ADDRESS    = 4,
    parameter TAPS       = 12,  // of a maximal LFSR of ADDRESS bits
    parameter FRAME_BITS = 3,   // of an LFSR with more states than the ring can hold frames
    parameter FRAME_TAPS = 6
) (
    input  wire               clk,
    input  wire               rst,

    output reg                room,
    input  wire               reserve,
    output reg                data_store,      // a clock after `reserve`, when the beat is there
    output reg  [ADDRESS-1:0] data_pointer,

    input  wire               errors_store,
    output wire [ADDRESS-1:0] errors_pointer,

    input  wire               readout,
    input  wire               moving,          // the output takes a beat
    output wire               read,
    input  wire               at_last,         // with read: the frame's last beat
    output wire [ADDRESS-1:0] read_pointer
);

    wire [ADDRESS-1:0] reserve_pointer, reserve_next, unused_errors_next, unused_read_next;
    wire [FRAME_BITS-1:0] frames_begun, frames_read, unused_begun_next, unused_done_next;

    cyclotome_pointer #(.WIDTH(ADDRESS), .TAPS(TAPS)) u_reserve (
        .clk(clk), .rst(rst), .enable(1'b1), .step(reserve), .place(reserve_pointer), .next(reserve_next)
    );

    cyclotome_pointer #(.WIDTH(ADDRESS), .TAPS(TAPS)) u_errors (
        .clk(clk), .rst(rst), .enable(1'b1), .step(errors_store), .place(errors_pointer), .next(unused_errors_next)
    );

    cyclotome_pointer #(.WIDTH(ADDRESS), .TAPS(TAPS)) u_read (
        .clk(clk), .rst(rst), .enable(1'b1), .step(read), .place(read_pointer), .next(unused_read_next)
    );

    cyclotome_pointer #(.WIDTH(FRAME_BITS), .TAPS(FRAME_TAPS)) u_begun (
        .clk(clk), .rst(rst), .enable(1'b1), .step(readout), .place(frames_begun), .next(unused_begun_next)
    );

    cyclotome_pointer #(.WIDTH(FRAME_BITS), .TAPS(FRAME_TAPS)) u_done (
        .clk(clk), .rst(rst), .enable(1'b1), .step(read && at_last), .place(frames_read), .next(unused_done_next)
    );

    assign read = moving && frames_begun != frames_read;

    always @(posedge clk) begin
        room <= rst || read || (room && !(reserve && reserve_next == read_pointer));
        data_store <= reserve && !rst;
        data_pointer <= reserve_pointer;
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst) begin
        assert (!(reserve && !room));
        assert (!(read && room && reserve_pointer == read_pointer));  // nothing is read that has no place
    end
`endif

endmodule
