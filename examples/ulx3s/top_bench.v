`default_nettype none

// Watches the LEDs from power-up, through an overload, and after a reset.
module top_bench;

    reg clk = 1'b0;
    reg [1:0] button = 2'b00;
    wire [3:0] led;

    top u_top (.clk(clk), .button(button), .led(led));

    always #20 clk = !clk;

    task press(input [1:0] buttons, input [1:0] lit);
        begin
            button = buttons;
            repeat (250) @(negedge clk);
            button = 2'b00;
            repeat (2500) @(negedge clk);
            if (led[1:0] !== lit)
                $fatal(1, "FAIL: the LEDs show %b after buttons %b", led[1:0], buttons);
        end
    endtask

    initial begin
        press(2'b00, 2'b01);
        press(2'b10, 2'b10);
        press(2'b01, 2'b01);
        $display("PASS");
        $finish;
    end

endmodule

`default_nettype wire
