{%- let lfsr = readouts.verdicts.lfsr %}
{% include "ages.v" %}

    // The frames in the ring, before and after their readout.
    reg [W-1:0] read_index, partial, readable;
    reg [{{ lfsr.width }}:0] whole, unbegun, pending, begun_place, finished_place;
    wire buffer_readout = {{ readouts.readout }};
    wire frame_out = buffer_read && read_index == OUT_BEATS - 1;

    always @(posedge clk) begin
        read_index <= next(read_index, buffer_read, OUT_BEATS);
        partial <= frame_in ? {W{1'b0}} : partial + buffer_reserve;
        readable <= (frame_in ? readable + OUT_BEATS : readable) - buffer_read;
        whole <= whole + frame_in - frame_out;
        pending <= pending + buffer_readout - frame_out;
        begun_place <= next(begun_place, buffer_readout, {{ lfsr.states() }});
        finished_place <= next(finished_place, frame_out, {{ lfsr.states() }});
        unbegun <= unbegun + frame_in - buffer_readout;
        if (rst)
            {read_index, partial, readable, whole, pending, begun_place, finished_place, unbegun} <= 0;
    end

    reg readouts_counted;
    integer h;

    always @* begin
        readouts_counted = unbegun <= FRAMES;
        for (h = 0; h < FRAMES; h = h + 1)
            readouts_counted = readouts_counted && (ages[h*W +: W] <= {{ readouts.age }}) == (h < unbegun);
    end

    // The verdicts are written and read in the order of an LFSR's states.
    reg [{{ lfsr.width - 1 }}:0] pushed, popped;

    always @(posedge clk) begin
        pushed <= rst ? 0 : {{ readouts.verdicts.write }} ? {{ lfsr.advance("pushed") }} : pushed;
        popped <= rst ? 0 : {{ readouts.pop }} ? {{ lfsr.advance("popped") }} : popped;
    end

    // So a frame's errors and its verdict are stored exactly once, after its beats: neither can
    // take more room than the beats and the whole frames that are counted below.
    assign on_time = !started || (as_aged && readouts_counted
        && {{ readouts.verdicts.write_address }} == pushed && {{ readouts.verdicts.read_address }} == popped);

    // The ring holds the beats of whole frames that are still to be read, and those of a partial one.
    wire [3:0] accounted = {
        read_index == index && partial == (in_index < OUT_BEATS ? in_index : OUT_BEATS) && readable <= DEPTH
            && whole < {{ readouts.capacity }} && pending <= whole && whole == pending + unbegun && (read_index == 0 || pending != 0),
        readable + read_index == {{ self.bits() }}'d{{ out_beats }} * whole,
        stored == readable + partial,
        begun_place < {{ lfsr.states() }} && finished_place < {{ lfsr.states() }}
            && (begun_place == finished_place + pending || begun_place + {{ lfsr.states() }} == finished_place + pending)
            && {{ readouts.begun }} == state{{ lfsr.width }}(begun_place) && {{ readouts.finished }} == state{{ lfsr.width }}(finished_place)
    };
