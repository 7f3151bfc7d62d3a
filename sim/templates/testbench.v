// Plays frames from the model through both cores, with idles and stalls, and checks every beat.
// Prints PASS or FAIL. Run it in the generated folder, or set VECTORS to where the .hex files are:
//
//     iverilog -g2005 -o bench.vvp -c {{ name }}.f bench/{{ name }}_testbench.v && vvp bench.vvp
module {{ name }}_testbench;

    parameter VECTORS = "bench";

    reg clk = 1'b0, rst = 1'b1;
    reg [30:0] noise = 31'h2545f491;
    integer clock = 0, mistakes = 0;

    always #5 clk = !clk;

    // The first half of the frames run at line rate.
    always @(posedge clk) begin
        rst <= 1'b0;
        clock <= clock + 1;
        noise <= {noise[25:0], noise[30:26] ^ noise[27:23]};
    end
{%- for core in cores %}
{%- let s = core.wiring.side %}
{%- let i = core.wiring.input.bits.clone() %}
{%- let o = core.wiring.output.bits.clone() %}

    // The {{ s }}. A vector is the ports below side by side; bits that are zero in `care` are unspecified.
    reg [{{ i - 1 }}:0] {{ s }}_inputs [0:{{ core.inputs - 1 }}];
    reg [{{ o - 1 }}:0] {{ s }}_outputs [0:{{ core.outputs - 1 }}];
    reg [{{ o - 1 }}:0] {{ s }}_care [0:{{ core.outputs - 1 }}];
    integer {{ s }}_sent = 0, {{ s }}_checked = 0;
    reg {{ s }}_offering = 1'b0;

    initial begin
        $readmemh({VECTORS, "/{{ name }}_{{ s }}_inputs.hex"}, {{ s }}_inputs);
        $readmemh({VECTORS, "/{{ name }}_{{ s }}_outputs.hex"}, {{ s }}_outputs);
        $readmemh({VECTORS, "/{{ name }}_{{ s }}_care.hex"}, {{ s }}_care);
    end

    wire {{ s }}_in_valid = {{ s }}_offering && {{ s }}_sent < {{ core.inputs }};
    wire {{ s }}_out_ready = 2*{{ s }}_checked < {{ core.outputs }} || noise[1:0] != 2'd0;
    wire {{ s }}_in_ready, {{ s }}_out_valid;
    wire [{{ i - 1 }}:0] {{ s }}_in = {{ s }}_in_valid ? {{ s }}_inputs[{{ s }}_sent] : { {{- i }}{1'bx}};
    wire [{{ o - 1 }}:0] {{ s }}_out;

{{ core.instance }}

    always @(posedge clk) if (!rst) begin
        if ({{ s }}_in_valid && {{ s }}_in_ready)
            {{ s }}_sent <= {{ s }}_sent + 1;
        if (!{{ s }}_in_valid || {{ s }}_in_ready)
            {{ s }}_offering <= 2*{{ s }}_sent < {{ core.inputs }} || noise[3:2] != 2'd0;

        if ((^{ {{- s }}_in_ready, {{ s }}_out_valid}) === 1'bx || ({{ s }}_out_valid && (^{{ s }}_out) === 1'bx)) begin
            $display("{{ s }}, clock %0d: an output is X", clock);
            mistakes = mistakes + 1;
        end else if ({{ s }}_out_valid && {{ s }}_out_ready) begin
            if ({{ s }}_checked >= {{ core.outputs }} || (({{ s }}_out ^ {{ s }}_outputs[{{ s }}_checked]) & {{ s }}_care[{{ s }}_checked]) !== {{ o }}'d0) begin
                $display("{{ s }}, beat %0d: hardware %h, model %h", {{ s }}_checked, {{ s }}_out, {{ s }}_outputs[{{ s }}_checked]);
                mistakes = mistakes + 1;
            end
            {{ s }}_checked <= {{ s }}_checked + 1;
        end
    end
{%- endfor %}

    // Vectors that could not be read must not pass for agreement.
    wire loaded = (|encoder_care[0]) === 1'b1 && (|decoder_care[{{ cores[1].outputs - 1 }}]) === 1'b1;
    wire finished = encoder_checked == {{ cores[0].outputs }} && decoder_checked == {{ cores[1].outputs }};

    always @(negedge clk)
        if (!loaded || mistakes > 0 || clock > {{ limit }}) begin
            $display("FAIL: %0s", !loaded ? "no vectors" : mistakes > 0 ? "a mismatch" : "a deadlock");
`ifdef __ICARUS__
            $fatal(1);
`else
            $stop;
`endif
        end else if (finished) begin
            $display("PASS");
            $finish;
        end

endmodule
