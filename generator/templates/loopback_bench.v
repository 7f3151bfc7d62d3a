// Runs the self-test, then overloads it to show that it can fail. Prints PASS or FAIL.
module {{ name }}_loopback_bench;

    reg clk = 1'b0, rst = 1'b1, overload = 1'b0;
    wire wrong;
    wire [23:0] frames;
    reg good;

    {{ name }}_loopback u_loopback (.clk(clk), .rst(rst), .overload(overload), .wrong(wrong), .frames(frames));

    always #5 clk = !clk;

    initial begin
        @(negedge clk) rst = 1'b0;
        repeat ({{ clocks }}) @(negedge clk);
        good = wrong === 1'b0 && frames >= 24'd{{ frames }};
        overload = 1'b1;
        repeat ({{ clocks }}) @(negedge clk);
        if (good && wrong === 1'b1) begin
            $display("PASS");
            $finish;
        end else begin
            $display("FAIL");
`ifdef __ICARUS__
            $fatal(1);
`else
            $stop;
`endif
        end
    end

endmodule
