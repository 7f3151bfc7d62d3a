{%- let d = lengths.degree_bits.clone() %}
{%- let k = lengths.spare_bits.clone() -%}
// The bookkeeping happens with the first row, the decisions with the last.
wire erasure_next = {{ erasing }};

always @(posedge clk){{ if_enabled }} begin
    if (loading) begin
        spare_syndromes <= {{ k }}'d0;
        degree <= {{ d }}'d0;
    end else if (row[0] && erasing) begin
        degree <= degree + {{ d }}'d1;
    end else if (row[0]) begin
        spare_syndromes <= {{ lengths.next_spare }};
        if (swap)
            degree <= degree + spare_syndromes[{{ d - 1 }}:0] + {{ d }}'d1;
    end

    if (row[0])
        factors <= loading ? factor_seeds : factors >> M;

    if (row[ROWS-1]) begin
        discrepancy <= gf_matrix(erasure_next ? factors[M-1:0] : lowest);
        erasing <= erasure_next;
        swap <= !erasure_next && lowest != {M{1'b0}} && !spare_syndromes[{{ k - 1 }}];
    end

    if (loading)
        pivot <= gf_matrix({{ one }});
    else if (row[ROWS-1] && swap)
        pivot <= discrepancy;
end
