// Whether the codeword in each lane failed. The codewords move {{ lanes }} lanes with every beat.
reg [{{ depth - 1 }}:0] failures;
reg fresh;
integer word;

always @(posedge clk){{ if_enabled }} begin
    if (moving && fetched_valid)
        for (word = 0; word < {{ depth }}; word = word + 1)
            failures[word] <= fresh ? oldest_verdict[{{ low }} + word*{{ bits }}] : failures[(word + {{ lanes }}) % {{ depth }}];

    if (rst)
        fresh <= 1'b1;
    else if (moving && fetched_valid)
        fresh <= fetched_last;
end
