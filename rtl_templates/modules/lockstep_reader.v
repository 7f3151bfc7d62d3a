// Reads the frames out of the buffer of a decoder whose stages all stall together. There, everything
// comes at a fixed time, so two pulses are all that it needs.
//
// Latency: 3 clocks from `readout` to the first result, and 2 from `ending` to the last.
module cyclotome_lockstep_reader (
    input  wire clk,
    input  wire rst,
    input  wire enable,   // nothing changes while it is low, not even by rst

    input  wire readout,  // a clock before a frame's first read
    input  wire ending,   // with its last
    output reg  reading,

    output reg  result_valid,
    output reg  result_last
);

    reg fetched_valid, fetched_last;

    always @(posedge clk) if (enable) begin
        if (rst) begin
            reading <= 1'b0;
            fetched_valid <= 1'b0;
            fetched_last <= 1'b0;
            result_valid <= 1'b0;
            result_last <= 1'b0;
        end else begin
            reading <= readout || (reading && !ending);
            fetched_valid <= reading;
            fetched_last <= ending;
            result_valid <= fetched_valid;
            result_last <= fetched_last;
        end
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst) begin
        assert (!(ending && !reading));
        assert (!(readout && reading && !ending));  // frames do not overlap
    end
`endif

endmodule
