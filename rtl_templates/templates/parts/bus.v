{%- if digits.p != 2 %}
{%- let w = digits.bits.clone() %}
{%- let b = symbol_bits.clone() %}
{%- let s = self.element_bits() %}
{{- digits }}

    // On the ports a symbol is an integer below {{ self.q() }}; inside it is {{ degree }} base-{{ digits.p }} digit{% if degree > 1 %}s{% endif %} of {{ w }} bits.
    function [{{ self.elements() - 1 }}:0] to_digits(input [{{ self.bits() - 1 }}:0] x);
        integer i, j;
        reg [{{ b - 1 }}:0] rest;
        begin
            to_digits = {{ self.elements() }}'d0;
            for (i = 0; i < {{ lanes }}; i = i + 1) begin
                rest = x[i*{{ b }} +: {{ b }}];
{%- for (offset, place) in self.places().into_iter().rev() %}
                for (j = 1; j < {{ digits.p }}; j = j + 1)
                    if (rest >= {{ b }}'d{{ place }}) begin
                        rest = rest - {{ b }}'d{{ place }};
                        to_digits[i*{{ s }} + {{ offset }} +: {{ w }}] = j[{{ w - 1 }}:0];
                    end
{%- endfor %}
            end
        end
    endfunction

    function [{{ self.bits() - 1 }}:0] to_symbols(input [{{ self.elements() - 1 }}:0] x);
        integer i;
        for (i = 0; i < {{ lanes }}; i = i + 1)
            to_symbols[i*{{ b }} +: {{ b }}] =
{%- for (offset, place) in self.places() %}{% if !loop.first %} +{% endif %} {{ b }}'d{{ place }} * x[i*{{ s }} + {{ offset }} +: {{ w }}]{% endfor %};
    endfunction

    function outside_field(input [{{ self.bits() - 1 }}:0] x);
        integer i;
        begin
            outside_field = 1'b0;
            for (i = 0; i < {{ lanes }}; i = i + 1)
                outside_field = outside_field || x[i*{{ b }} +: {{ b }}] >= {{ b }}'d{{ self.q() }};
        end
    endfunction

    function [{{ self.elements() - 1 }}:0] subtract(input [{{ self.elements() - 1 }}:0] x, input [{{ self.elements() - 1 }}:0] y);
        integer i;
        for (i = 0; i < {{ self.elements() }}; i = i + {{ w }})
            subtract[i +: {{ w }}] = digit_sub(x[i +: {{ w }}], y[i +: {{ w }}]);
    endfunction

    // A symbol without an error leaves as it came, even if it is outside the field.
    function [{{ self.bits() - 1 }}:0] correct(input [{{ self.bits() - 1 }}:0] x, input [{{ self.elements() - 1 }}:0] y);
        integer i;
        begin
            correct = to_symbols(subtract(to_digits(x), y));
            for (i = 0; i < {{ lanes }}; i = i + 1)
                if (y[i*{{ s }} +: {{ s }}] == {{ s }}'d0)
                    correct[i*{{ b }} +: {{ b }}] = x[i*{{ b }} +: {{ b }}];
        end
    endfunction
{%- endif %}
