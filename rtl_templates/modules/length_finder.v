// Follows an input whose frames end with tlast and tkeep, or else after LONGEST symbols. A frame then
// goes on until it has had room for ADDED more symbols, and has lasted LEAST beats.
//
// All outputs but `received` are about the beat on the input, and follow it within the clock.
module cyclotome_length_finder #(
    parameter WIDTH   = 8,  // of a length
    parameter LANES   = 2,
    parameter LONGEST = 15,
    parameter ADDED   = 0,
    parameter LEAST   = 1
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             step,
    input  wire             padding,  // the input has ended, and the frame goes on
    input  wire             in_last,
    input  wire [LANES-1:0] in_keep,

    output reg  [LANES-1:0] present,  // the lanes with a symbol of the input
    output reg  [WIDTH-1:0] count,    // how many those are
    output wire             ending,   // the last beat of the input
    output wire             at_last,  // the last beat of the frame
    output wire [LANES-1:0] filled,   // the lanes with a symbol of the input, or an added one
    output reg  [WIDTH-1:0] received  // the symbols of the input, up to the beat before
);

    localparam LAST_POSITION = (LONGEST - 1) / LANES * LANES, LAST_LANE = (LONGEST - 1) % LANES;
    localparam EARLIEST_END = (LEAST - 1) * LANES;

    reg [WIDTH-1:0] position;  // of lane 0 in its frame

    wire full = position == LAST_POSITION[WIDTH-1:0];

    assign ending = !padding && (in_last || full);

    // The first lane of a beat always counts, and the others up to the first that is not kept.
    // Some tools stop a loop at 2,000 rounds, so there are two.
    reg more;
    integer block, lane;

    always @* begin
        more = !padding;
        count = {WIDTH{1'b0}};
        for (block = 0; block < LANES; block = block + 1024)
            for (lane = block; lane < block + 1024 && lane < LANES; lane = lane + 1) begin
                if (lane > 0 && ((in_last && !in_keep[lane]) || (full && lane > LAST_LANE)))
                    more = 1'b0;
                if (more)
                    count = lane[WIDTH-1:0] + 1'b1;
                present[lane] = more;
            end
    end

    wire [WIDTH-1:0] total = padding ? received : position + count;
    wire [WIDTH-1:0] left = total + ADDED[WIDTH-1:0] - position;
    wire long_enough;

    generate
        if (LEAST > 1) begin : g_least
            assign long_enough = position >= EARLIEST_END[WIDTH-1:0];
        end else begin : g_any
            assign long_enough = 1'b1;
        end
    endgenerate

    assign at_last = (ending || padding) && long_enough && (ADDED == 0 || left <= LANES[WIDTH-1:0]);
    assign filled = at_last ? ~({LANES{1'b1}} << left) : {LANES{1'b1}};

    always @(posedge clk) begin
        if (rst || (step && at_last))
            position <= {WIDTH{1'b0}};
        else if (step)
            position <= position + LANES[WIDTH-1:0];

        if (step)
            received <= total;
    end

endmodule
