reg [{{ bits - 1 }}:0] next_polynomials;
reg [{{ tag_bits - 1 }}:0] next_tag;
integer index;

always @* begin
    next_polynomials = {{ bits }}'d0;
    next_tag = {{ tag_bits }}'d0;
    for (index = 0; index < {{ members }}; index = index + 1) begin
        next_polynomials = next_polynomials | (all_polynomials[index*{{ bits }} +: {{ bits }}] & { {{- bits }}{finished[index]}});
        next_tag = next_tag | (all_tags[index*{{ tag_bits }} +: {{ tag_bits }}] & { {{- tag_bits }}{finished[index]}});
    end
end

always @(posedge clk){{ if_enabled }} begin
    polynomials <= next_polynomials;
    tag <= next_tag;
end
