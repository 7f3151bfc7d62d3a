// Gives a core with start and end strobes the ports that cosimulation drives:
//
//     cyclotome cosim bch:n=15,t=1 --rtl *.sv --decoder-top adapter --no-backpressure --no-error-count
module adapter (
    input  logic clk,
    input  logic rst,
    input  logic s_axis_tdata, s_axis_tvalid, s_axis_tlast,
    output logic m_axis_tdata, m_axis_tuser, m_axis_tvalid, m_axis_tlast
);

    // A frame starts on the first beat after a reset or a tlast.
    logic first;

    always_ff @(posedge clk)
        if (rst) first <= 1'b1;
        else if (s_axis_tvalid) first <= s_axis_tlast;

    hamming_strobes u_core (
        .clock      (clk),
        .reset_n    (!rst),
        .in_enable  (s_axis_tvalid),
        .in_start   (first),
        .in_end     (s_axis_tlast),
        .in_bit     (s_axis_tdata),
        .out_enable (m_axis_tvalid),
        .out_end    (m_axis_tlast),
        .out_bit    (m_axis_tdata)
    );

    // The flag for a word that cannot be corrected. A perfect code has no such word.
    assign m_axis_tuser = 1'b0;

endmodule
