// One block RAM of a Lattice ECP5, with its own output register, which Yosys cannot infer. Apart from
// that register it is wired as Yosys wires the same memory. It has not been run on a board.
//
// Where SYNTHESIS is not defined, as in simulators, a plain twin stands in for the primitive.
//
// Latency: 2 clocks with `read`. A word must not be read on the clock on which it is written.
module cyclotome_ecp5_block #(
    parameter           WIDTH    = 18,  // 36, 18, 9, 4, 2 or 1
    parameter           ADDRESS  = 10,  // for those: 9, 10, 11, 12, 13 or 14
    parameter [18431:0] CONTENTS = 0    // at first, word 0 lowest. Only for a WIDTH of 9 or more
) (
    input  wire               clk,

    input  wire               write,
    input  wire [ADDRESS-1:0] write_address,
    input  wire [WIDTH-1:0]   write_data,

    input  wire               read,
    input  wire [ADDRESS-1:0] read_address,
    output wire [WIDTH-1:0]   read_data
);

`ifdef SYNTHESIS
    // Each parameter of the contents has 16 words of 18 bits, each in a field of 20.
    function [319:0] line(input integer number);
        integer i;
        for (i = 0; i < 16; i = i + 1)
            line[i*20 +: 20] = {2'b00, CONTENTS[(number*16 + i)*18 +: 18]};
    endfunction

    // Port A writes and port B reads. At 36 bits each uses the data pins of both. From 18 bits on,
    // the lowest address pins of port A enable its bytes.
    wire [ADDRESS+13:0] a_shifted = {write_address, 14'd0}, b_shifted = {read_address, 14'd0};
    wire [3:0] enables = WIDTH == 36 ? {4{write}} : WIDTH == 18 ? {2'b00, {2{write}}} : 4'd0;
    wire [13:0] a = a_shifted[ADDRESS +: 14] | {10'd0, enables}, b = b_shifted[ADDRESS +: 14];
    wire [WIDTH+35:0] d = {36'd0, write_data};
    wire [35:0] q;

    assign read_data = q[(WIDTH == 36 ? 0 : 18) +: WIDTH];

    DP16KD #(
        .INITVAL_00(line(0)), .INITVAL_01(line(1)), .INITVAL_02(line(2)), .INITVAL_03(line(3)),
        .INITVAL_04(line(4)), .INITVAL_05(line(5)), .INITVAL_06(line(6)), .INITVAL_07(line(7)),
        .INITVAL_08(line(8)), .INITVAL_09(line(9)), .INITVAL_0A(line(10)), .INITVAL_0B(line(11)),
        .INITVAL_0C(line(12)), .INITVAL_0D(line(13)), .INITVAL_0E(line(14)), .INITVAL_0F(line(15)),
        .INITVAL_10(line(16)), .INITVAL_11(line(17)), .INITVAL_12(line(18)), .INITVAL_13(line(19)),
        .INITVAL_14(line(20)), .INITVAL_15(line(21)), .INITVAL_16(line(22)), .INITVAL_17(line(23)),
        .INITVAL_18(line(24)), .INITVAL_19(line(25)), .INITVAL_1A(line(26)), .INITVAL_1B(line(27)),
        .INITVAL_1C(line(28)), .INITVAL_1D(line(29)), .INITVAL_1E(line(30)), .INITVAL_1F(line(31)),
        .INITVAL_20(line(32)), .INITVAL_21(line(33)), .INITVAL_22(line(34)), .INITVAL_23(line(35)),
        .INITVAL_24(line(36)), .INITVAL_25(line(37)), .INITVAL_26(line(38)), .INITVAL_27(line(39)),
        .INITVAL_28(line(40)), .INITVAL_29(line(41)), .INITVAL_2A(line(42)), .INITVAL_2B(line(43)),
        .INITVAL_2C(line(44)), .INITVAL_2D(line(45)), .INITVAL_2E(line(46)), .INITVAL_2F(line(47)),
        .INITVAL_30(line(48)), .INITVAL_31(line(49)), .INITVAL_32(line(50)), .INITVAL_33(line(51)),
        .INITVAL_34(line(52)), .INITVAL_35(line(53)), .INITVAL_36(line(54)), .INITVAL_37(line(55)),
        .INITVAL_38(line(56)), .INITVAL_39(line(57)), .INITVAL_3A(line(58)), .INITVAL_3B(line(59)),
        .INITVAL_3C(line(60)), .INITVAL_3D(line(61)), .INITVAL_3E(line(62)), .INITVAL_3F(line(63)),
        .DATA_WIDTH_A(WIDTH), .DATA_WIDTH_B(WIDTH), .REGMODE_A("OUTREG"), .REGMODE_B("OUTREG"),
        .WRITEMODE_A(WIDTH == 36 ? "NORMAL" : "READBEFOREWRITE"),
        .WRITEMODE_B(WIDTH == 36 ? "NORMAL" : "READBEFOREWRITE"),
        .RESETMODE("ASYNC"), .ASYNC_RESET_RELEASE("ASYNC"), .GSR("DISABLED"),
        .CSDECODE_A("0b000"), .CSDECODE_B("0b000"), .CLKAMUX("CLKA"), .CLKBMUX("CLKB")
    ) u_block (
        .ADA0(a[0]), .ADA1(a[1]), .ADA2(a[2]), .ADA3(a[3]), .ADA4(a[4]), .ADA5(a[5]),
        .ADA6(a[6]), .ADA7(a[7]), .ADA8(a[8]), .ADA9(a[9]), .ADA10(a[10]), .ADA11(a[11]),
        .ADA12(a[12]), .ADA13(a[13]),
        .ADB0(b[0]), .ADB1(b[1]), .ADB2(b[2]), .ADB3(b[3]), .ADB4(b[4]), .ADB5(b[5]),
        .ADB6(b[6]), .ADB7(b[7]), .ADB8(b[8]), .ADB9(b[9]), .ADB10(b[10]), .ADB11(b[11]),
        .ADB12(b[12]), .ADB13(b[13]),
        .DIA0(d[0]), .DIA1(d[1]), .DIA2(d[2]), .DIA3(d[3]), .DIA4(d[4]), .DIA5(d[5]),
        .DIA6(d[6]), .DIA7(d[7]), .DIA8(d[8]), .DIA9(d[9]), .DIA10(d[10]), .DIA11(d[11]),
        .DIA12(d[12]), .DIA13(d[13]), .DIA14(d[14]), .DIA15(d[15]), .DIA16(d[16]), .DIA17(d[17]),
        .DIB0(d[18]), .DIB1(d[19]), .DIB2(d[20]), .DIB3(d[21]), .DIB4(d[22]), .DIB5(d[23]),
        .DIB6(d[24]), .DIB7(d[25]), .DIB8(d[26]), .DIB9(d[27]), .DIB10(d[28]), .DIB11(d[29]),
        .DIB12(d[30]), .DIB13(d[31]), .DIB14(d[32]), .DIB15(d[33]), .DIB16(d[34]), .DIB17(d[35]),
        .DOA0(q[0]), .DOA1(q[1]), .DOA2(q[2]), .DOA3(q[3]), .DOA4(q[4]), .DOA5(q[5]),
        .DOA6(q[6]), .DOA7(q[7]), .DOA8(q[8]), .DOA9(q[9]), .DOA10(q[10]), .DOA11(q[11]),
        .DOA12(q[12]), .DOA13(q[13]), .DOA14(q[14]), .DOA15(q[15]), .DOA16(q[16]), .DOA17(q[17]),
        .DOB0(q[18]), .DOB1(q[19]), .DOB2(q[20]), .DOB3(q[21]), .DOB4(q[22]), .DOB5(q[23]),
        .DOB6(q[24]), .DOB7(q[25]), .DOB8(q[26]), .DOB9(q[27]), .DOB10(q[28]), .DOB11(q[29]),
        .DOB12(q[30]), .DOB13(q[31]), .DOB14(q[32]), .DOB15(q[33]), .DOB16(q[34]), .DOB17(q[35]),
        .CLKA(clk), .CEA(1'b1), .OCEA(read), .WEA(WIDTH == 36 || write), .RSTA(1'b0),
        .CLKB(clk), .CEB(read), .OCEB(read), .WEB(1'b0), .RSTB(1'b0),
        .CSA0(1'b0), .CSA1(1'b0), .CSA2(1'b0), .CSB0(1'b0), .CSB1(1'b0), .CSB2(1'b0)
    );
`else
    reg [WIDTH-1:0] words [0:(1 << ADDRESS) - 1];
    reg [WIDTH-1:0] fetched, staged;

    // A block with contents is a table, and is never written.
    wire [WIDTH-1:0] word = CONTENTS == 0 ? words[read_address] : CONTENTS[read_address*WIDTH +: WIDTH];

    always @(posedge clk) begin
        if (write)
            words[write_address] <= write_data;
        if (read) begin
            fetched <= word;
            staged <= fetched;
        end
    end

    assign read_data = staged;
`endif

endmodule
