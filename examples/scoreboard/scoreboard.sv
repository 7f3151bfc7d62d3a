// Sends damaged frames through a decoder, and asks the model what each must come out as.
module scoreboard;
    import cyclotome_pkg::*;

    localparam int FRAMES = 100;

    logic clk = 1'b0, rst = 1'b1;
    logic [7:0] in_data, out_data;
    logic in_valid = 1'b0, in_ready, out_valid, out_last;
    logic [4:0] verdict;

    dvb_decoder dut (
        .clk, .rst,
        .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(1'b0),
        .m_axis_tdata(out_data), .m_axis_tuser(verdict), .m_axis_tvalid(out_valid), .m_axis_tready(1'b1),
        .m_axis_tlast(out_last)
    );

    Codec codec;
    frame_t to_send, due;
    int counts[$];
    int checked = 0;

    initial begin
        string code;
        if (!$value$plusargs("code=%s", code)) code = "dvb";
        codec = new(code);
        for (int frame = 0; frame < FRAMES; frame++) begin
            frame_t message, word, decoded;
            indices_t no_erasures;
            int count;
            message.delete();
            repeat (codec.k) message.push_back(16'($urandom_range(255)));
            word = codec.encode(message);
            repeat (frame % (codec.t + 3)) word[$urandom_range(codec.n - 1)] = 16'($urandom_range(255));
            count = codec.decode(word, no_erasures, decoded);
            counts.push_back(count);
            foreach (word[i]) to_send.push_back(word[i]);
            foreach (decoded[i]) due.push_back(decoded[i]);
        end
        repeat (4 * FRAMES * codec.n) #5 clk = !clk;
        $fatal(1, "only %0d frames came out", checked);
    end

    always @(posedge clk) begin
        rst <= 1'b0;
        if (!rst && (!in_valid || in_ready)) begin
            in_valid <= to_send.size() > 0;
            if (to_send.size() > 0) in_data <= 8'(to_send.pop_front());
        end

        if (out_valid) begin
            if (out_data != 8'(due[0]) || verdict != (counts[checked] == FAILED ? 5'd1 : 5'(2 * counts[checked])))
                $fatal(1, "frame %0d: hardware %h with verdict %h, model %h with %0d", checked, out_data, verdict, due[0], counts[checked]);
            void'(due.pop_front());
            if (out_last) checked <= checked + 1;
        end

        if (checked == FRAMES) begin
            $display("PASS: %0d frames", checked);
            codec.close();
            $finish;
        end
    end
endmodule
