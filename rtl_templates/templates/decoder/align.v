{%- let m = field.bits() %}
{%- let s = evaluations * m %}
// Horner's rule weighs each symbol by its distance from the end of the frame, but the search
// counts from the start. This scales each syndrome by the power that the frame's length calls for.
module {{ module }} (
    input wire clk,
    input wire rst,

    // The beats, as the syndrome unit takes them
    input wire valid,
    input wire last,
    input wire [{{ length_bits - 1 }}:0] length,

    // Its result, two clocks after the last beat
    input wire start,
    input wire [{{ job_bits - 1 }}:0] job,

    output reg done,
    output reg [{{ job_bits + length_bits - 1 }}:0] aligned,  // {length, job}
);
{%- if serial.is_none() %}
{{ field.digits }}
{{ field }}
{%- endif %}

    reg adding, ending;
    reg [{{ length_bits - 1 }}:0] ending_length, frame_length;
    reg [{{ s - 1 }}:0] powers, factors;
    wire [{{ s - 1 }}:0] next;
    integer index;

    {{ module }}_step u_step (.state(powers), .next(next));

    always @(posedge clk) begin
        adding <= valid && !rst;
        ending <= valid && last && !rst;
        ending_length <= length;

        if (rst || ending)
            powers <= { {{- evaluations }}{ {{- m }}'d1}};
        else if (adding)
            powers <= next;

        if (ending)
            frame_length <= ending_length;
    end
{%- if let Some(reduction) = serial %}

    // The products take {{ m }} clocks, one for each bit of the factors from the highest down.
    // `job` holds that long, and the solver has loaded `aligned` before the next frame ends.
    localparam M = {{ m }};
    localparam [M-1:0] REDUCTION = {{ reduction }};  // x^M in {{ field.title }}

    reg [M-1:0] phase;
    reg busy;

    always @(posedge clk) begin
        phase <= rst ? {M{1'b0}} : {phase[M-2:0], start};
        busy <= !rst && (start || (busy && !phase[M-1]));
        done <= phase[M-1] && !rst;

        if (ending)
            factors <= next;
        else if (busy)
            factors <= factors << 1;

        if (start)
            aligned <= {frame_length, job[{{ job_bits - 1 }}:{{ s }}], {{ s }}'d0};
        else if (busy)
            for (index = 0; index < {{ s }}; index = index + M)
                aligned[index +: M] <= (aligned[index +: M] << 1)
                    ^ (REDUCTION & {M{aligned[index + M - 1]}})
                    ^ (job[index +: M] & {M{factors[index + M - 1]}});
    end
{%- else %}

    always @(posedge clk) begin
        done <= start && !rst;

        if (ending)
            factors <= next;

        if (start) begin
            aligned <= {frame_length, job};
            for (index = 0; index < {{ s }}; index = index + {{ m }})
                aligned[index +: {{ m }}] <= gf_mul(factors[index +: {{ m }}], job[index +: {{ m }}]);
        end
    end
{%- endif %}

endmodule
