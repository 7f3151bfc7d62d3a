// Second clock: each place takes the lane that names it.
localparam LIST = CAPACITY*M;
localparam ROTATION = {{ rotation }};  // the codeword in slot 0 after the last beat

wire [DEPTH*LIST-1:0] lists;

genvar word;
generate
    for (word = 0; word < DEPTH; word = word + 1) begin : g_slot
        localparam SOURCE = (word + LANES) % DEPTH;
        localparam OWNER = (word + ROTATION) % DEPTH;

        reg [LIST-1:0] list, next, whole;
        reg too_many;
        integer place, {{ lanes.variables() }};

        always @* begin
            next = lists[SOURCE*LIST +: LIST];
            for (place = 0; place < CAPACITY; place = place + 1)
                {{ lanes }}
                    if (from % DEPTH == SOURCE && listed[from] && places[from*C +: C] == place[C-1:0])
                        next[place*M +: M] = next[place*M +: M] | entries[from*M +: M];
        end

        always @(posedge clk){{ if_enabled }} begin
            if (rst || ending)
                list <= {LIST{1'b0}};
            else if (adding)
                list <= next;

            if (ending) begin
                whole <= next;
                too_many <= over[word];
            end
        end

        assign lists[word*LIST +: LIST] = list;
        assign erasures[OWNER*LIST +: LIST] = whole;
        assign too_many_erasures[OWNER] = too_many;
    end
endgenerate
