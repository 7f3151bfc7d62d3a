
    // The place in a frame of `length` symbols, which lasts at least {{ min_beats }} beat{% if min_beats > 1 %}s{% endif %}.
    reg [{{ bits - 1 }}:0] position;

    wire [{{ bits - 1 }}:0] following = position + {{ bits }}'d{{ lanes }};
    wire [{{ bits - 1 }}:0] extent = length{% if dropped > 0 %} - {{ bits }}'d{{ dropped }}{% endif %};
    wire [{{ lanes - 1 }}:0] present = extent > position ? ~(~{{ lanes }}'d0 << (extent - position)) : {{ lanes }}'d0;
    wire at_last = following >= length && following >= {{ bits }}'d{{ min_beats * lanes }};

    always @(posedge clk)
        if (rst || ({{ step }} && at_last))
            position <= {{ bits }}'d0;
        else if ({{ step }})
            position <= following;
