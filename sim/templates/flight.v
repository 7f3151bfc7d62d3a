
    // The frames in flight. Each age is the clocks since one frame's last beat left the framer,
    // the youngest first. Frames end at least BEATS clocks apart, and every control register on
    // the way to the buffer is a function of those ages alone.
    localparam FRAMES = {{ flight.frames }}, OLD = {{ flight.old }};
    reg [FRAMES*W-1:0] ages;
    reg [W-1:0] in_index, whole, launched_place, finished_place, pending, errors_stored, verdicts_stored;
    wire frame_in = framer_step && in_index == BEATS - 1;
    wire frame_out = buffer_read && index == OUT_BEATS - 1;
    integer f;

    function [W-1:0] older(input [W-1:0] age);
        older = age < OLD ? age + 1'b1 : age;
    endfunction

    always @(posedge clk) begin
        ages[0 +: W] <= frame_in ? {W{1'b0}} : older(ages[0 +: W]);
        for (f = 1; f < FRAMES; f = f + 1)
            ages[f*W +: W] <= older(frame_in ? ages[(f-1)*W +: W] : ages[f*W +: W]);
        in_index <= next(in_index, framer_step, BEATS);
        whole <= whole + frame_in - frame_out;
        pending <= pending + buffer_launch - frame_out;
        launched_place <= next(launched_place, buffer_launch, {{ flight.launches }});
        finished_place <= next(finished_place, frame_out, {{ flight.launches }});
        errors_stored <= errors_stored + buffer_errors_store - buffer_read;
        verdicts_stored <= verdicts_stored + buffer_verdict_store - (buffer_moving && buffer_fetched_valid && buffer_fetched_last);
        if (rst) begin
            for (f = 0; f < FRAMES; f = f + 1)
                ages[f*W +: W] <= OLD;
            {in_index, whole, pending, launched_place, finished_place, errors_stored, verdicts_stored} <= 0;
        end
    end

    // How many frames have an age from `from` to `to`; how far the one that has is past `from`.
    function [W-1:0] aged(input [FRAMES*W-1:0] x, input [W-1:0] from, input [W-1:0] to);
        integer j;
        begin
            aged = {W{1'b0}};
            for (j = 0; j < FRAMES; j = j + 1)
                aged = aged + (x[j*W +: W] >= from && x[j*W +: W] <= to);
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

    reg spaced;
    integer g;

    always @* begin
        spaced = ages[0 +: W] >= in_index && ages[0 +: W] <= OLD && in_index < BEATS;
        for (g = 1; g < FRAMES; g = g + 1)
            spaced = spaced && ages[g*W +: W] <= OLD && (ages[g*W +: W] == OLD || ages[g*W +: W] >= ages[(g-1)*W +: W] + BEATS);
    end

    wire [W-1:0] search_index = progress(ages, {{ flight.search }}, {{ flight.search }} + BEATS - 1);
{%- if let Some((from, rows, passes)) = flight.folded %}
    wire [W-1:0] solver_clock = progress(ages, {{ from }}, {{ from + rows * passes - 1 }});
    wire [W-1:0] pass_index = solver_clock / {{ bits }}'d{{ rows }};
    wire [{{ rows - 1 }}:0] row_due = aged(ages, {{ from }}, {{ from + rows * passes - 1 }}) << (solver_clock % {{ bits }}'d{{ rows }});
{%- endif %}

    wire on_time = spaced
{%- for (signal, from, to) in flight.windows %}
        && ({{ signal }}) == (aged(ages, {{ from }}, {{ to }}) != 0)
{%- endfor %}
{%- for lemma in flight.lemmas %}
        && {{ lemma }}
{%- endfor %};

    // What each memory holds follows from the frames that are whole, less what has yet to arrive.
    wire [W-1:0] partial = in_index < OUT_BEATS ? in_index : OUT_BEATS;
    wire [W-1:0] errors_begun = progress(ages, {{ flight.errors }}, {{ flight.errors }} + OUT_BEATS - 1);
    wire [W-1:0] errors_due = partial + OUT_BEATS * aged(ages, 0, {{ flight.errors }} + OUT_BEATS - 1) - errors_begun;
    wire [W-1:0] verdicts_due = aged(ages, 0, {{ flight.verdict }});
    wire [W-1:0] verdicts_held = whole + (buffer_fetched_valid && buffer_fetched_last);

    wire accounted = whole < {{ flight.verdicts }} && pending <= whole && whole == pending + aged(ages, 0, {{ flight.launch }})
        && (index == 0 || pending != 0) && stored + index == OUT_BEATS * whole + partial
        && launched_place < {{ flight.launches }} && finished_place < {{ flight.launches }}
        && (launched_place == finished_place + pending || launched_place + {{ flight.launches }} == finished_place + pending)
        && buffer_frames_launched == state{{ flight.launch_width }}(launched_place) && buffer_frames_read == state{{ flight.launch_width }}(finished_place)
        && errors_stored == stored - errors_due && verdicts_stored == verdicts_held - verdicts_due;

    wire flight_sound = on_time && accounted && $signed(errors_stored) <= DEPTH && $signed(verdicts_stored) <= {{ flight.verdicts }};
