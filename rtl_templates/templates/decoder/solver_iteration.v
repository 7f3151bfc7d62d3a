{%- let ports = chain.ports %}
{%- let array = chain.array %}
{%- let field = chain.field %}
{%- let m = field.bits() %}
{%- let k = ports.slack_bits.clone() %}
{%- let d = ports.degree_bits.clone() %}
{%- let erasures = ports.erasure_bits > 0 %}
// One iteration of {{ ports.module }}, on all cells at once.
module {{ ports.module }}_iteration (
    input wire [{{ chain.state_bits() - 1 }}:0] state,
    output wire [{{ chain.state_bits() - 1 }}:0] next,
);
{{ field.digits }}
{{ field }}

    localparam M = {{ m }}, CELLS = {{ array.cells }};

    wire [{{ ports.tag_bits - 1 }}:0] tag;
{%- if d > 0 %}
    wire [{{ d - 1 }}:0] degree;
{%- endif %}
    wire [{{ k - 1 }}:0] slack;
{%- if erasures %}
    wire [{{ array.iterations * m - 1 }}:0] factors;
{%- endif %}
    wire [M-1:0] pivot;
    wire [CELLS*M-1:0] saved, work, work_next;

    assign {tag, {% if d > 0 %}degree, {% endif %}slack, {% if erasures %}factors, {% endif %}pivot, saved, work} = state;

{%- if erasures %}

    wire erasing = factors[M-1:0] != {M{1'b0}};
    wire [M-1:0] lead = erasing ? factors[M-1:0] : work[M-1:0];
    wire swap = !erasing && lead != {M{1'b0}} && !slack[{{ k - 1 }}];
{%- else %}

    wire [M-1:0] lead = work[M-1:0];
    wire swap = lead != {M{1'b0}} && !slack[{{ k - 1 }}];
{%- endif %}
    wire [CELLS*M-1:0] above = work >> M;
    wire [{{ m * field.degree - 1 }}:0] lead_matrix = gf_matrix(lead);
    wire [{{ m * field.degree - 1 }}:0] pivot_matrix = gf_matrix(pivot);

    genvar index;
    generate
        for (index = 0; index < CELLS; index = index + 1) begin : g_cell
            assign work_next[index*M +: M] = gf_sub(gf_apply(pivot_matrix, above[index*M +: M]), gf_apply(lead_matrix, saved[index*M +: M]));
        end
    endgenerate

    wire [{{ k - 1 }}:0] slack_next = {% if erasures %}erasing ? slack : {% endif %}{{ array.next_slack(k.clone()) }};
{%- if d > 0 %}
    wire [{{ d - 1 }}:0] degree_next = {% if erasures %}erasing ? degree + {{ d }}'d1 : {% endif %}swap ? degree + slack[{{ d - 1 }}:0] + {{ d }}'d1 : degree;
{%- endif %}
    wire [M-1:0] pivot_next = swap ? lead : pivot;
    wire [CELLS*M-1:0] saved_next = {% if erasures %}erasing ? work_next : {% endif %}swap ? above : saved;

    assign next = {tag, {% if d > 0 %}degree_next, {% endif %}slack_next, {% if erasures %}factors >> M, {% endif %}pivot_next, saved_next, work_next};

endmodule
