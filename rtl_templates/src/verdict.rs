//! Counting the errors, and deciding whether they lead to a codeword.

use crate::loops::Loop;

templates! {
    /// Declares `sum`: how many of `flags` are set, in `bits` bits. `flag` is one of them, as wide.
    Count "verdict/count.v" { lanes: Loop, bits: usize, sum: &'static str, flag: String }
    /// The same for each of `count` groups of `size` lanes, into the register `subtotals`.
    Groups "verdict/groups.v" { lanes: Loop, flag: String, size: usize, count: usize, bits: usize }
    /// Adds up `sum` over a frame, whose beats have these flags.
    Total "verdict/total.v" { bits: usize, valid: &'static str, last: &'static str }
    /// Both for `DEPTH` interleaved codewords in `LANES` lanes, with counts of `C` bits.
    Interleaved "verdict/interleaved.v" { lanes: Loop, flag: String, rotation: usize }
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
