{%- let job = solver.job_bits() %}
{%- let p = solver.polynomial_bits.clone() %}
{%- let n = solver.note_bits() %}
// Shares one solver among the {{ depth }} codewords of a frame, starting one every {{ pace.period }} clock{% if pace.period > 1 %}s{% endif %}.
module {{ module }} (
    input wire clk,
    input wire rst,
    input wire start,
    output reg done,
    input wire [{{ depth * job - 1 }}:0] job,
    output reg [{{ depth * p - 1 }}:0] polynomials,
    output reg [{{ depth * n - 1 }}:0] note,
);

    reg [{{ depth * job - 1 }}:0] waiting;
    reg [{{ depth - 1 }}:0] left;  // one bit for each codeword not yet through its turn
    reg [{{ depth - 1 }}:0] expected;  // marks the codeword whose result is next
    reg issue;

    wire busy = left[0];
{{ pace }}

    wire solved;
    wire [{{ p - 1 }}:0] solver_polynomials;
    wire [{{ n - 1 }}:0] solver_note;

    {{ solver.module }} u_solver (
{%- if solver.timing.clocked %}
        .clk(clk),
        .rst(rst),
        .start(issue),
        .done(solved),
{%- endif %}
        .job(waiting[{{ job - 1 }}:0]),
        .polynomials(solver_polynomials),
        .note(solver_note),
    );
{%- if !solver.timing.clocked %}

    assign solved = issue;
{%- endif %}

    always @(posedge clk) begin
        if (start)
            waiting <= job;
        else if (turn_over)
            waiting <= waiting >> {{ job }};

        if (solved) begin
            polynomials <= {solver_polynomials, polynomials[{{ depth * p - 1 }}:{{ p }}]};
            note <= {solver_note, note[{{ depth * n - 1 }}:{{ n }}]};
        end

        if (rst) begin
            left <= {{ depth }}'d0;
            expected <= {{ depth }}'d1;
            issue <= 1'b0;
            done <= 1'b0;
        end else begin
            if (start)
                left <= ~{{ depth }}'d0;
            else if (busy && turn_over)
                left <= left >> 1;
            if (solved)
                expected <= {expected[{{ depth - 2 }}:0], expected[{{ depth - 1 }}]};
            issue <= start || (turn_over && left[1]);
            done <= solved && expected[{{ depth - 1 }}];
        end
    end

endmodule
