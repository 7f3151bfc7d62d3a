{%- let d = lengths.degree_bits.clone() %}
{%- let k = lengths.spare_bits.clone() -%}
wire swap = !erasing && discrepancy != {M{1'b0}} && !spare_syndromes[{{ k - 1 }}];

wire [{{ k - 1 }}:0] spare_syndromes_next = erasing ? spare_syndromes : {{ lengths.next_spare }};
wire [{{ d - 1 }}:0] degree_next = erasing ? degree + {{ d }}'d1
    : swap ? degree + spare_syndromes[{{ d - 1 }}:0] + {{ d }}'d1 : degree;
wire [M-1:0] pivot_next = swap ? discrepancy : pivot;
wire [LANES*M-1:0] saved_next = erasing ? product : swap ? above : saved;
