always @(posedge clk) begin
    room <= rst || read || (room && !(reserve && next_place(reserve_pointer) == read_pointer));

    if (rst) begin
        reserve_pointer <= {{ place_bits }}'d0;
        read_pointer <= {{ place_bits }}'d0;
        frames_begun <= {{ frame_bits }}'d0;
        frames_read <= {{ frame_bits }}'d0;
    end else begin
        if (reserve)
            reserve_pointer <= next_place(reserve_pointer);
        if (read)
            read_pointer <= next_place(read_pointer);
        if (readout)
            frames_begun <= next_frame(frames_begun);
        if (read && at_last)
            frames_read <= next_frame(frames_read);
    end
end
