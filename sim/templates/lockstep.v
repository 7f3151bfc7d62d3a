{% include "ages.v" %}

    localparam FIRST_READ = {{ lockstep.from }}, LAST_READ = FIRST_READ + OUT_BEATS - 1;
    wire timely = as_aged && (!resetting || (ageing && in_index == 0 && ages[0 +: W] == OLD));
    assign on_time = !started || timely;
    assign framed = !started || (counts_right && timely && index == progress(ages, FIRST_READ, LAST_READ));
{%- if let Some(ram) = lockstep.data %}

    // The ring of received beats holds what has entered and is not yet due to be read.
    localparam DEPTH = {{ ram.lfsr.states() }};
    wire writing = {{ ram.write }}, reading = {{ lockstep.reading }} && !resetting;
    reg [W-1:0] write_place, read_place, stored, unread;
    integer h;

    always @(posedge clk) begin
        write_place <= rst ? {W{1'b0}} : next(write_place, ageing && writing, DEPTH);
        read_place <= rst ? {W{1'b0}} : next(read_place, ageing && reading, DEPTH);
        stored <= rst ? {W{1'b0}} : stored + (ageing && writing) - (ageing && reading);
    end

    always @* begin
        unread = in_index < OUT_BEATS ? in_index : OUT_BEATS;
        for (h = 0; h < FRAMES; h = h + 1)
            if (ages[h*W +: W] <= LAST_READ)
                unread = unread + (ages[h*W +: W] < FIRST_READ ? OUT_BEATS : LAST_READ + 1 - ages[h*W +: W]);
    end

    assign bounded = !started ? 8'hff : {
        2'b11,
        !reading || stored != 0,
        stored + writing <= DEPTH && write_place < DEPTH && read_place < DEPTH,
        stored + writing == unread,
        write_place == read_place + stored || write_place + DEPTH == read_place + stored,
        resetting ? write_place == 0 && read_place == 0 && !writing
            : {{ ram.write_address }} == state{{ ram.lfsr.width }}(write_place) && {{ ram.read_address }} == state{{ ram.lfsr.width }}(read_place),
        nothing_lost
    };
{%- else %}
    assign bounded = {7'h7f, !started || nothing_lost};
{%- endif %}
