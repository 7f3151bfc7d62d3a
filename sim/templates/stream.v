// A block between any lawful source and any sink, from a reset in any state.
module {{ top }} (
    input wire clk,
    input wire offer,
    input wire ending,
    input wire out_ready,
{%- for (port, bits) in payload %}
    input wire [{{ bits - 1 }}:0] any_{{ port }},
{%- endfor %}
    output wire broken,
    output wire ended
);

    reg rst = 1'b1;
    wire in_ready, out_valid, out_last;

    // The source holds each beat until it is taken.
    reg in_valid, wants_end;
    reg [{{ self.bits() - 1 }}:0] in_index, out_index;
    wire in_step = in_valid && in_ready;
    wire longest = in_index == {{ block.beats[0] - 1 }};
{%- if block.cuts %}
    wire in_last = wants_end;
{%- else if block.varies %}
    wire in_last = wants_end || longest;
{%- else %}
    wire in_last = longest;
{%- endif %}
{%- for (port, bits) in payload %}
    reg [{{ bits - 1 }}:0] held_{{ port }};
{%- if port != "in_keep" || block.cuts %}
    wire [{{ bits - 1 }}:0] {{ port }} = held_{{ port }};
{%- else if block.varies %}
    // The lanes below the lowest that is set, and that one.
    wire [{{ bits - 1 }}:0] some_lanes = held_in_keep ^ (held_in_keep - 1'b1);
    wire [{{ bits - 1 }}:0] in_keep = longest ? some_lanes & ~(~{{ bits }}'d0 << {{ block.last_lanes }}) : in_last ? some_lanes : ~{{ bits }}'d0;
{%- else %}
    wire [{{ bits - 1 }}:0] in_keep = {{ bits }}'d0;
{%- endif %}
{%- endfor %}

    always @(posedge clk) begin
        rst <= 1'b0;
        if (rst || !in_valid || in_ready) begin
            in_valid <= offer;
            wants_end <= ending;
{%- for (port, bits) in payload %}
            held_{{ port }} <= any_{{ port }};
{%- endfor %}
        end
        in_index <= rst || (in_step && in_last) ? 0 : in_index + in_step;
        out_index <= rst || ended ? 0 : out_index + (out_valid && out_ready);
    end
{% for (port, bits) in results %}
    wire [{{ bits - 1 }}:0] {{ port }};
{%- endfor %}

    {{ block.module }} {{ parameters }} u_block ({{ connections }});
{%- if !block.ports[1].contains_key("out_valid") %}

    // The handshake passes it by.
    assign {out_valid, in_ready, out_last} = {in_valid, out_ready, in_last};
{%- endif %}

    // A tag need only be right with the last beat, but it too must hold.
    wire [{{ self.result_bits() }}:0] beat = {out_last{% for (port, bits) in results %}, {{ port }}{% endfor %}};
    reg [{{ self.result_bits() }}:0] offered;
    reg stalled;

    always @(posedge clk) begin
        stalled <= out_valid && !out_ready && !rst;
        offered <= beat;
    end

    wire holds = !stalled || (out_valid && beat == offered);
{%- if block.varies %}
    wire framed = !out_valid || out_last || out_index != {{ block.beats[1] - 1 }};
{%- else %}
    wire framed = !out_valid || out_last == (out_index == {{ block.beats[1] - 1 }});
{%- endif %}

    assign broken = !rst && !(holds && framed);
    assign ended = !rst && out_valid && out_ready && out_last;

endmodule
