//! The list of the erasures' locators. The module has the constants `LANES`, `DEPTH`, `M` (the bits
//! of a locator), `C` (those of a count) and `CAPACITY`.

use crate::loops::Loop;

templates! {
    /// `listing` has the erased lanes that go into the list.
    Places "erasures/places.v" { lanes: Loop, listing: &'static str }
    /// `rotation` is the codeword in slot 0 after the last beat.
    Lists "erasures/lists.v" { lanes: Loop, rotation: usize }
}
