    // The frame on the input. Its key, which is its mode or its length, says how many beats it has.
    localparam K = {{ varying.key_bits }};
    localparam [W-1:0] LANES = {{ varying.lanes }}, LEAST = {{ varying.least }};
{%- if varying.modes.is_empty() %}

    function [W-1:0] symbols_of(input [K-1:0] key);
        symbols_of = key;
    endfunction

    function [W-1:0] kept_of(input [K-1:0] key);
        kept_of = key - {{ varying.dropped }};
    endfunction
{%- else %}
{%- for (name, column) in varying.columns() %}

    function [W-1:0] {{ name }}_of(input [K-1:0] key);
        case (key)
{%- for value in column %}
            {% if loop.last %}default{% else %}{{ loop.index0 }}{% endif %}: {{ name }}_of = {{ value }};
{%- endfor %}
        endcase
    endfunction
{%- endfor %}
{%- endif %}

    // Whether the beat with this index has the last of so many symbols.
    function ends(input [W-1:0] beat, input [W-1:0] symbols);
        ends = beat * LANES < symbols && symbols <= beat * LANES + LANES;
    endfunction

    reg [W-1:0] in_index;
    wire framer_step = {{ varying.step }};
{%- if let Some(lengths) = varying.lengths %}
    reg over;
    reg [W-1:0] got;
    wire [W-1:0] before = in_index * LANES, total = over ? got : before + {{ lengths.count }};
    wire frame_in = framer_step && (over || {{ lengths.ending }}) && in_index + 1'b1 >= LEAST && before + LANES >= total + {{ varying.added }};
    wire [K-1:0] in_key = total > {{ varying.checks }} ? total : {{ varying.checks + 1 }};

    always @(posedge clk) begin
        over <= !rst && !frame_in && (over || (framer_step && {{ lengths.ending }}));
        if (framer_step)
            got <= total;
    end

    wire framer_sound = {{ varying.counter(0) }} && in_index < BEATS && {{ lengths.padding }} == over && (over
        ? {{ lengths.received }} == got && got != 0 && got <= before && got <= {{ varying.longest }} && (in_index < LEAST || before < got + {{ varying.added }})
        : before < {{ varying.longest }});
{%- else %}
    reg [K-1:0] held_key;
    wire [K-1:0] in_key = in_index == 0 ? {{ varying.mode }} : held_key;
    wire frame_in = framer_step && (ends(in_index, symbols_of(in_key)) || cut_short);

    always @(posedge clk)
        if (framer_step)
            held_key <= in_key;

    wire framer_sound = {{ varying.counter(0) }} && in_index <= BEATS && in_index * LANES < symbols_of(in_key)
        {%- if let Some(held) = varying.held %} && (in_index == 0 || {{ held }} == held_key){% endif %};
{%- endif %}

    always @(posedge clk)
        in_index <= rst || frame_in ? {W{1'b0}} : in_index + framer_step;
