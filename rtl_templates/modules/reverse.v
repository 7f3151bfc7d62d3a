// Gives each frame of LENGTH lanes backwards. One half of a RAM is written while the other is read
// from its end. The tag is read with a frame's last beat, and comes with all its beats.
//
// Latency: 3 clocks from a frame's last beat in to its first beat out. Frames may follow without a gap.
module cyclotome_reverse #(
    parameter LANES  = 2,
    parameter BITS   = 8,  // of a lane
    parameter TAG    = 1,
    parameter LENGTH = 7,  // more than LANES
    parameter BLOCK  = 0   // 1 asks for block RAM
) (
    input  wire                  clk,
    input  wire                  rst,

    input  wire                  in_valid,
    output wire                  in_ready,
    input  wire                  in_last,
    input  wire [LANES*BITS-1:0] in_lanes,
    input  wire [TAG-1:0]        in_tag,

    output reg                   out_valid,
    input  wire                  out_ready,
    output reg                   out_last,
    output wire [LANES*BITS-1:0] out_lanes,
    output reg  [TAG-1:0]        out_tag
);

    localparam WIDTH = LANES * BITS, BEATS = (LENGTH + LANES - 1) / LANES;
    localparam PLACE = $clog2(BEATS), LAST = BEATS - 1;

    reg [1:0] full;
    reg write_half, read_half;
    reg [PLACE-1:0] written, unread;

    wire write = in_valid && in_ready;
    wire moving = out_ready || !out_valid;
    wire read = moving && full[read_half];
    wire filled = write && in_last;
    wire emptied = read && unread == {PLACE{1'b0}};

    assign in_ready = !full[write_half];

    always @(posedge clk) begin
        if (rst || filled)
            written <= {PLACE{1'b0}};
        else if (write)
            written <= written + 1'b1;

        if (rst || emptied)
            unread <= LAST[PLACE-1:0];
        else if (read)
            unread <= unread - 1'b1;

        if (rst) begin
            write_half <= 1'b0;
            read_half <= 1'b0;
            full <= 2'b00;
        end else begin
            write_half <= write_half ^ filled;
            read_half <= read_half ^ emptied;
            full <= full ^ ({1'b0, filled} << write_half) ^ ({1'b0, emptied} << read_half);
        end
    end

    // With leading zeros the frame ends on a whole beat, and backwards it then starts on one.
    reg [WIDTH-1:0] previous, staged;
    wire [WIDTH-1:0] aligned, unused_low, fetched;

    assign {aligned, unused_low} = {in_lanes, previous} << (BEATS*LANES - LENGTH)*BITS;

    always @(posedge clk)
        if (rst || filled)
            previous <= {WIDTH{1'b0}};
        else if (write)
            previous <= in_lanes;

    cyclotome_ram #(.WIDTH(WIDTH), .ADDRESS(PLACE + 1), .BLOCK(BLOCK)) u_ram (
        .clk(clk), .enable(1'b1),
        .write(write), .write_address({write_half, written}), .write_data(aligned),
        .read(moving), .read_address({read_half, unread}), .read_data(fetched)
    );

    reg [TAG-1:0] low_tag, high_tag, fetched_tag;
    reg fetched_valid, fetched_last;

    always @(posedge clk) begin
        if (filled && !write_half)
            low_tag <= in_tag;
        if (filled && write_half)
            high_tag <= in_tag;

        if (moving) begin
            fetched_last <= emptied;
            fetched_tag <= read_half ? high_tag : low_tag;
            out_last <= fetched_last;
            out_tag <= fetched_tag;
            staged <= fetched;
        end

        if (rst) begin
            fetched_valid <= 1'b0;
            out_valid <= 1'b0;
        end else if (moving) begin
            fetched_valid <= read;
            out_valid <= fetched_valid;
        end
    end

    cyclotome_mirror #(.LANES(LANES), .BITS(BITS)) u_mirror (.lanes(staged), .mirrored(out_lanes));

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst) begin
        assert (!write || in_last == (written == LAST[PLACE-1:0]));  // every frame is whole
        assert (!(write && read && write_half == read_half));
    end
`endif

endmodule
