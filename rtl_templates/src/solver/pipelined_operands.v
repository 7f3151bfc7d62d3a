// The cells. A row leaves `work` at the bottom, spends a step in the multipliers, and enters again at
// the top. Cell 0 goes to `lowest`, and the zero in its place is what the top cell takes from above.
reg [(ROWS-1)*ROW-1:0] work;
reg [M-1:0] lowest;
reg swap;

wire [ROW-1:0] above = work[M +: ROW];
wire [ROW-1:0] saved;
