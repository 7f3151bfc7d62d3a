{%- let s = wiring.side %}
// What holds of the switch from the first reset on, whatever its engines do.
module {{ top }} (
    input wire clk,
    input wire rst,
    input wire {{ s }}_in_valid,
    input wire [{{ wiring.input.bits - 1 }}:0] {{ s }}_in,
    input wire {{ s }}_out_ready,
    output wire [{{ wiring.output.bits - 1 }}:0] {{ s }}_out,  // or the queue's RAM might go unused
    output wire ordered,
    output wire full
);

    localparam W = {{ self.bits() }}, BEATS = {{ beats }}, STATES = {{ queue.states() }};

    wire {{ s }}_in_ready, {{ s }}_out_valid;

{{ instance }}

{% include "inner.v" %}

    wire cut_short = {{ s }}_in[{{ wiring.input.bits - 1 }}];  // tlast

{% include "keys.v" %}

    wire entering = framer_step && in_index == 0, leaving = {{ leaving }};
    reg started = 1'b0;
    reg [W-1:0] write_place, read_place, count;

    always @(posedge clk) begin
        started <= started || rst;
        write_place <= rst ? {W{1'b0}} : next(write_place, entering, STATES);
        read_place <= rst ? {W{1'b0}} : next(read_place, leaving, STATES);
        count <= rst ? {W{1'b0}} : count + entering - leaving;
    end

    assign full = started && count == STATES - 1;
    assign ordered = !started || (framer_sound && (rst || framer_step == ({{ s }}_in_valid && {{ s }}_in_ready))
        && {{ queue.write }} == entering{% if varying.held.is_some() %} && (!entering || {{ queue.tail }} == in_key){% endif %}
        && count < STATES && {{ room }} == (count < STATES - 1) && (!leaving || count != 0)
        && write_place < STATES && read_place < STATES && (write_place == read_place + count || write_place + STATES == read_place + count)
        && {{ queue.write_address }} == state{{ queue.width }}(write_place) && {{ queue.read_address }} == state{{ queue.width }}(read_place));

endmodule
