// Bit y of each of the factors in x.
function [COUNT-1:0] column(input [COUNT*M-1:0] x, input [{{ bits - 1 }}:0] y);
    integer i;
    reg [M-1:0] factor;
    for (i = 0; i < COUNT; i = i + 1) begin
        factor = x[i*M +: M];
        column[i] = factor[y];
    end
endfunction

reg [{{ bits - 1 }}:0] place;
reg [COUNT-1:0] digits;

always @(posedge clk){{ if_enabled }} begin
    place <= (start || busy) && place != {{ bits }}'d0 ? place - {{ bits }}'d1 : {{ bits }}'d{{ top }};

    case (mode)
{%- for (modes, factors) in rows %}
        {{ modes }}: digits <= column({{ factors }}, place);
{%- endfor %}
    endcase
end
