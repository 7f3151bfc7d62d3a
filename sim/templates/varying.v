{%- let lfsr = readouts.verdicts.lfsr %}
{%- let backlog = varying.backlog.as_ref().unwrap() %}
{%- let queue = varying.keys.as_ref().unwrap() %}

    // The last few frames, the youngest first: the clocks since each left the framer, its key and its
    // beats, the clocks for which it must wait for the search, and the beats of all younger ones.
    localparam FRAMES = {{ self.frames() }};
    localparam [W-1:0] OLD = {{ flight.old }}, SOLVED = {{ varying.solved }}, READOUTED = {{ readouts.age }} - {{ varying.readout }};
    reg [FRAMES*W-1:0] ages, beats, waits, younger;
    reg [FRAMES*K-1:0] keys;
    integer f, g;

{% include "windows.v" %}

    function [W-1:0] readout_of(input [W-1:0] count);
        readout_of = count > {{ varying.readout }} ? {{ varying.readout }} : count - 1'b1;
    endfunction

    // Whether `key` is that of any frame with an age from `from` to `to`.
    function keyed(input [FRAMES*W-1:0] x, input [FRAMES*K-1:0] all, input [W-1:0] from, input [W-1:0] to, input [K-1:0] key);
        integer j;
        begin
            keyed = 1'b1;
            for (j = 0; j < FRAMES; j = j + 1)
                keyed = keyed && (x[j*W +: W] < from || x[j*W +: W] > to || all[j*K +: K] == key);
        end
    endfunction

    // Whether such a beat of some frame is here, where one that has not waited starts at the age `first`.
    localparam AT_EVERY = 0, AT_LAST = 1, AT_READOUT = 2;

    function searched(input [FRAMES*W-1:0] x, input [FRAMES*W-1:0] lags, input [FRAMES*W-1:0] counts, input [W-1:0] first, input [1:0] mark);
        integer j;
        reg [W-1:0] beat, count;
        begin
            searched = 1'b0;
            for (j = 0; j < FRAMES; j = j + 1) begin
                beat = x[j*W +: W] - lags[j*W +: W] - first;
                count = counts[j*W +: W];
                searched = searched || (mark == AT_EVERY ? beat < count : beat == (mark == AT_LAST ? count - 1'b1 : readout_of(count)));
            end
        end
    endfunction

    wire [W-1:0] in_beats = in_index + 1'b1, gap = ages[0 +: W] + 1'b1, busy = waits[0 +: W] + beats[0 +: W];

    always @(posedge clk) begin
        for (f = 0; f < FRAMES; f = f + 1)
            ages[f*W +: W] <= older(ages[f*W +: W]);
        if (frame_in) begin
            for (f = 1; f < FRAMES; f = f + 1) begin
                ages[f*W +: W] <= older(ages[(f-1)*W +: W]);
                younger[f*W +: W] <= younger[(f-1)*W +: W] + in_beats;
            end
            ages[0 +: W] <= 0;
            keys <= {keys, in_key};
            beats <= {beats, in_beats};
            waits <= {waits, busy > gap ? busy - gap : {W{1'b0}}};
        end
        if (rst)
            for (f = 0; f < FRAMES; f = f + 1) begin
                ages[f*W +: W] <= OLD;
                keys[f*K +: K] <= {% if varying.modes.is_empty() %}{{ varying.longest }}{% else %}0{% endif %};
                beats[f*W +: W] <= {% if varying.modes.is_empty() %}BEATS{% else %}{{ varying.modes[0].0.div_ceil(varying.lanes.clone()) }}{% endif %};
                younger[f*W +: W] <= f * {% if varying.modes.is_empty() %}BEATS{% else %}{{ varying.modes[0].0.div_ceil(varying.lanes.clone()) }}{% endif %};
                waits[f*W +: W] <= 0;
            end
    end

    // How many of them have yet to reach the backlog, to leave it, to start their readout, and to be read.
    reg [W-1:0] read_index, solved_place, started_place;
    reg [7:0] unsolved, unstarted, unbegun, whole;
    reg [{{ lfsr.width }}:0] begun_place, finished_place;
    wire [7:0] pending = whole - unbegun;
    reg listed, spaced, ranked, found;
    reg [W-1:0] age, lag, count, search_index, search_beats, read_beats, unread;
    reg [K-1:0] key, search_key, read_key, next_key;

    always @* begin
        {listed, spaced, ranked, found} = {younger[0 +: W] == 0, ages[0 +: W] >= in_index, 2'b10};
        {search_index, search_beats, search_key, read_beats, read_key, next_key, unread} = 0;
        for (g = 0; g < FRAMES; g = g + 1) begin
            {age, lag, count, key} = {ages[g*W +: W], waits[g*W +: W], beats[g*W +: W], keys[g*K +: K]};
            listed = listed && count >= LEAST && count <= BEATS && younger[g*W +: W] >= g*LEAST && younger[g*W +: W] <= g*BEATS
                && (ends(count - 1'b1, symbols_of(key)) || (count == LEAST && symbols_of(key) <= LEAST*LANES))
                {%- if varying.modes.is_empty() %} && key > {{ varying.checks }} && key <= {{ varying.longest }}{% endif %};
            spaced = spaced && age <= OLD && (age == OLD || age >= g*LEAST) && lag <= BEATS && lag + count <= BEATS;
            if (g + 1 < FRAMES) begin
                listed = listed && younger[(g+1)*W +: W] == younger[g*W +: W] + count;
                // A search starts when the one before has ended, and if it has waited, just then.
                if (ages[(g+1)*W +: W] != OLD)
                    spaced = spaced && ages[(g+1)*W +: W] >= age + count && (lag == 0
                        ? ages[(g+1)*W +: W] >= age + waits[(g+1)*W +: W] + beats[(g+1)*W +: W]
                        : ages[(g+1)*W +: W] + lag == age + waits[(g+1)*W +: W] + beats[(g+1)*W +: W]);
                else
                    spaced = spaced && (lag == 0 || age >= lag + OLD - BEATS);
            end else
                spaced = spaced && age == OLD;
            ranked = ranked && (age <= SOLVED) == (g < unsolved) && (age <= SOLVED + 1'b1 + lag) == (g < unstarted)
                && (age <= READOUTED + lag + readout_of(count)) == (g < unbegun);
            if (g == unstarted && age < SOLVED + 2'd2 + lag + count)
                {found, search_index, search_beats, search_key} = {1'b1, age - lag - SOLVED - 2'd2, count, key};
            if (g + 1 == unstarted)
                next_key = key;
            if (g + 1 == whole)
                {read_beats, read_key} = {count, key};
            if (g == whole)
                unread = younger[g*W +: W];
        end
    end

    wire buffer_readout = {{ readouts.readout }}, solving = aged(ages, SOLVED, SOLVED);
    wire starting = searched(ages, waits, {FRAMES{ {(W-1){1'b0}}, 1'b1}}, SOLVED + 1'b1, AT_EVERY);
    wire frame_out = buffer_read && read_index + 1'b1 == read_beats;
    reg [{{ lfsr.width - 1 }}:0] pushed, popped;
    reg [W-1:0] queued_place, read_frame_place;

    always @(posedge clk) begin
        read_index <= frame_out ? {W{1'b0}} : read_index + buffer_read;
        unsolved <= unsolved + frame_in - solving;
        unstarted <= unstarted + frame_in - starting;
        unbegun <= unbegun + frame_in - buffer_readout;
        whole <= whole + frame_in - frame_out;
        solved_place <= next(solved_place, solving, {{ backlog.states() }});
        started_place <= next(started_place, starting, {{ backlog.states() }});
        begun_place <= next(begun_place, buffer_readout, {{ lfsr.states() }});
        finished_place <= next(finished_place, frame_out, {{ lfsr.states() }});
        queued_place <= next(queued_place, ages[0 +: W] == 0, {{ queue.states() }});
        read_frame_place <= next(read_frame_place, frame_out, {{ queue.states() }});
        pushed <= {{ readouts.verdicts.write }} ? {{ lfsr.advance("pushed") }} : pushed;
        popped <= {{ readouts.pop }} ? {{ lfsr.advance("popped") }} : popped;
        if (rst)
            {read_index, unsolved, unstarted, unbegun, whole, solved_place, started_place, begun_place, finished_place,
                queued_place, read_frame_place, pushed, popped} <= 0;
    end

    // Both queues are written with each frame's key, in order and without overflow, and are read in that order.
    wire [7:0] waiting = unstarted - unsolved;
    wire backlog_sound = {{ backlog.write }} == solving && keyed(ages, keys, SOLVED, SOLVED, {{ backlog.tail }})
        && waiting < {{ backlog.states() }} && solved_place < {{ backlog.states() }} && started_place < {{ backlog.states() }}
        && (solved_place == started_place + waiting || solved_place + {{ backlog.states() }} == started_place + waiting)
        && {{ backlog.write_address }} == state{{ backlog.width }}(solved_place) && {{ backlog.read_address }} == state{{ backlog.width }}(started_place);
    wire queue_sound = {{ queue.write }} == (ages[0 +: W] == 0) && keyed(ages, keys, 0, 0, {{ queue.tail }})
        && whole < {{ queue.states() }} && queued_place < {{ queue.states() }} && read_frame_place < {{ queue.states() }}
        && {{ queue.write_address }} == state{{ queue.width }}(queued_place) && {{ queue.read_address }} == state{{ queue.width }}(read_frame_place)
        && {{ readouts.verdicts.write_address }} == pushed && {{ readouts.verdicts.read_address }} == popped;
    assign assumed = !started || ((waiting == 0 || {{ backlog.head }} == next_key) && (pending == 0 || {{ queue.head }} == read_key));

    wire stages_sound = framer_sound && (!found || {{ varying.searched }} == search_key) && {{ varying.counter(1) }}
{%- for lemma in flight.lemmas %}
        && {{ lemma }}
{%- endfor %};

    wire buffer_sound = unbegun <= whole && whole < {{ readouts.capacity }} && stored + read_index == in_index + unread
        && (pending == 0 ? read_index == 0 : read_index < read_beats) && {{ varying.counter(2) }}
        && (!buffer_read || pending != 0) && ({{ entering }}) == (buffer_read && read_index * LANES < kept_of(read_key))
        && begun_place < {{ lfsr.states() }} && finished_place < {{ lfsr.states() }}
        && (begun_place == finished_place + pending || begun_place + {{ lfsr.states() }} == finished_place + pending)
        && {{ readouts.begun }} == state{{ lfsr.width }}(begun_place) && {{ readouts.finished }} == state{{ lfsr.width }}(finished_place);

    assign {due, on_time} = {ends(read_index, kept_of(read_key)), 1'b1};
    assign bounded = !started ? 8'hff : {
        listed, spaced, ranked && unsolved < FRAMES && unstarted < FRAMES && unbegun < FRAMES, stages_sound,
        backlog_sound && queue_sound, buffer_sound, &ring_sound, nothing_lost && lasts_right
    };
