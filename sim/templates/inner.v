    // Signals inside the core, which Yosys connects when it flattens.
{%- for (path, bits) in signals.widths %}
    (* hierconn *) wire [{{ bits - 1 }}:0] \u_{{ s }}.{{ path }} ;
    wire [{{ bits - 1 }}:0] {{ signals::local(path) }} = \u_{{ s }}.{{ path }} ;
{%- endfor %}
{%- for (width, lfsr) in signals.lfsrs %}

    // The state of the {{ width }}-bit LFSR after `steps` steps, by a jump for each bit of that number.
    function [{{ width - 1 }}:0] state{{ width }}(input [W-1:0] steps);
        reg [{{ width - 1 }}:0] x;
        begin
            x = ~{{ width }}'d0;
{%- for jump in signals::jumps(lfsr) %}
            if (steps[{{ loop.index0 }}]) x = { {%- for mask in jump %}^(x & {{ width }}'d{{ mask }}){% if !loop.last %}, {% endif %}{% endfor -%} };
{%- endfor %}
            state{{ width }} = ~x;
        end
    endfunction
{%- endfor %}

    function [W-1:0] next(input [W-1:0] count, input step, input [W-1:0] period);
        next = !step ? count : count + 1'b1 == period ? {W{1'b0}} : count + 1'b1;
    endfunction
