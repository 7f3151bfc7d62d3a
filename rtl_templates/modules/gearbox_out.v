// Joins beats of bits, and gives them on a bus that is no wider. Amounts are counted in units of UNIT
// bits. Each frame starts on a new beat of the bus, and zeros follow its end.
//
// Latency: none. The input waits on the clocks on which enough is held to fill the bus.
module cyclotome_gearbox_out #(
    parameter PLANES = 1,   // streams of bits that move alike, such as data and its errors
    parameter BUS    = 8,
    parameter WIDEST = 10,  // the most bits of a beat in
    parameter UNIT   = 2,
    parameter SIZE   = 4,   // the width of an amount
    parameter TAG    = 1
) (
    input  wire                     clk,
    input  wire                     rst,

    input  wire                     in_valid,
    output wire                     in_ready,
    input  wire                     in_last,
    input  wire [PLANES*WIDEST-1:0] in_bits,   // the earliest lowest, and zeros above those that count
    input  wire [SIZE-1:0]          given,     // the units of it that count
    input  wire [TAG-1:0]           in_tag,

    output wire                     out_valid,
    input  wire                     out_ready,
    output wire                     out_last,
    output wire [PLANES*BUS-1:0]    out_bits,
    output wire [SIZE-1:0]          total,     // the units that there are for this beat
    output wire [TAG-1:0]           out_tag
);

    localparam FULL = BUS / UNIT;

    reg [SIZE-1:0] fill;  // the units that are held over for the next beat
    reg ended;  // they end their frame
    reg [TAG-1:0] held_tag;

    wire taking = !ended && fill < FULL[SIZE-1:0];
    wire ending = ended || (taking && in_last);
    wire step = out_valid && out_ready;
    wire emptied = rst || (step && out_last);

    assign total = taking ? fill + given : fill;
    assign in_ready = taking && out_ready;
    assign out_valid = in_valid || !taking;
    assign out_last = ending && total <= FULL[SIZE-1:0];
    assign out_tag = taking ? in_tag : held_tag;

    always @(posedge clk) begin
        if (emptied) begin
            fill <= {SIZE{1'b0}};
            ended <= 1'b0;
        end else if (step) begin
            fill <= total - FULL[SIZE-1:0];
            ended <= ending;
        end

        if (taking)
            held_tag <= in_tag;
    end

    genvar plane;

    generate
        for (plane = 0; plane < PLANES; plane = plane + 1) begin : g_plane
            reg [WIDEST-1:0] held;

            wire [WIDEST+BUS-1:0] arriving = {{BUS{1'b0}}, in_bits[plane*WIDEST +: WIDEST]};
            wire [WIDEST+BUS-1:0] joined = {{BUS{1'b0}}, held} | (taking ? arriving << fill*UNIT : {(WIDEST+BUS){1'b0}});

            assign out_bits[plane*BUS +: BUS] = joined[BUS-1:0];

            always @(posedge clk)
                if (emptied)
                    held <= {WIDEST{1'b0}};
                else if (step)
                    held <= joined[BUS +: WIDEST];
        end
    endgenerate

`ifdef CYCLOTOME_ASSERTIONS
    always @(posedge clk) if (!rst)
        assert (!out_valid || out_last || total >= FULL[SIZE-1:0]);  // only a frame's last beat has a hole
`endif

endmodule
