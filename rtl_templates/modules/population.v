// Counts the flags that are set, modulo 2^WIDTH. It has no clock.
module cyclotome_population #(
    parameter FLAGS = 8,
    parameter WIDTH = 4
) (
    input  wire [FLAGS-1:0] flags,
    output reg  [WIDTH-1:0] count
);

    reg [WIDTH-1:0] one;
    integer block, flag;

    // Some tools stop a loop at 2,000 rounds, so there are two.
    always @* begin
        count = {WIDTH{1'b0}};
        one = {WIDTH{1'b0}};
        for (block = 0; block < FLAGS; block = block + 1024)
            for (flag = block; flag < block + 1024 && flag < FLAGS; flag = flag + 1) begin
                one[0] = flags[flag];
                count = count + one;
            end
    end

endmodule
