
    // The frames in flight. Each age is the clocks since one frame's last beat left the framer,
    // the youngest first. Frames end at least BEATS clocks apart, and every control register on
    // the way to the buffer is a function of those ages alone.
    localparam FRAMES = {{ flight.frames }}, OLD = {{ flight.old }};
    reg [FRAMES*W-1:0] ages;
    reg [W-1:0] in_index, read_index, partial, readable;
    reg [{{ flight.launch_width }}:0] whole, unlaunched, pending, launched_place, finished_place;
    wire frame_in = framer_step && in_index == BEATS - 1;
    wire frame_out = buffer_read && read_index == OUT_BEATS - 1;
    integer f;

    function [W-1:0] older(input [W-1:0] age);
        older = age < OLD ? age + 1'b1 : age;
    endfunction

    always @(posedge clk) begin
        ages[0 +: W] <= frame_in ? {W{1'b0}} : older(ages[0 +: W]);
        for (f = 1; f < FRAMES; f = f + 1)
            ages[f*W +: W] <= older(frame_in ? ages[(f-1)*W +: W] : ages[f*W +: W]);
        in_index <= next(in_index, framer_step, BEATS);
        read_index <= next(read_index, buffer_read, OUT_BEATS);
        partial <= frame_in ? {W{1'b0}} : partial + buffer_reserve;
        readable <= (frame_in ? readable + OUT_BEATS : readable) - buffer_read;
        whole <= whole + frame_in - frame_out;
        pending <= pending + buffer_launch - frame_out;
        launched_place <= next(launched_place, buffer_launch, {{ flight.launches }});
        finished_place <= next(finished_place, frame_out, {{ flight.launches }});
        unlaunched <= unlaunched + frame_in - buffer_launch;
        if (rst) begin
            for (f = 0; f < FRAMES; f = f + 1)
                ages[f*W +: W] <= OLD;
            {in_index, read_index, partial, readable, whole, pending, launched_place, finished_place, unlaunched} <= 0;
        end
    end

    // Whether some frame has an age from `from` to `to`, and how far it is past `from`.
    function aged(input [FRAMES*W-1:0] x, input [W-1:0] from, input [W-1:0] to);
        integer j;
        begin
            aged = 1'b0;
            for (j = 0; j < FRAMES; j = j + 1)
                aged = aged || (from == to ? x[j*W +: W] == from : x[j*W +: W] >= from && x[j*W +: W] <= to);
        end
    endfunction

    function [W-1:0] progress(input [FRAMES*W-1:0] x, input [W-1:0] from, input [W-1:0] to);
        integer j;
        begin
            progress = {W{1'b0}};
            for (j = 0; j < FRAMES; j = j + 1)
                if (x[j*W +: W] >= from && x[j*W +: W] <= to)
                    progress = x[j*W +: W] - from;
        end
    endfunction

    reg spaced, launches_counted;
    integer g;

    always @* begin
        spaced = ages[0 +: W] >= in_index && ages[0 +: W] <= OLD && in_index < BEATS;
        for (g = 1; g < FRAMES; g = g + 1)
            spaced = spaced && ages[g*W +: W] <= OLD && (ages[g*W +: W] == OLD || ages[g*W +: W] >= ages[(g-1)*W +: W] + BEATS);
        launches_counted = unlaunched <= FRAMES;
        for (g = 0; g < FRAMES; g = g + 1)
            launches_counted = launches_counted && (ages[g*W +: W] <= {{ flight.launch }}) == (g < unlaunched);
    end

    wire [W-1:0] search_index = progress(ages, {{ flight.search }}, {{ flight.search }} + BEATS - 1);
{%- if let Some((from, rows, passes)) = flight.folded %}
    wire [W-1:0] solver_clock = progress(ages, {{ from }}, {{ from + rows * passes - 1 }});
    wire [W-1:0] pass_index = solver_clock / {{ bits }}'d{{ rows }};
    wire [{{ rows - 1 }}:0] row_due = aged(ages, {{ from }}, {{ from + rows * passes - 1 }}) << (solver_clock % {{ bits }}'d{{ rows }});
{%- endif %}

    // So a frame's errors and its verdict are stored exactly once, after its beats: neither can
    // take more room than the beats and the whole frames that are counted below.
    assign on_time = !started || (spaced && launches_counted
{%- for (signal, from, to) in flight.windows %}
        && ({{ signal }}) == aged(ages, {{ from }}, {{ to }})
{%- endfor %}
{%- for lemma in flight.lemmas %}
        && {{ lemma }}
{%- endfor %});

    // The ring holds the beats of whole frames that are still to be read, and those of a partial one.
    wire [3:0] accounted = {
        read_index == index && partial == (in_index < OUT_BEATS ? in_index : OUT_BEATS) && readable <= DEPTH
            && whole < {{ flight.verdicts }} && pending <= whole && whole == pending + unlaunched && (read_index == 0 || pending != 0),
        readable + read_index == {{ bits }}'d{{ out_beats }} * whole,
        stored == readable + partial,
        launched_place < {{ flight.launches }} && finished_place < {{ flight.launches }}
            && (launched_place == finished_place + pending || launched_place + {{ flight.launches }} == finished_place + pending)
            && buffer_frames_launched == state{{ flight.launch_width }}(launched_place) && buffer_frames_read == state{{ flight.launch_width }}(finished_place)
    };
