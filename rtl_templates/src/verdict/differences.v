{%- let half = bits.div_ceil(2) -%}
// Each bit of `differences` is one four-input LUT.
wire [{{ bits - 1 }}:0] unexplained = {{ found }} ^ {{ expected }};
assign differences = unexplained[{{ half - 1 }}:0] | unexplained[{{ bits - 1 }}:{{ bits - half }}];
