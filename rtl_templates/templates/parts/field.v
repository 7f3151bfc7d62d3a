{%- let w = digits.bits.clone() %}
{%- let m = self.bits() %}

    // {{ title }}. Multiplication by x is linear, and this is its matrix, one row a line.
    function [{{ m * degree - 1 }}:0] {{ prefix }}_matrix(input [{{ m - 1 }}:0] x);
        begin
{%- for row in rows %}
            {{ prefix }}_matrix[{{ loop.index0 * m }} +: {{ m }}] = {{ row }};
{%- endfor %}
        end
    endfunction
{%- if apply %}

    function [{{ m - 1 }}:0] {{ prefix }}_apply(input [{{ m * degree - 1 }}:0] x, input [{{ m - 1 }}:0] y);
{%- if digits.p == 2 %}
        integer i;
        for (i = 0; i < {{ m }}; i = i + 1)
            {{ prefix }}_apply[i] = ^(x[i*{{ m }} +: {{ m }}] & y);
{%- else %}
        integer i, j;
        begin
            {{ prefix }}_apply = {{ m }}'d0;
            for (i = 0; i < {{ m }}; i = i + {{ w }})
                for (j = 0; j < {{ m }}; j = j + {{ w }})
                    {{ prefix }}_apply[i +: {{ w }}] = digit_add({{ prefix }}_apply[i +: {{ w }}], digit_mul(x[i*{{ degree }} + j +: {{ w }}], y[j +: {{ w }}]));
        end
{%- endif %}
    endfunction
{%- endif %}
{%- if mul %}

    function [{{ m - 1 }}:0] {{ prefix }}_mul(input [{{ m - 1 }}:0] x, input [{{ m - 1 }}:0] y);
        {{ prefix }}_mul = {{ prefix }}_apply({{ prefix }}_matrix(x), y);
    endfunction
{%- endif %}
{%- if sub %}

    function [{{ m - 1 }}:0] {{ prefix }}_sub(input [{{ m - 1 }}:0] x, input [{{ m - 1 }}:0] y);
{%- if digits.p == 2 %}
        {{ prefix }}_sub = x ^ y;
{%- else %}
        integer i;
        for (i = 0; i < {{ m }}; i = i + {{ w }})
            {{ prefix }}_sub[i +: {{ w }}] = digit_sub(x[i +: {{ w }}], y[i +: {{ w }}]);
{%- endif %}
    endfunction
{%- endif %}
