//! The input stage of both streaming cores.

use crate::loops::Loop;

templates! {
    /// `ends` is true on the input's last beat.
    Padding "framer/padding.v" { ends: &'static str }
    InMessage "framer/in_message.v" {}
    /// Which lanes of a beat belong to a frame of any length. `bits` is that of a place in a frame.
    Lanes "framer/lanes.v" { lanes: usize, each: Loop, symbol_bits: usize, bits: usize, longest: usize }
    /// Counts the places of such a frame, until `closing`.
    Places "framer/places.v" { bits: usize }
}
