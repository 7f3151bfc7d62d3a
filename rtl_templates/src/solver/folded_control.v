{%- let d = lengths.degree_bits.clone() %}
{%- let k = lengths.spare_bits.clone() -%}
// The bookkeeping happens with the first row, the decisions with the last.
always @(posedge clk){{ if_enabled }} begin
    if (loading) begin
        spare_syndromes <= {{ first_spare }};
        degree <= {{ d }}'d0;
    end else if (row[0]) begin
        spare_syndromes <= {{ lengths.next_spare }};
        if (swap)
            degree <= degree + spare_syndromes[{{ d - 1 }}:0] + {{ d }}'d1;
    end

    if (row[ROWS-1]) begin
        discrepancy <= gf_matrix(lowest);
        swap <= lowest != {M{1'b0}} && !spare_syndromes[{{ k - 1 }}];
    end

    if (loading)
        pivot <= gf_matrix({{ one }});
    else if (row[ROWS-1] && swap)
        pivot <= discrepancy;
end
