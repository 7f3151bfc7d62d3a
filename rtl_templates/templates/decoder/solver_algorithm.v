{%- match array.algorithm %}
{%- when Algorithm::BerlekampMassey %}
// Inversionless Berlekamp-Massey, reformulated after Sarwate and Shanbhag. `work` is the locator
// times the syndromes, moving down a cell each iteration, so its lowest cell is the discrepancy
// (`lead`); the locator itself follows in the cells above. `saved` is the same for the register
// before its last growth, and `pivot` the discrepancy of that time.
{%- when Algorithm::BinaryBerlekampMassey %}
// Inversionless Berlekamp-Massey for a binary code, where every second discrepancy is zero.
// `work` holds the other discrepancies, the next (`lead`) in its lowest cell, with the even and
// then the odd half of the locator above them. `saved` is the same for the register before its
// last growth, and `pivot` the discrepancy of that time.
{%- when Algorithm::Euclid %}
// The extended Euclidean algorithm on x^{{ array.iterations }} and the syndromes, without division or degree search.
// `work` is the dividend and `saved` the divisor, each a remainder followed by its cofactor, with
// the highest power in the lowest cell. Each iteration cancels the dividend's leading coefficient
// (`lead`) against the divisor's (`pivot`), and the two trade places when the dividend's degree
// has become the smaller. The last remainder is the evaluator and its cofactor the locator.
{%- endmatch %}
//
//     work[i] <= pivot * work[i + 1] - lead * saved[i]
//
// `slack` is the number of syndromes consumed, less twice the errors found; below zero, they are too many.
{%- if ports.erasure_bits > 0 %}
// The first iterations multiply in the erasures, with their locators as `lead`.
{%- endif %}
