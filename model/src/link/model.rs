//! What any block of a link does to its frames.

use std::sync::Arc;

use crate::Symbol;

/// A block as it runs: it is given each frame in turn, and may remember the earlier ones.
pub type Running<'a> = Box<dyn FnMut(Vec<Symbol>) -> Vec<Symbol> + 'a>;

/// The model of a block.
pub trait Model: Send + Sync {
    /// The block as it is after a reset, for symbols of so many bits.
    fn start(&self, symbol_bits: usize) -> Running<'_>;
}

/// A block that remembers nothing is a function.
impl<F: Fn(Vec<Symbol>) -> Vec<Symbol> + Send + Sync> Model for F {
    fn start(&self, _: usize) -> Running<'_> {
        Box::new(self)
    }
}

/// Blocks one after another, each with the bits of the symbols that it is given.
pub struct Chain(pub Vec<(Arc<dyn Model>, usize)>);

impl Model for Chain {
    fn start(&self, _: usize) -> Running<'_> {
        let mut blocks = Vec::from_iter(self.0.iter().map(|(block, bits)| block.start(*bits)));
        Box::new(move |frame| blocks.iter_mut().fold(frame, |frame, block| block(frame)))
    }
}
