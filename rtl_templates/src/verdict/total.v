reg [{{ bits - 1 }}:0] count, running;
reg adding, ending;

always @(posedge clk) begin
    count <= sum;
    adding <= {{ valid }} && !rst;
    ending <= {{ last }} && !rst;

    if (rst || ending)
        running <= {{ bits }}'d0;
    else if (adding)
        running <= running + count;

    if (ending)
        totals <= running + count;
end
