// The storage of a RAM, with the attributes that make each tool infer the right kind. `ram_style` is
// for Vivado and Yosys, `ramstyle` for Quartus, and `syn_ramstyle` for Synplify and LSE.
//
// With REGISTERED, what is read from a place on the clock on which it is written must not be used.
// So no tool need add bypass logic.
module cyclotome_ram_bank #(
    parameter WIDTH      = 8,
    parameter ADDRESS    = 4,
    parameter REGISTERED = 1,  // 1: the data comes on the clock after `read`. 0: it follows the address
    parameter BLOCK      = 0,  // with REGISTERED: 1 asks for block RAM
    parameter SETTLED    = 0   // without: 1 promises that no word is used on the clock after its write
) (
    input  wire               clk,
    input  wire               enable,  // nothing changes while it is low

    input  wire               write,
    input  wire [ADDRESS-1:0] write_address,
    input  wire [WIDTH-1:0]   write_data,

    input  wire               read,
    input  wire [ADDRESS-1:0] read_address,
    output wire [WIDTH-1:0]   read_data
);

    localparam LAST = (1 << ADDRESS) - 1;

    generate
        if (REGISTERED != 0 && BLOCK != 0) begin : g_block
            (* ram_style = "block", no_rw_check, ramstyle = "no_rw_check", syn_ramstyle = "no_rw_check" *)
            reg [WIDTH-1:0] words [0:LAST];
            reg [WIDTH-1:0] fetched;

            always @(posedge clk) if (enable) begin
                if (write)
                    words[write_address] <= write_data;
                if (read)
                    fetched <= words[read_address];
            end

            assign read_data = fetched;
        end else if (REGISTERED != 0) begin : g_small
            (* ram_style = "auto", no_rw_check, ramstyle = "no_rw_check", syn_ramstyle = "no_rw_check" *)
            reg [WIDTH-1:0] words [0:LAST];
            reg [WIDTH-1:0] fetched;

            always @(posedge clk) if (enable) begin
                if (write)
                    words[write_address] <= write_data;
                if (read)
                    fetched <= words[read_address];
            end

            assign read_data = fetched;
        end else if (SETTLED != 0) begin : g_settled
            (* ram_style = "auto", ramstyle = "MLAB, no_rw_check" *)
            reg [WIDTH-1:0] words [0:LAST];
            wire unused_read = read;

            always @(posedge clk) if (enable)
                if (write)
                    words[write_address] <= write_data;

            assign read_data = words[read_address];
        end else begin : g_immediate
            // With no_rw_check, an MLAB may still give the old word on the clock after a write.
            (* ram_style = "auto", ramstyle = "MLAB" *)
            reg [WIDTH-1:0] words [0:LAST];
            wire unused_read = read;

            always @(posedge clk) if (enable)
                if (write)
                    words[write_address] <= write_data;

            assign read_data = words[read_address];
        end
    endgenerate

endmodule
