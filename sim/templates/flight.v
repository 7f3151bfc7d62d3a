{%- let lfsr = launches.verdicts.lfsr %}
{% include "ages.v" %}

    // The frames in the ring, before and after their launch.
    reg [W-1:0] read_index, partial, readable;
    reg [{{ lfsr.width }}:0] whole, unlaunched, pending, launched_place, finished_place;
    wire buffer_launch = {{ launches.launch }};
    wire frame_out = buffer_read && read_index == OUT_BEATS - 1;

    always @(posedge clk) begin
        read_index <= next(read_index, buffer_read, OUT_BEATS);
        partial <= frame_in ? {W{1'b0}} : partial + buffer_reserve;
        readable <= (frame_in ? readable + OUT_BEATS : readable) - buffer_read;
        whole <= whole + frame_in - frame_out;
        pending <= pending + buffer_launch - frame_out;
        launched_place <= next(launched_place, buffer_launch, {{ lfsr.states() }});
        finished_place <= next(finished_place, frame_out, {{ lfsr.states() }});
        unlaunched <= unlaunched + frame_in - buffer_launch;
        if (rst)
            {read_index, partial, readable, whole, pending, launched_place, finished_place, unlaunched} <= 0;
    end

    reg launches_counted;
    integer h;

    always @* begin
        launches_counted = unlaunched <= FRAMES;
        for (h = 0; h < FRAMES; h = h + 1)
            launches_counted = launches_counted && (ages[h*W +: W] <= {{ launches.age }}) == (h < unlaunched);
    end

    // The verdicts are written and read in the order of an LFSR's states.
    reg [{{ lfsr.width - 1 }}:0] pushed, popped;

    always @(posedge clk) begin
        pushed <= rst ? 0 : {{ launches.verdicts.write }} ? {{ lfsr.advance("pushed") }} : pushed;
        popped <= rst ? 0 : {{ launches.pop }} ? {{ lfsr.advance("popped") }} : popped;
    end

    // So a frame's errors and its verdict are stored exactly once, after its beats: neither can
    // take more room than the beats and the whole frames that are counted below.
    assign on_time = !started || (as_aged && launches_counted
        && {{ launches.verdicts.write_address }} == pushed && {{ launches.verdicts.read_address }} == popped);

    // The ring holds the beats of whole frames that are still to be read, and those of a partial one.
    wire [3:0] accounted = {
        read_index == index && partial == (in_index < OUT_BEATS ? in_index : OUT_BEATS) && readable <= DEPTH
            && whole < {{ launches.capacity }} && pending <= whole && whole == pending + unlaunched && (read_index == 0 || pending != 0),
        readable + read_index == {{ self.bits() }}'d{{ out_beats }} * whole,
        stored == readable + partial,
        launched_place < {{ lfsr.states() }} && finished_place < {{ lfsr.states() }}
            && (launched_place == finished_place + pending || launched_place + {{ lfsr.states() }} == finished_place + pending)
            && {{ launches.launched }} == state{{ lfsr.width }}(launched_place) && {{ launches.finished }} == state{{ lfsr.width }}(finished_place)
    };
