// The remainder from which every frame starts.
localparam [{{ checks - 1 }}:0] START = {{ start }};
reg first;

always @(posedge clk){{ if_enabled }}
    if (rst)
        first <= 1'b1;
    else if (step)
        first <= beat_last;

wire [{{ checks - 1 }}:0] current = first ? START : next;
