// The decision comes two clocks before the pass that it is for.
reg [M-1:0] lowest, pivot;
reg [{{ bits - 1 }}:0] spare_syndromes;
reg swapping, swap;
wire deciding = row[ROWS-2];
wire grows = lowest != {M{1'b0}} && !spare_syndromes[{{ bits - 1 }}];

assign out_pivot = grows ? lowest : pivot;
assign out_spare = grows ? ~spare_syndromes : spare_syndromes + {{ bits }}'d1;

always @(posedge clk){{ if_enabled }} begin
    if (take || deciding) begin
        pivot <= take ? in_pivot : out_pivot;
        spare_syndromes <= take ? in_spare : out_spare;
    end

    swapping <= grows;
{%- if first %}
    if (start || row[ROWS-1])
        swap <= start ? in_swap : swapping;
{%- else %}
    if (row[ROWS-1])
        swap <= swapping;
{%- endif %}
end
