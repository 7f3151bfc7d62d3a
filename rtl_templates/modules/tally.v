// Counts the flagged lanes of each frame.
//
// Latency: 2 clocks from a frame's last beat to its total, or 3 with groups. The total then holds
// until that of the next frame.
module cyclotome_tally #(
    parameter LANES = 4,
    parameter WIDTH = 4,  // of a total
    parameter GROUP = 0   // if not 0, groups of so many lanes are counted first, in a clock of their own
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             enable,  // nothing changes while it is low, not even by rst

    input  wire             valid,
    input  wire             last,    // never without valid
    input  wire [LANES-1:0] flags,
    output reg  [WIDTH-1:0] totals
);

    wire [WIDTH-1:0] sum;
    wire summed, summed_last;
    genvar group;

    generate
        if (GROUP == 0) begin : g_at_once
            cyclotome_population #(.FLAGS(LANES), .WIDTH(WIDTH)) u_count (.flags(flags), .count(sum));

            assign summed = valid;
            assign summed_last = last;
        end else begin : g_grouped
            localparam GROUPS = (LANES + GROUP - 1) / GROUP;

            wire [GROUPS*WIDTH-1:0] counts;
            reg [GROUPS*WIDTH-1:0] subtotals;
            reg [WIDTH-1:0] all;
            reg grouped, grouped_last;
            integer index;

            for (group = 0; group < GROUPS; group = group + 1) begin : g_group
                localparam SIZE = group == GROUPS - 1 ? LANES - group*GROUP : GROUP;

                cyclotome_population #(.FLAGS(SIZE), .WIDTH(WIDTH)) u_count (
                    .flags(flags[group*GROUP +: SIZE]), .count(counts[group*WIDTH +: WIDTH])
                );
            end

            always @(posedge clk) if (enable) begin
                subtotals <= counts;
                grouped <= valid && !rst;
                grouped_last <= last && !rst;
            end

            always @* begin
                all = {WIDTH{1'b0}};
                for (index = 0; index < GROUPS; index = index + 1)
                    all = all + subtotals[index*WIDTH +: WIDTH];
            end

            assign sum = all;
            assign summed = grouped;
            assign summed_last = grouped_last;
        end
    endgenerate

    reg [WIDTH-1:0] count, running;
    reg adding, ending;

    always @(posedge clk) if (enable) begin
        count <= sum;
        adding <= summed && !rst;
        ending <= summed_last && !rst;

        if (rst || ending)
            running <= {WIDTH{1'b0}};
        else if (adding)
            running <= running + count;

        if (ending)
            totals <= running + count;
    end

endmodule
