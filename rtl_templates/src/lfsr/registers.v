always @(posedge clk){{ if_enabled }} begin
    if (rst)
        remainder <= {{ checks }}'d0;
    else if (step)
        remainder <= {{ current }};

    if (rst || (step && !beat_message))
        feedback <= {{ beat }}'d0;
    else if (step)
        feedback <= {{ entering }};

    if (step)
        draining <= !beat_message;
end
