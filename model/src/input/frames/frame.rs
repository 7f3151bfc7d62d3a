//! One frame of a file.

use crate::Symbol;

/// One frame of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The symbols, first sent first.
    pub symbols: Vec<Symbol>,
    /// The indices of the symbols that were written with a leading `?`.
    pub erasures: Vec<usize>,
    /// Where it stands in the file, for messages: `line 3` or `frame 3`.
    pub place: String,
    /// The number of its mode, for cores that have several.
    pub mode: usize,
    /// Whether it came as bytes whose padding had bits set that packing would not set.
    pub stray_padding: bool,
}

impl From<Vec<Symbol>> for Frame {
    fn from(symbols: Vec<Symbol>) -> Self {
        Self { symbols, place: "a frame".into(), ..Self::default() }
    }
}
