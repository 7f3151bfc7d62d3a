// Leads a solver through its passes. A pass visits each of ROWS rows of cells for PHASES clocks. A
// counter outside counts the passes on `pass_ends`, and says which is the last.
//
// The first row is marked on the clock after `start`. The next `start` may come with `finishing`.
module cyclotome_sequencer #(
    parameter ROWS   = 3,  // at least 2
    parameter PHASES = 1
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            enable,     // nothing changes while it is low, not even by rst

    input  wire            start,
    input  wire            last_pass,
    output reg  [ROWS-1:0] row,        // marks the row whose time it is
    output wire            step,       // the last clock of a row's time
    output wire            pass_ends,  // that of a pass
    output wire            finishing,  // that of the last pass
    output reg             loading,    // the first pass
    output reg             done        // a clock after `finishing`
);

    wire closing = row[ROWS-1] && last_pass;

    assign pass_ends = step && row[ROWS-1];
    assign finishing = step && closing;

    generate
        if (PHASES == 1) begin : g_plain
            assign step = 1'b1;
        end else begin : g_phased
            reg [PHASES-1:0] phase;

            always @(posedge clk) if (enable)
                phase <= rst ? {PHASES{1'b0}} : {phase[PHASES-2:0], start || (step && !closing)};

            assign step = phase[PHASES-1];
        end
    endgenerate

    always @(posedge clk) if (enable) begin
        loading <= start || (loading && !pass_ends);
        done <= finishing && !rst;

        if (rst)
            row <= {ROWS{1'b0}};
        else if (start || step)
            row <= {row[ROWS-2:0], start || (row[ROWS-1] && !last_pass)};
    end

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (enable && !rst)
        assert (!start || row == {ROWS{1'b0}} || finishing);
`endif

endmodule
