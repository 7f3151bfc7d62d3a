// The bookkeeping happens with the first row, the decision with the last.
always @(posedge clk){{ if_enabled }} begin
    if (loading)
        spare_syndromes <= {{ first_spare }};
    else if ({{ first }})
        spare_syndromes <= swap ? {{ turned }}spare_syndromes : spare_syndromes + {{ bits }}'d1;

    if (pass_ends)
        swap <= lowest != {M{1'b0}} && !spare_syndromes[{{ bits - 1 }}];
end
