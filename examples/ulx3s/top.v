`default_nettype none

// The DVB codec's self-test on a ULX3S board: encoder, error injector, decoder and checker.
module top (
    input  wire       clk,
    input  wire [1:0] button,  // 0 resets; 1 injects one error too many
    output wire [3:0] led      // 0 passing; 1 a frame came out wrong; 2 and 3 count frames
);

    // Configuration sets both bits of `resetting`, which gives the reset at power-up.
    reg [1:0] resetting = 2'b11;
    reg [1:0] overloading = 2'b00;

    always @(posedge clk) begin
        resetting <= {resetting[0], button[0]};
        overloading <= {overloading[0], button[1]};
    end

    wire wrong;
    wire [23:0] frames;

    dvb_loopback u_loopback (
        .clk      (clk),
        .rst      (resetting[1]),
        .overload (overloading[1]),
        .wrong    (wrong),
        .frames   (frames)
    );

    assign led = {frames[17:16], wrong, !wrong && frames != 24'd0};

endmodule

`default_nettype wire
