//! The frame buffer.

use crate::loops::Loop;

templates! {
    /// Which lanes belong to a codeword that failed. Each verdict has `bits` bits, from the bit `low`.
    Failures "buffer/failures.v" { depth: usize, lanes: usize, bits: usize, low: usize }
    /// Takes the errors of one beat, of `bits` bits, from a word of several.
    Slots "buffer/slots.v" { beats: Loop, bits: usize }
}
