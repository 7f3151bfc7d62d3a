{%- let s = element_bits.clone() %}
{%- let w = self.wide_bits() %}
// Decides whether the errors found lead to a codeword within the decoder's radius.
module {{ module }} (
    input wire [{{ self.note_bits() - 1 }}:0] note,
    input wire [{{ tally_bits - 1 }}:0] located,
{%- if erasures %}
    input wire [{{ tally_bits - 1 }}:0] changed,  // an erased symbol may have been right
{%- endif %}
{%- if recheck_bits > 0 %}
    input wire [{{ recheck_bits - 1 }}:0] recheck,  // the syndromes of the errors found
{%- endif %}
{%- if extended %}
    output wire [{{ s - 1 }}:0] extension_error,
{%- endif %}
    output wire [{{ count_bits }}:0] verdict,  // {symbols changed, failed}
);
{%- if extended %}
{{ digits }}
{%- endif %}

{%- if recheck_bits > 0 %}

    wire [{{ recheck_bits - 1 }}:0] expected;
{%- else %}
{% endif %}
{%- if extended && erasures %}
    wire extension_erased;
{%- endif %}
    wire flawed;
{%- if degree_bits > 0 %}
    wire [{{ degree_bits - 1 }}:0] degree;
{%- endif %}
{%- if slack_bits > 0 %}
    wire [{{ slack_bits - 1 }}:0] slack;
{%- endif %}

    assign { {%- if recheck_bits > 0 %}expected, {% endif %}{% if extended && erasures %}extension_erased, {% endif %}flawed{% if degree_bits > 0 %}, degree{% endif %}{% if slack_bits > 0 %}, slack{% endif %}} = note;
{%- if extended %}

    // What the errors found leave of the overall sum is the error in the overall parity symbol.
{%- if digits.p == 2 %}
    assign extension_error = expected[{{ recheck_bits - 1 }} -: {{ s }}] ^ recheck[{{ recheck_bits - 1 }} -: {{ s }}];
{%- else %}
{%- for offset in (0..s).step_by(digits.bits.clone()) %}
    assign extension_error[{{ offset }} +: {{ digits.bits }}] = digit_sub(expected[{{ recheck_bits - s + offset }} +: {{ digits.bits }}], recheck[{{ recheck_bits - s + offset }} +: {{ digits.bits }}]);
{%- endfor %}
{%- endif %}
{%- endif %}

    wire [{{ w - 1 }}:0] count = { {{- w - tally_bits }}'d0, {% if erasures %}changed{% else %}located{% endif %}}{% if extended %} + { {{- w - 1 }}'d0, |extension_error}{% endif %};
    wire unused_bits = &{count[{{ w - 1 }}:{{ count_bits }}]{% if slack_bits > 0 %}, slack{% endif %}};

    wire failed = flawed
{%- if slack_bits > 0 %}
        // The locator's degree is beyond the radius.
        || slack[{{ slack_bits - 1 }}]
{%- endif %}
{%- if degree_bits > 0 %}
        // Some root is repeated, or lies outside the frame or the field.
        || { {{- w - tally_bits }}'d0, located}{% if degree_per_error > 1 %} * {{ w }}'d{{ degree_per_error }}{% endif %} != { {{- w - degree_bits }}'d0, degree}
{%- endif %}
{%- if let Some(t) = most %}
        // There are more errors than the radius.
        || count > {{ w }}'d{{ t }}
{%- endif %}
{%- if extended && erasures %}
        // The overall parity symbol needs its share of the distance.
        || (extension_erased ? slack < {{ slack_bits }}'d{{ degree_per_error }} : |extension_error && slack < {{ slack_bits }}'d{{ 2 * degree_per_error }})
{%- endif %}
{%- if self.compared_bits() > 0 %}
        // The corrected word is no codeword.
        || recheck[{{ self.compared_bits() - 1 }}:0] != expected[{{ self.compared_bits() - 1 }}:0]
{%- endif %};

    assign verdict = {failed ? {{ count_bits }}'d0 : count[{{ count_bits - 1 }}:0], failed};

endmodule
