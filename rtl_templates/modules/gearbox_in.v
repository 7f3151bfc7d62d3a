// Cuts the bits from a bus into beats of at least as many bits. Amounts are counted in units of UNIT
// bits. A beat leaves once something is sure to follow it, so that a frame's last is known as such.
//
// Latency: none, but a frame's last beat may leave a clock after its last bits came.
module cyclotome_gearbox_in #(
    parameter PLANES     = 1,   // streams of bits that move alike, such as data and its erasures
    parameter BUS        = 8,
    parameter WIDEST     = 10,  // the most bits of a beat out
    parameter UNIT       = 2,
    parameter MARGIN     = 1,   // the units that must follow a beat for it not to be the last
    parameter SIZE       = 4,   // the width of an amount
    parameter TAG        = 1,
    parameter ANY_LENGTH = 0    // 1 if a frame may end with its first beat
) (
    input  wire                     clk,
    input  wire                     rst,

    input  wire                     in_valid,
    output wire                     in_ready,
    input  wire                     in_last,
    input  wire [PLANES*BUS-1:0]    in_bits,   // the earliest lowest
    input  wire [SIZE-1:0]          given,     // the units of it that count
    input  wire [TAG-1:0]           in_tag,

    output wire                     out_valid,
    input  wire                     out_ready,
    output wire                     out_last,
    output wire [PLANES*WIDEST-1:0] out_bits,
    input  wire [SIZE-1:0]          wanted,    // the units of this beat
    output wire [SIZE-1:0]          total,     // the units that there are for it
    output wire [TAG-1:0]           out_tag
);

    localparam HELD = WIDEST + (MARGIN - 1)*UNIT;

    reg [SIZE-1:0] fill;  // the units that are held over for the next beat
    reg flushing;  // they are the last beat of their frame
    reg [TAG-1:0] held_tag;

    wire over = !flushing && total >= wanted + MARGIN[SIZE-1:0];
    wire taken = in_valid && in_ready;
    wire emptied = rst || (flushing ? out_ready && !in_valid : taken && in_last && !over);

    assign total = flushing ? fill : fill + given;
    // The first beat of a frame of fixed length gives none, so it need not wait for the output.
    assign in_ready = out_ready || (ANY_LENGTH == 0 && fill == {SIZE{1'b0}});
    assign out_valid = flushing || (in_valid && (over || in_last));
    assign out_last = !over;
    assign out_tag = flushing ? held_tag : in_tag;

    always @(posedge clk) begin
        if (emptied) begin
            fill <= {SIZE{1'b0}};
            flushing <= 1'b0;
        end else if (taken) begin
            fill <= flushing ? given : over ? total - wanted : total;
            flushing <= in_last;
        end

        if (taken)
            held_tag <= in_tag;
    end

    genvar plane;

    generate
        for (plane = 0; plane < PLANES; plane = plane + 1) begin : g_plane
            reg [HELD-1:0] held;

            wire [HELD+BUS-1:0] arriving = {{HELD{1'b0}}, in_bits[plane*BUS +: BUS]};
            wire [HELD+BUS-1:0] joined = {{BUS{1'b0}}, held} | (flushing ? {(HELD+BUS){1'b0}} : arriving << fill*UNIT);
            wire [HELD-1:0] rest;
            wire [BUS-1:0] unused_high;

            assign {unused_high, rest} = flushing ? arriving : over ? joined >> wanted*UNIT : joined;
            assign out_bits[plane*WIDEST +: WIDEST] = joined[WIDEST-1:0];

            always @(posedge clk)
                if (emptied)
                    held <= {HELD{1'b0}};
                else if (taken)
                    held <= rest;
        end
    endgenerate

`ifdef CYCLOTOME_ASSERTIONS
    localparam MOST = HELD / UNIT;

    always @(posedge clk) if (!rst)
        assert (fill <= MOST[SIZE-1:0]);  // no bit is lost
`endif

endmodule
