// A row leaves `work` at the bottom, spends a clock in the multipliers, and enters again at the top.
// Cell 0 goes to `lowest`, and the zero in its place is what the top cell takes from above.
reg [(ROWS-1)*ROW-1:0] work;
reg [ROW-1:0] passing, saving;
reg [1:0] leading;  // the first row is in the multipliers, and then comes out
{%- if first %}
assign above = in_work | work[M +: ROW];
wire [ROW-1:0] work_row = out_work, saved_row = saving;
{%- else %}
reg entering;
wire [ROW-1:0] above = work[M +: ROW];
wire [ROW-1:0] work_row = entering ? in_work : out_work;
wire [ROW-1:0] saved_row = entering ? in_saved : saving;
{%- endif %}
wire unused_cell = &work[M-1:0];

assign out_work = passing ^ products;
assign out_saved = saving;

always @(posedge clk){{ if_enabled }} begin
    leading <= {leading[0], start || row[ROWS-1]};
    passing <= above;
{%- if first %}
    saving <= swap ? above : loading ? {ROW{1'b0}} : saved;
{%- else %}
    saving <= swap ? above : saved;
    entering <= loading;
{%- endif %}

    work <= {work_row, work[(ROWS-1)*ROW-1:ROW]};
    if (leading[1]) begin
        lowest <= work_row[M-1:0];
        work[(ROWS-2)*ROW +: M] <= {M{1'b0}};
    end
{%- if first %}

    // What is left of the last frame makes way for the syndromes.
    if (start || (loading && !row[ROWS-1]))
        work[M +: ROW] <= {ROW{1'b0}};
{%- endif %}
end
