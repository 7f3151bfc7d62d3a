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
{{ field.digits }}
{{ field }}

    reg adding, ending;
    reg [{{ length_bits - 1 }}:0] ending_length, frame_length;
    reg [{{ s - 1 }}:0] powers, factors;
    wire [{{ s - 1 }}:0] next;
    integer index;

    {{ module }}_step u_step (.state(powers), .next(next));

    always @(posedge clk) begin
        adding <= valid && !rst;
        ending <= valid && last && !rst;
        done <= start && !rst;
        ending_length <= length;

        if (rst || ending)
            powers <= { {{- evaluations }}{ {{- m }}'d1}};
        else if (adding)
            powers <= next;

        if (ending) begin
            factors <= next;
            frame_length <= ending_length;
        end

        if (start) begin
            aligned <= {frame_length, job};
            for (index = 0; index < {{ s }}; index = index + {{ m }})
                aligned[index +: {{ m }}] <= gf_mul(factors[index +: {{ m }}], job[index +: {{ m }}]);
        end
    end

endmodule
