// The matrix columns of each lane, one clock after the step that begins their beat.
module {{ module }} (
    input wire clk,
    input wire rst,
    input wire step,
    output wire [{{ bits - 1 }}:0] columns,
);
{{ counter }}

    {{ module }}_rom u_rom (.clk(clk), .read(step), .address(beat), .data(columns));

endmodule
