{%- let m = field.bits() %}
{%- let row = lanes * m %}
{%- let k = ports.slack_bits.clone() %}
{%- let d = ports.degree_bits.clone() %}
{%- let erasures = ports.erasure_bits > 0 %}
{%- include "decoder/solver_algorithm.v" %}
//
// The {{ array.cells }} cells circulate as {{ rows }} rows of {{ lanes }}. One pass loads them and {{ array.iterations }} more iterate; `job` must
// hold during the first, and the results hold for the clock of `done` only.
{% include "decoder/solver_ports.v" %}
{{ field.digits }}
{{ field }}

    localparam M = {{ m }}, LANES = {{ lanes }}, ROW = LANES*M, ROWS = {{ rows }};

    // Sequencing: `row` marks the row that the multipliers have.
    reg [ROWS-1:0] row;
    reg loading, finished;

    wire turn = row[ROWS-1];
{{ passes }}

    always @(posedge clk) begin
        row <= rst ? {ROWS{1'b0}} : {row[ROWS-2:0], start || (turn && !last_pass)};
        loading <= start || (loading && !turn);
        finished <= turn && last_pass && !rst;
    end

    assign done = finished;

    // The starting rows, a clock before they are due.
    wire [ROWS*ROW-1:0] work_seeds{% if array.saved_seed == Seed::Own %}, saved_seeds{% endif %};
{%- if erasures %}
    wire [{{ array.iterations * m - 1 }}:0] factor_seeds;
{%- endif %}
    wire [ROWS-1:0] fetch = {row[ROWS-2:0], start};
    reg [ROW-1:0] work_seed{% if array.saved_seed == Seed::Own %}, saved_seed{% endif %};

    {{ ports.module }}_seed u_seed (
        .syndromes(syndromes),
{%- if erasures %}
        .erasures(erasures),
        .factors(factor_seeds),
{%- endif %}
        .work(work_seeds),
{%- if array.saved_seed == Seed::Own %}
        .saved(saved_seeds),
{%- endif %}
    );

    function [ROW-1:0] pick(input [ROWS*ROW-1:0] x, input [ROWS-1:0] y);
        integer i;
        begin
            pick = {ROW{1'b0}};
            for (i = 0; i < ROWS; i = i + 1)
                pick = pick | (x[i*ROW +: ROW] & {ROW{y[i]}});
        end
    endfunction

    always @(posedge clk) begin
        work_seed <= pick(work_seeds, fetch);
{%- if array.saved_seed == Seed::Own %}
        saved_seed <= pick(saved_seeds, fetch);
{%- endif %}
    end

    // The cells. Rows enter at the top and reach the bottom one pass later. Cell 0 leaves the
    // ring for `lowest`, and the zero in its place is what the top cell takes from above.
    reg [ROWS*ROW-1:0] work, saved;
    reg [M-1:0] lowest;
    reg [{{ m * field.degree - 1 }}:0] lead, pivot;  // as matrices
    reg swap{% if erasures %}, erasing{% endif %};

    wire [ROW-1:0] above = work[M +: ROW];
    wire [ROW-1:0] product;

{%- if field.digits.p == 2 %}

    genvar lane, index;
    generate
        for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
            for (index = 0; index < M; index = index + 1) begin : g_bit
                // Each bit of this is one four-input LUT, which Yosys only sees if it must keep them.
`ifdef YOSYS
                (* keep *)
`endif
                wire [M-1:0] pairs;

                assign pairs = (pivot[index*M +: M] & above[lane*M +: M]) ^ (lead[index*M +: M] & saved[lane*M +: M]);
                assign product[lane*M + index] = ^pairs;
            end
        end
    endgenerate
{%- else %}

    genvar lane;
    generate
        for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
            assign product[lane*M +: M] = gf_sub(gf_apply(pivot, above[lane*M +: M]), gf_apply(lead, saved[lane*M +: M]));
        end
    endgenerate
{%- endif %}

    wire [ROW-1:0] work_row = loading ? work_seed : product;
{%- if erasures %}
    wire [ROW-1:0] saved_row = loading || erasing ? work_row : swap ? above : saved[ROW-1:0];
{%- else %}
    wire [ROW-1:0] saved_row = loading ? {% match array.saved_seed %}{% when Seed::Zero %}{ROW{1'b0}}{% when Seed::Work %}work_seed{% when Seed::Own %}saved_seed{% endmatch %} : swap ? above : saved[ROW-1:0];
{%- endif %}
    wire unused_cell = &work[M-1:0];

    always @(posedge clk) begin
        work <= {work_row, work[ROWS*ROW-1:ROW]};
        saved <= {saved_row, saved[ROWS*ROW-1:ROW]};
        if (row[0]) begin
            lowest <= work_row[M-1:0];
            work[(ROWS-1)*ROW +: M] <= {M{1'b0}};
        end
    end

    // Control: the bookkeeping happens with the first row, the decisions with the last.
    reg [{{ k - 1 }}:0] slack;
{%- if d > 0 %}
    reg [{{ d - 1 }}:0] degree;
{%- endif %}
    reg [{{ ports.tag_bits - 1 }}:0] tag;
{%- if erasures %}
    reg [{{ array.iterations * m - 1 }}:0] factors;

    wire erasure_next = factors[M-1:0] != {M{1'b0}};
{%- endif %}

    always @(posedge clk) begin
        if (loading) begin
            slack <= {{ k }}'d0;
{%- if d > 0 %}
            degree <= {{ d }}'d0;
{%- endif %}
{%- if erasures %}
        end else if (row[0] && erasing) begin
            degree <= degree + {{ d }}'d1;
{%- endif %}
        end else if (row[0]) begin
            slack <= {{ array.next_slack(k.clone()) }};
{%- if d > 0 %}
            if (swap)
                degree <= degree + slack[{{ d - 1 }}:0] + {{ d }}'d1;
{%- endif %}
        end
{%- if erasures %}

        if (row[0])
            factors <= loading ? factor_seeds : factors >> M;
{%- endif %}

        if (turn) begin
{%- if erasures %}
            lead <= gf_matrix(erasure_next ? factors[M-1:0] : lowest);
            erasing <= erasure_next;
            swap <= !erasure_next && lowest != {M{1'b0}} && !slack[{{ k - 1 }}];
{%- else %}
            lead <= gf_matrix(lowest);
            swap <= lowest != {M{1'b0}} && !slack[{{ k - 1 }}];
{%- endif %}
        end

        if (loading)
            pivot <= gf_matrix({{ m }}'d1);
        else if (turn && swap)
            pivot <= lead;

        if (loading && row[0])
            tag <= job_tag;
    end

    wire [ROWS*ROW-1:0] cells = {work[ROWS*ROW-1:M], lowest};
{% include "decoder/solver_outputs.v" %}

endmodule
