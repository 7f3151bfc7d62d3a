// Hands each frame to one of several engines, and remembers their order, so that the results can be
// taken in that order too. A label is read with a frame's first beat, and waits until its last beat
// has left. The tables from a label to its engine are outside, and each gives one bit an engine.
//
// Latency: none, as beats only pass it by.
module cyclotome_frame_order #(
    parameter ENGINES = 2,
    parameter WIDTH   = 1,  // of a label
    parameter ADDRESS = 3,  // of the queue of labels
    parameter TAPS    = 6
) (
    input  wire               clk,
    input  wire               rst,

    input  wire               in_valid,
    output wire               in_ready,
    input  wire               first,          // the beat on the input begins a frame
    input  wire [WIDTH-1:0]   label,
    input  wire [ENGINES-1:0] chosen,         // the engine for the beat on the input
    input  wire [ENGINES-1:0] held,           // the same from a register, for all beats but the first

    output wire [ENGINES-1:0] engines_valid,
    input  wire [ENGINES-1:0] engines_ready,

    output wire [WIDTH-1:0]   oldest,         // the label of the frame that is to leave next
    input  wire [ENGINES-1:0] oldest_engine,
    output wire [ENGINES-1:0] serving,        // that engine, or none if there is no frame
    input  wire               leaving         // the frame's last beat is taken
);

    wire entering = in_valid && in_ready && first;
    wire last_place, holding;
    reg room;

    cyclotome_queue #(.WIDTH(WIDTH), .ADDRESS(ADDRESS), .TAPS(TAPS)) u_labels (
        .clk(clk), .rst(rst),
        .push(entering), .tail(label), .last_place(last_place),
        .pop(leaving), .head(oldest), .holding(holding)
    );

    always @(posedge clk)
        room <= rst || leaving || (room && !(entering && last_place));

    // A frame starts when every engine is ready, so that in_ready does not depend on its label.
    wire admitted = !first || (room && (ENGINES == 1 || &engines_ready));

    assign in_ready = admitted && (ENGINES == 1 ? engines_ready[0] : first || |(engines_ready & held));
    assign engines_valid = in_valid && admitted ? chosen : {ENGINES{1'b0}};
    assign serving = holding ? oldest_engine : {ENGINES{1'b0}};

endmodule
