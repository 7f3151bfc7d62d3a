{%- let s = wiring.side %}
// What Yosys proves of {{ top }} by induction: each property stays all ones from the first reset on,
// whatever the inputs do. Each carries the lemmas that make it inductive.
module {{ top }}_properties (
    input wire clk,
    input wire rst,
    input wire {{ s }}_in_valid,
    input wire [{{ wiring.input.bits - 1 }}:0] {{ s }}_in,
    input wire {{ s }}_out_ready,
    output wire holds,  // the output holds under stall
    output wire framed,  // tlast falls on the right beat
    output wire on_time,  // every stage has a frame exactly when it should
    output wire [7:0] bounded,  // no buffer overflows, in parts that are easier to prove one by one
    output wire assumed,  // each queue's RAM gives back what was written
    output wire [2:0] covers  // for each, the event that puts it to the test, the first lowest
);

    localparam W = {{ self.bits() }}, BEATS = {{ beats }}, OUT_BEATS = {{ out_beats }};

    wire {{ s }}_in_ready, {{ s }}_out_valid;
    wire [{{ wiring.output.bits - 1 }}:0] {{ s }}_out;

{{ instance }}

{% include "inner.v" %}

    // Reset hides the beat in the output register from the port, and the lemmas speak of both.
    wire valid = {{ valid }}, leaving = {{ s }}_out_valid && {{ s }}_out_ready;
    wire last = {{ s }}_out[{{ wiring.output.bits - 1 }}];
    wire resetting = {{ resetting.as_deref().unwrap_or("1'b0") }};
    reg started = 1'b0, stalled;
    reg [{{ wiring.output.bits - 1 }}:0] offered;

    always @(posedge clk) begin
        started <= started || rst;
        stalled <= {{ s }}_out_valid && !{{ s }}_out_ready && !rst;
        offered <= {{ s }}_out;
    end

    assign holds = !started || rst || !stalled || ({{ s }}_out_valid && {{ s }}_out == offered);

    // The beats between the point where they are counted and the output, the oldest first.
{%- let flags = self.flags() %}
    wire [{{ pipeline.len() }}:0] stage_valid = { {{- flags[0] -}} };
    wire [{{ pipeline.len() }}:0] stage_last = { {{- flags[1] -}} };
    reg [W-1:0] out_index, index, present, carried;
    reg lasts_right;
    reg [{{ pipeline.len() }}:0] dues;  // where frames vary, whether each of those beats must be a last one
    integer i;

    always @(posedge clk) begin
        out_index <= rst ? {W{1'b0}} : next(out_index, leaving, OUT_BEATS);
        carried <= rst ? {W{1'b0}} : carried + ({{ entering }}) - leaving;
    end

    always @* begin
        index = out_index;
        present = {W{1'b0}};
        lasts_right = {% if varying.is_some() %}1'b1{% else %}out_index < OUT_BEATS{% endif %};
        for (i = 0; i <= {{ pipeline.len() }}; i = i + 1) begin
            lasts_right = lasts_right && (!stage_valid[i] || stage_last[i] == {% if varying.is_some() %}dues[present]{% else %}(index == OUT_BEATS - 1){% endif %});
            index = next(index, stage_valid[i], OUT_BEATS);
            present = present + stage_valid[i];
        end
    end

    wire skid_sound = (valid || !stage_valid[1]) && {{ s }}_out_valid == (valid && !rst) && (!resetting || stage_valid == 0);
    wire nothing_lost = skid_sound && carried == present;
    wire counts_right = skid_sound && lasts_right && {{ counted }};

{%- if let Some(varying) = varying %}

    wire cut_short = 1'b0;  // a framer fills a frame that ends early

{% include "keys.v" %}

    wire due;

    always @(posedge clk) begin
        dues <= dues >> leaving;
        if ({{ entering }})
            dues[carried - leaving] <= due;
    end
{%- else %}
    assign assumed = 1'b1;
{%- endif %}
{%- if let Some(lockstep) = lockstep %}

{% include "lockstep.v" %}
{%- else if let Some(ring) = ring %}
    assign framed = {% if varying.is_some() %}1'b1{% else %}!started || counts_right{% endif %};

    // The ring of received beats.
    localparam DEPTH = {{ ring.depth() }};
    wire buffer_reserve = {{ ring.reserve }}, buffer_read = {{ ring.read }}, buffer_room = {{ ring.room }};
    reg [W-1:0] write_place, read_place, stored;

    always @(posedge clk) begin
        write_place <= rst ? {W{1'b0}} : next(write_place, buffer_reserve, DEPTH);
        read_place <= rst ? {W{1'b0}} : next(read_place, buffer_read, DEPTH);
        stored <= rst ? {W{1'b0}} : stored + buffer_reserve - buffer_read;
    end

    // The RAMs are written and read at those places, and nowhere else.
{%- let width = ring.lfsr.width.clone() %}
{%- if let Some(ram) = ring.data %}
    reg reserved;
    reg [{{ width - 1 }}:0] reserved_place;

    always @(posedge clk) begin
        reserved <= buffer_reserve && !rst;
        reserved_place <= {{ ring.reserved }};
    end

    wire data_addressed = {{ ram.write }} == reserved && (!reserved || {{ ram.write_address }} == reserved_place)
        && {{ ram.read_address }} == {{ ring.oldest }};
{%- else %}
    wire data_addressed = 1'b1;
{%- endif %}
{%- if let Some(ram) = ring.errors %}
    reg [{{ width - 1 }}:0] errors_place;

    always @(posedge clk)
        errors_place <= rst ? 0 : {{ ram.write }} ? {{ ram.lfsr.advance("errors_place") }} : errors_place;

    wire errors_addressed = {{ ram.write_address }} == errors_place && {{ ram.read_address }} == {{ ring.oldest }};
{%- else %}
    wire errors_addressed = 1'b1;
{%- endif %}
    wire [2:0] ring_sound = {
        stored <= DEPTH && (!buffer_room || stored < DEPTH) && write_place < DEPTH && read_place < DEPTH,
        write_place == read_place + stored || write_place + DEPTH == read_place + stored,
        data_addressed && errors_addressed && {{ ring.reserved }} == state{{ width }}(write_place) && {{ ring.oldest }} == state{{ width }}(read_place)
    };
{%- if let Some(readouts) = readouts %}
{%- if let Some(varying) = varying %}
{% include "varying.v" %}
{%- else %}
{% include "flight.v" %}

    assign bounded = started ? {accounted, ring_sound, nothing_lost} : 8'hff;
{%- endif %}
{%- else %}

    assign on_time = 1'b1;

    // Assumed here, and checked by cosimulation: no beat is read that has not been written.
    reg underflowed;

    always @(posedge clk)
        underflowed <= !rst && (underflowed || (buffer_read && stored == 0));

    assign bounded = started && !underflowed ? {4'hf, ring_sound, nothing_lost} : 8'hff;
{%- endif %}
{%- else if varying.is_some() %}
    assign {due, assumed, framed, on_time} = {frame_in, 3'b111};
    assign bounded = started ? {5'h1f, framer_sound, lasts_right, nothing_lost} : 8'hff;
{%- else %}
    assign framed = !started || counts_right;
    assign on_time = 1'b1;
    assign bounded = {7'h7f, !started || nothing_lost};
{%- endif %}

    assign covers = !started ? 3'b000 : { {%- if ring.is_some() %}!buffer_room{% else if lockstep.is_some() %}stage_valid[1]{% else %}&stage_valid{% endif %}, valid && last, stalled};

endmodule
