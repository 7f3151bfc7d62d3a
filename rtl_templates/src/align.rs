//! Scales the syndromes of a frame by its length. The module has the constants `M`, the bits of a
//! syndrome, and `COUNT`, their number.

templates! {
    Powers "align/powers.v" { next: String }
    /// The length of a frame, in step with its syndromes.
    Length "align/length.v" { bits: usize }
    /// `reduction` is the literal of x^M in the field that `title` names.
    Serial "align/serial.v" { reduction: String, title: String, digit: &'static str }
    /// What gives it the bits of its factors: a register that takes `next`, or a row for each `mode`.
    Factors "align/factors.v" { next: String }
    Digits "align/digits.v" { bits: usize, top: usize, rows: Vec<(String, String)> }
    Parallel "align/parallel.v" { next: String }
}
