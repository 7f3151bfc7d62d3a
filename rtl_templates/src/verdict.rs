//! Counting the errors, and deciding whether they lead to a codeword.

use crate::loops::Loop;

templates! {
    /// Gives `to` each lane of `from` where `condition` holds, and otherwise zero.
    Gate "verdict/gate.v" { lanes: Loop, bits: usize, to: &'static str, condition: String, from: String }
    Nonzero "verdict/nonzero.v" { lanes: Loop, bits: usize, errors: &'static str }
    /// `differences`, which is zero if two vectors of `bits` bits are equal.
    Differences "verdict/differences.v" { bits: usize, found: String, expected: String }
    /// `failed` is any of `reasons`, each with its comment.
    Failure "verdict/failure.v" { reasons: Vec<(&'static str, String)> }
    /// The verdict on a frame from those of `bits` bits on its codewords. `count` is one of those counts.
    Frame "verdict/frame.v" { depth: usize, bits: usize, total_bits: usize, count: String }
}
