{%- let m = field.bits() %}
{%- let k = ports.slack_bits.clone() %}
{%- let d = ports.degree_bits.clone() %}
{%- let erasures = ports.erasure_bits > 0 %}
{%- include "decoder/solver_algorithm.v" %}
//
{%- if ports.timing.clocked %}
// The {{ array.iterations }} iterations run on a chain of {{ self.stages() }} stage{% if self.stages() > 1 %}s{% endif %}, each of which keeps a codeword for {{ stride }} clock{% if stride > 1 %}s{% endif %}.
{%- else %}
// The {{ array.iterations }} iterations follow one another without registers.
{%- endif %}
{% include "decoder/solver_ports.v" %}

    localparam M = {{ m }}, CELLS = {{ array.cells }}, STAGES = {{ self.stages() }}, STATE = {{ self.state_bits() }};

    wire [CELLS*M-1:0] work_seed{% if array.saved_seed == Seed::Own %}, saved_seed{% endif %};
{%- if erasures %}
    wire [{{ array.iterations * m - 1 }}:0] factor_seeds;
{%- endif %}

    {{ ports.module }}_seed u_seed (
        .syndromes(syndromes),
{%- if erasures %}
        .erasures(erasures),
        .factors(factor_seeds),
{%- endif %}
        .work(work_seed),
{%- if array.saved_seed == Seed::Own %}
        .saved(saved_seed),
{%- endif %}
    );

    // {tag, {% if d > 0 %}degree, {% endif %}slack, {% if erasures %}erasures, {% endif %}pivot, saved, work}
    wire [STATE-1:0] seed = {job_tag, {{ d + k }}'d0, {% if erasures %}factor_seeds, {% endif %}{{ m }}'d1, {% match array.saved_seed %}{% when Seed::Zero %}{{ array.cells * m }}'d0{% when Seed::Work %}work_seed{% when Seed::Own %}saved_seed{% endmatch %}, work_seed};
{%- if ports.timing.clocked %}

    // Bit i is set while a codeword has had i iterations.
    reg [{{ array.iterations }}:0] age;
    wire [{{ array.iterations + 1 }}:0] due = {age, start};

    always @(posedge clk)
        age <= rst ? {{ array.iterations + 1 }}'d0 : due[{{ array.iterations }}:0];

    assign done = due[{{ array.iterations + 1 }}];
{%- endif %}

    genvar stage;
    generate
        for (stage = 0; stage < STAGES; stage = stage + 1) begin : g_stage
            wire [STATE-1:0] entering, next;

            if (stage == 0) begin : g_first
                assign entering = seed;
            end else begin : g_later
                assign entering = g_stage[stage-1].next;
            end
{%- if ports.timing.clocked %}

            reg [STATE-1:0] state;

            always @(posedge clk)
                state <= {% if stride > 1 %}due[stage*{{ stride }}] ? entering : next{% else %}entering{% endif %};

            {{ ports.module }}_iteration u_iteration (.state(state), .next(next));
{%- else %}

            {{ ports.module }}_iteration u_iteration (.state(entering), .next(next));
{%- endif %}
        end
    endgenerate
{%- if ports.timing.clocked %}

    reg [STATE-1:0] result;

    always @(posedge clk)
        result <= g_stage[STAGES-1].next;
{%- else %}

    wire [STATE-1:0] result = g_stage[STAGES-1].next;
{%- endif %}

    wire [{{ ports.tag_bits - 1 }}:0] tag;
{%- if d > 0 %}
    wire [{{ d - 1 }}:0] degree;
{%- endif %}
    wire [{{ k - 1 }}:0] slack;
    wire [{{ self.state_bits() - ports.note_bits() - 1 }}:0] cells;

    assign {tag, {% if d > 0 %}degree, {% endif %}slack, cells} = result;
{% include "decoder/solver_outputs.v" %}

endmodule
