// First clock: each erased lane learns its locator and its place in the list.
reg [DEPTH*C-1:0] counts, running;
reg [LANES*C-1:0] places_next, places;
reg [LANES-1:0] listed;
reg [LANES*M-1:0] entries;
reg [DEPTH-1:0] over;
reg adding, ending;
integer {{ lanes.variables() }}, slot;

always @* begin
    running = counts;
    {{ lanes }} begin
        places_next[lane*C +: C] = running[lane % DEPTH*C +: C];
        running[lane % DEPTH*C +: C] = running[lane % DEPTH*C +: C] + { {(C-1){1'b0}}, {{ listing }}[lane]};
    end
end

always @(posedge clk){{ if_enabled }} begin
    for (slot = 0; slot < DEPTH; slot = slot + 1) begin
        over[slot] <= running[(slot + LANES) % DEPTH*C +: C] > CAPACITY[C-1:0];
        if (rst || beat_last)
            counts[slot*C +: C] <= {C{1'b0}};
        else if (beat_valid)
            counts[slot*C +: C] <= running[(slot + LANES) % DEPTH*C +: C];
    end

    if (rst || beat_last)
        bases <= {DEPTH{ {(M-1){1'b0}}, 1'b1}};
    else if (beat_valid)
        bases <= bases_next;

    places <= places_next;
    listed <= {{ listing }};
    entries <= lane_locators;
    adding <= beat_valid && !rst;
    ending <= beat_last && !rst;
end
