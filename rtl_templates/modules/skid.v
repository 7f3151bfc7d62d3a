// An output register with a spare behind it, so that in_ready is a register too.
//
// Latency: 1 clock. It takes a word on every clock while out_ready is high.
module cyclotome_skid #(
    parameter WIDTH = 8
) (
    input  wire             clk,
    input  wire             rst,

    input  wire             in_valid,
    output reg              in_ready,  // low while the spare is full
    input  wire [WIDTH-1:0] in_word,

    output reg              out_valid,
    input  wire             out_ready,
    output reg  [WIDTH-1:0] out_word
);

    reg [WIDTH-1:0] spare;

    wire leaving = out_ready || !out_valid;

    always @(posedge clk) begin
        if (in_ready)
            spare <= in_word;
        if (leaving)
            out_word <= in_ready ? in_word : spare;

        if (rst) begin
            in_ready <= 1'b1;
            out_valid <= 1'b0;
        end else begin
            in_ready <= leaving || (in_ready && !in_valid);
            out_valid <= !leaving || !in_ready || in_valid;
        end
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst)
        assert (out_valid || in_ready);  // the spare fills only behind a full output
`endif

endmodule
