// An additive scrambler: it XORs a fixed sequence of bits onto each frame, from the frame's start.
// Bit n of the sequence is the XOR of its bits n - tap. The same module takes the sequence off again.
//
// Latency: none. It only watches the handshake, and so never holds a beat up.
module cyclotome_scrambler #(
    parameter              LANES  = 1,
    parameter              BITS   = 8,      // of a lane, whose highest is the earliest
    parameter              USED   = 1,      // the lanes of a frame's last beat; the others stay as they are
    parameter              LENGTH = 8,      // the largest tap
    parameter [LENGTH-1:0] TAPS   = 8'ha9,  // bit LENGTH - tap is set for each tap
    parameter [LENGTH-1:0] START  = 8'hff   // the first bits of the sequence, the earliest lowest
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_step,  // a beat passes
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_data,
    output reg  [LANES*BITS-1:0] out_data
);

    reg [LENGTH-1:0] state, next;  // the bits of the sequence that are due next, the earliest lowest
    reg feedback;
    integer lane, index;

    always @* begin
        next = state;
        for (lane = 0; lane < LANES; lane = lane + 1)
            for (index = (lane + 1)*BITS - 1; index >= lane*BITS; index = index - 1) begin
                out_data[index] = in_data[index] ^ (next[0] && (lane < USED || !in_last));
                feedback = ^(next & TAPS);
                next = next >> 1;
                next[LENGTH-1] = feedback;
            end
    end

    always @(posedge clk)
        if (rst || (in_step && in_last))
            state <= START;
        else if (in_step)
            state <= next;

`ifdef CYCLOTOME_ASSERTIONS
    reg first;

    always @(posedge clk) begin
        first <= rst || (in_step ? in_last : first);
        if (!rst)
            assert (!first || state == START);  // every frame meets the sequence at its start
    end
`endif

endmodule
