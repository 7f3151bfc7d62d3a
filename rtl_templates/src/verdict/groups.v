// So many lanes are counted in groups of {{ size }} first.
reg [{{ count * bits - 1 }}:0] next_subtotals, subtotals;
reg grouped, grouped_last;
integer {{ lanes.variables() }};

always @* begin
    next_subtotals = {{ count * bits }}'d0;
    {{ lanes }}
        next_subtotals[lane / {{ size }} * {{ bits }} +: {{ bits }}] = next_subtotals[lane / {{ size }} * {{ bits }} +: {{ bits }}] + {{ flag }};
end

always @(posedge clk) begin
    subtotals <= next_subtotals;
    grouped <= valid && !rst;
    grouped_last <= last && !rst;
end
