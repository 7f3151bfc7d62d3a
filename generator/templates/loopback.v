{%- let b = symbol_bits.clone() %}
{%- let w = data_bits.clone() %}
// A self-test that can be synthesised: pseudo-random messages pass through the encoder, an error
// injector and the decoder, and are compared with {% if errors %}the places of the errors{% else %}a second copy of the same sequence{% endif %}.
// Frames carry 0 to {{ t }} errors in turn, in a burst that moves along the frame.
module {{ name }}_loopback (
    input wire clk,
    input wire rst,
    input wire overload,  // injects one error too many, which must be noticed
    output reg wrong,  // stays set once a frame has come out wrong
    output reg [23:0] frames  // that have come out
);

    localparam LANES = {{ lanes }}, N = {{ n }}, K = {{ k }}, T = {{ t }};
    localparam STRIDE = {{ stride }};  // from one error to the next
    localparam COMPARED = {{ compared }};  // lanes of a frame; of the rest only the verdict is checked

    function [30:0] advance(input [30:0] x);
        advance = {x[29:0], x[30] ^ x[27]};
    endfunction

    // The lowest bit of a lane in a port that holds `size` lanes.
    function integer place(input integer number, input integer size);
        place = ({% if msb_first %}size - 1 - number{% else %}number < size ? number : 0{% endif %}) * {{ b }};
    endfunction

    wire message_ready, coded_valid, coded_ready, coded_last, decoded_valid, decoded_last;
    reg [{{ message_bits - 1 }}:0] message;
    wire [{{ w - 1 }}:0] coded;
    reg [{{ w - 1 }}:0] received;
    wire [{{ decoded_bits - 1 }}:0] decoded;
    wire [{{ user_bits - 1 }}:0] verdict;
{%- for (signal, bits) in spares %}
    wire [{{ bits - 1 }}:0] {{ signal }};
{%- endfor %}

{{ encoder }}

{{ decoder }}
{%- if !clocked %}

    assign {message_ready, coded_valid, coded_ready, coded_last, decoded_valid, decoded_last} = 6'b111111;
{%- endif %}

    // Each of the three stages knows the index of its lane 0 within the frame.
    reg [30:0] source, reference;
    integer injected, burst_start, burst_length, checked, expected_count, {% if errors %}expected_start, {% endif %}{{ cyclotome_rtl_templates::Loop::new("lane", message_lanes).variables() }};
    reg differs;

    always @* begin
        message = {{ message_bits }}'d0;
{%- if random_bits > 0 %}
        {{ cyclotome_rtl_templates::Loop::new("lane", message_lanes) }}
            message[place(lane, {{ message_lanes }}) +: {{ random_bits }}] = source[lane % 16 +: {{ random_bits }}];
{%- endif %}
    end

    integer {{ cyclotome_rtl_templates::Loop::new("hit", lanes).variables() }};

    always @* begin
        received = coded;
        {{ cyclotome_rtl_templates::Loop::new("hit", lanes) }}
            if (injected + hit >= burst_start && injected + hit < burst_start + STRIDE*(overload ? T + 1 : burst_length)
                    && (injected + hit - burst_start) % STRIDE == 0)
                received[place(hit, LANES) +: {{ b }}] = coded[place(hit, LANES) +: {{ b }}] {% if let Some(flip) = flip %}^ (8'd1 << {{ flip }}){% else if random_bits < b %}== {{ b }}'d0 ? {{ b }}'d1 : {{ b }}'d0{% else %}^ (source[30 -: {{ b }}] | {{ b }}'d1){% endif %};
    end

    integer {{ cyclotome_rtl_templates::Loop::new("index", decoded_lanes).variables() }};

    always @* begin
        differs = decoded_last && verdict != {expected_count[{{ user_bits - 2 }}:0], 1'b0};
        {{ cyclotome_rtl_templates::Loop::new("index", decoded_lanes) }}
{%- if errors %}
            if (checked + index < COMPARED && (decoded[place(index, {{ decoded_lanes }}) +: {{ b }}] != {{ b }}'d0)
                    != (checked + index >= expected_start && checked + index < expected_start + expected_count))
{%- else %}
            if (checked + index < COMPARED && decoded[place(index, {{ decoded_lanes }}) +: {{ b }}] != {% if random_bits == 0 %}{{ b }}'d0{% else if random_bits < b %}{ {{- b - random_bits }}'d0, reference[index % 16 +: {{ random_bits }}]}{% else %}reference[index % 16 +: {{ b }}]{% endif %})
{%- endif %}
                differs = 1'b1;
    end

    always @(posedge clk) begin
        if (message_ready)
            source <= advance(source);

        if (coded_valid && coded_ready) begin
            injected <= coded_last ? 0 : injected + LANES;
            if (coded_last) begin
                burst_length <= burst_length == T ? 0 : burst_length + 1;
                burst_start <= burst_start + STRIDE*T + 1 >= N ? 0 : burst_start + 1;
            end
        end

        if (decoded_valid) begin
            wrong <= wrong || differs;
            checked <= decoded_last ? 0 : checked + LANES;
            if (checked < K)
                reference <= advance(reference);
            if (decoded_last) begin
                expected_count <= expected_count == T ? 0 : expected_count + 1;
{%- if errors %}
                expected_start <= expected_start + T + 1 >= N ? 0 : expected_start + 1;
{%- endif %}
                frames <= frames + 24'd1;
            end
        end

        if (rst) begin
            source <= 31'h2545f491;
            reference <= 31'h2545f491;
            injected <= 0;
            burst_start <= 0;
            burst_length <= 0;
            checked <= 0;
            expected_count <= 0;
{%- if errors %}
            expected_start <= 0;
{%- endif %}
            wrong <= 1'b0;
            frames <= 24'd0;
        end
    end

endmodule
