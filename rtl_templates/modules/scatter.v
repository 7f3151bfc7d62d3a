// Turns a list of errors, one a clock, back into beats. The list holds all that is under way. Each
// lane has a small RAM for the next 2^WINDOW beats that will be read, and an error moves there as
// soon as its beat is among those. The window must be long enough for the errors to keep ahead.
//
// Latency: 8 clocks from an error in to the first read that can see it, and 1 from a read to its
// values. A lane without an error in that beat gives any value.
module cyclotome_scatter #(
    parameter LANES   = 4,
    parameter BITS    = 8,  // of a value
    parameter LANE    = 2,  // of the number of a lane
    parameter BEATS   = 5,  // that are read of each frame
    parameter BEAT    = 3,  // the bits of the number of one of those
    parameter PLACE   = 6,  // of a count that goes beyond twice the beats under way, and twice the window
    parameter WINDOW  = 4,
    parameter ADDRESS = 5,  // of the list
    parameter TAPS    = 20,
    parameter BLOCK   = 0
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  error_frame,  // before a frame's first error, and not before the last of the one before
    input  wire                  error_valid,
    input  wire [BEAT-1:0]       error_beat,
    input  wire [LANE-1:0]       error_lane,
    input  wire [BITS-1:0]       error_value,

    input  wire                  moving,
    input  wire                  read,         // with moving: the next beat
    output reg  [LANES*BITS-1:0] values
);

    localparam WORD = PLACE + LANE + BITS;

    // Beats are counted on from frame to frame, by the errors that come and by the reads.
    reg [PLACE-1:0] first_place, window_end;
    reg [WINDOW-1:0] read_place;  // it goes to every lane, so the comparison has a count of its own
    reg listed;
    reg [WORD-1:0] entry;
    wire [PLACE+BEAT-1:0] beat = {{PLACE{1'b0}}, error_beat};
    wire unused_beat = &beat;

    always @(posedge clk) begin
        listed <= error_valid && !rst;
        entry <= {first_place + beat[PLACE-1:0], error_lane, error_value};

        if (rst)
            first_place <= -BEATS[PLACE-1:0];
        else if (error_frame)
            first_place <= first_place + BEATS[PLACE-1:0];

        if (rst) begin
            read_place <= {WINDOW{1'b0}};
            window_end <= 1 << WINDOW;
        end else if (moving && read) begin
            read_place <= read_place + 1'b1;
            window_end <= window_end + 1'b1;
        end
    end

    wire unused_room, near_valid, near_ready, next_valid;
    wire [WORD-1:0] near;
    wire [PLACE-1:0] next_place;
    wire [LANE-1:0] next_lane;
    wire [BITS-1:0] next_value;
    wire [PLACE-1:0] beyond = next_place - window_end;
    wire due = beyond[PLACE-1];
    wire unused_beyond = &beyond;

    cyclotome_fifo #(.WIDTH(WORD), .ADDRESS(ADDRESS), .TAPS(TAPS), .BLOCK(BLOCK)) u_list (
        .clk(clk), .rst(rst),
        .in_valid(listed), .in_ready(unused_room), .in_word(entry),
        .out_valid(near_valid), .out_ready(near_ready), .out_word(near)
    );

    // This keeps the comparison away from the list's RAM.
    cyclotome_skid #(.WIDTH(WORD)) u_next (
        .clk(clk), .rst(rst),
        .in_valid(near_valid), .in_ready(near_ready), .in_word(near),
        .out_valid(next_valid), .out_ready(due), .out_word({next_place, next_lane, next_value})
    );

    reg taken;
    reg [LANE-1:0] taken_lane;
    reg [LANES-1:0] writing;
    reg [WINDOW-1:0] taken_place, write_place;
    reg [BITS-1:0] taken_value, write_value;
    wire [LANES*BITS-1:0] found;

    always @(posedge clk) begin
        taken <= next_valid && due && !rst;
        {taken_place, taken_lane, taken_value} <= {next_place[WINDOW-1:0], next_lane, next_value};
        writing <= {{(LANES-1){1'b0}}, taken} << taken_lane;
        {write_place, write_value} <= {taken_place, taken_value};
        if (moving)
            values <= found;
    end

    genvar lane;
    generate
        for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
            cyclotome_ram #(.WIDTH(BITS), .ADDRESS(WINDOW), .REGISTERED(0)) u_ram (
                .clk(clk), .enable(1'b1),
                .write(writing[lane]), .write_address(write_place), .write_data(write_value),
                .read(1'b1), .read_address(read_place), .read_data(found[lane*BITS +: BITS])
            );
        end
    endgenerate

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst) begin
        assert (unused_room || !listed);
        if (moving && read) begin  // no error comes too late
            assert (!(next_valid && due && next_place[WINDOW-1:0] == read_place));
            assert (!(taken && taken_place == read_place) && !(writing != 0 && write_place == read_place));
        end
    end
`endif

endmodule
