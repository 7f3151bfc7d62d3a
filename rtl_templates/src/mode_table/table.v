function [{{ bits - 1 }}:0] {{ name }}_of(input [{{ mode_bits - 1 }}:0] x);
    case (x)
{%- for (modes, value) in rows %}
        {{ modes }}: {{ name }}_of = {{ value }};
{%- endfor %}
    endcase
endfunction
