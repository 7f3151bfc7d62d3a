    // The frames in flight. Each age is the clocks since one frame's last beat left the framer,
    // the youngest first. Frames end at least BEATS clocks apart, and every control register on
    // the way to the buffer is a function of those ages alone.
    localparam FRAMES = {{ self.frames() }}, OLD = {{ flight.old }};
    reg [FRAMES*W-1:0] ages;
    reg [W-1:0] in_index;
    wire ageing = {{ self.ageing() }};
    wire framer_step = ageing && {{ flight.step.as_deref().unwrap_or_default() }};
    wire frame_in = framer_step && in_index == BEATS - 1;
    integer f;

{% include "windows.v" %}

    always @(posedge clk) begin
        if (ageing) begin
            ages[0 +: W] <= frame_in ? {W{1'b0}} : older(ages[0 +: W]);
            for (f = 1; f < FRAMES; f = f + 1)
                ages[f*W +: W] <= older(frame_in ? ages[(f-1)*W +: W] : ages[f*W +: W]);
        end
        in_index <= next(in_index, framer_step, BEATS);
        if (rst) begin
            for (f = 0; f < FRAMES; f = f + 1)
                ages[f*W +: W] <= OLD;
            in_index <= 0;
        end
    end

    reg spaced;
    integer g;

    always @* begin
        spaced = ages[0 +: W] >= in_index && ages[0 +: W] <= OLD && in_index < BEATS;
        for (g = 1; g < FRAMES; g = g + 1)
            spaced = spaced && ages[g*W +: W] <= OLD && (ages[g*W +: W] == OLD || ages[g*W +: W] >= ages[(g-1)*W +: W] + BEATS);
    end

    wire as_aged = spaced
{%- for lemma in flight.lemmas %}
        && {{ lemma }}
{%- endfor %};
