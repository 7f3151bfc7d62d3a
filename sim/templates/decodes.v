{%- let b = symbol_bits.clone() %}
// One frame through the encoder and the decoder, from any power-up state. The message and the
// received symbols are free; `right` is 1 at clock {{ clocks }} unless a frame with at most {{ t }} errors came out wrong.
module {{ name }}_decodes (
    input wire clk,
    input wire [{{ data_bits - 1 }}:0] any_message,
    input wire [{{ data_bits - 1 }}:0] any_word,
    output wire right,
    output wire witness  // a frame with exactly {{ t }} errors was decoded
);

    localparam T = {{ t }}, BEATS = {{ coded.len() }}, OUT_BEATS = {{ decoded.len() }};

    reg started = 1'b0;
    wire rst = !started;
{%- for (core, _) in cores.iter() %}
{%- let s = core.side %}
    wire {{ s }}_in_valid, {{ s }}_in_ready, {{ s }}_out_valid, {{ s }}_out_ready;
    wire [{{ core.input.bits - 1 }}:0] {{ s }}_in;
    wire [{{ core.output.bits - 1 }}:0] {{ s }}_out;
{%- endfor %}
{%- for (_, instance) in cores %}

{{ instance }}
{%- endfor %}

    // For each beat, the bits that hold symbols of the frame.
{%- for (name, masks) in self.masks() %}
    wire [BEATS*{{ data_bits }}-1:0] {{ name }}_masks = { {{- masks -}} };
{%- endfor %}

    reg [15:0] offered, sent, checked, errors, more;
    reg [BEATS*{{ data_bits }}-1:0] codeword;
    reg legal, good, in_field;
    integer lane;

    // Only the data is free: there is no tlast, and nothing is erased.
    assign encoder_in = any_message[{{ message_bits - 1 }}:0];
    assign decoder_in = any_word;
    assign encoder_in_valid = started && offered < {{ message.len() }};
    assign encoder_out_ready = decoder_in_ready;
    assign decoder_in_valid = started && encoder_out_valid;
    assign decoder_out_ready = 1'b1;

    wire [{{ data_bits - 1 }}:0] taken = encoder_in_valid && encoder_in_ready ? any_message & message_masks >> offered*{{ data_bits }} : 0;
    wire [{{ data_bits - 1 }}:0] lanes = decoder_in_valid && decoder_in_ready ? coded_masks >> sent*{{ data_bits }} : 0;
    wire [{{ data_bits - 1 }}:0] coded = encoder_out[{{ data_bits - 1 }}:0];
    wire [{{ data_bits - 1 }}:0] differing = (any_word ^ coded) & lanes;
    wire [{{ data_bits - 1 }}:0] received = any_word & lanes;

    always @* begin
        more = errors;
        in_field = 1'b1;
        for (lane = 0; lane + {{ b }} <= {{ data_bits }}; lane = lane + {{ b }}) begin
            more = more + (differing[lane +: {{ b }}] != 0);
            in_field = in_field && taken[lane +: {{ b }}] < {{ q }} && received[lane +: {{ b }}] < {{ q }};
        end
    end

    // The decoder must give back the very message that went in, the codeword that was sent, or what differs from that.
    reg [BEATS*{{ data_bits }}-1:0] message, wrong;
    wire [BEATS*{{ data_bits }}-1:0] wrong_now = wrong | differing << sent*{{ data_bits }};
    wire [BEATS*{{ data_bits }}-1:0] message_now = message | taken << offered*{{ data_bits }};
    wire [BEATS*{{ data_bits }}-1:0] codeword_now = codeword | (coded & lanes) << sent*{{ data_bits }};
    wire [{{ data_bits - 1 }}:0] due = {{ due }} >> checked*{{ data_bits }};
    wire [{{ data_bits - 1 }}:0] due_lanes = decoded_masks >> checked*{{ data_bits }};
    wire [{{ user_bits - 1 }}:0] verdict = decoder_out[{{ user_offset }} +: {{ user_bits }}];

    always @(posedge clk) begin
        started <= 1'b1;
        offered <= offered + (encoder_in_valid && encoder_in_ready);
        sent <= sent + (decoder_in_valid && decoder_in_ready);
        message <= message_now;
        wrong <= wrong_now;
        codeword <= codeword_now;
        errors <= more;
        legal <= legal && in_field;
        if (decoder_out_valid) begin
            checked <= checked + 1;
            good <= good && decoder_out[{{ decoded_bits - 1 }}:0] == (due & due_lanes) && (checked + 1 < OUT_BEATS || verdict == 2*more);
        end
        if (rst) begin
            {offered, sent, checked, errors, message, wrong, codeword} <= 0;
            {legal, good} <= 2'b11;
        end
    end

    assign right = !legal || errors > T || (good && checked == OUT_BEATS);
    assign witness = legal && errors == T && good && checked == OUT_BEATS;

endmodule
