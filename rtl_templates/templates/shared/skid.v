// The output register, with a spare behind it so that s_ready is a register too.
module {{ module }} (
    input wire clk,
    input wire rst,

    input wire [{{ bits - 1 }}:0] s_data,
    input wire s_valid,
    output reg s_ready,

    output reg [{{ bits - 1 }}:0] m_data,
    output reg m_valid,
    input wire m_ready,
);

    reg [{{ bits - 1 }}:0] spare;

    wire moving = m_ready || !m_valid;

    always @(posedge clk) begin
        if (s_ready)
            spare <= s_data;
        if (moving)
            m_data <= s_ready ? s_data : spare;

        if (rst) begin
            s_ready <= 1'b1;
            m_valid <= 1'b0;
        end else begin
            s_ready <= moving || (s_ready && !s_valid);
            m_valid <= !moving || !s_ready || s_valid;
        end
    end

endmodule
