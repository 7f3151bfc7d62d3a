//! What turns the probes of one lane into its error value. `S` is the bits of a symbol.

use crate::timing::Timing;

templates! {
    /// The operands of Forney's quotient, when an element of `M` bits is several symbols.
    Coordinate "evaluator/forney_coordinate.v" { timing: Timing }
    /// The norm codes, whose syndrome and columns have `H` bits.
    Remove "evaluator/norm_remove.v" {}
    Scale "evaluator/norm_scale.v" {}
    Determinant "evaluator/norm_determinant.v" { timing: Timing }
    /// `values` has every nonzero symbol.
    Quotient "evaluator/norm_quotient.v" { values: Vec<String> }
}
