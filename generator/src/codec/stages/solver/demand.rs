//! What a solver must be able to do.

use cyclotome_model::Solver;
use cyclotome_model::plan::KeyEquation;

#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub key: &'a KeyEquation,
    /// The user's choice of algorithm.
    pub choice: Solver,
    pub erasures: bool,
    /// The clocks from one codeword to the next.
    pub interval: usize,
    /// Whether the inputs hold for all that time, and not just for its first half.
    pub steady: bool,
    /// Whether the beats are so narrow that flip-flops set the decoder's size, and the inputs can do
    /// without a register of their own.
    pub narrow: bool,
    /// The most clocks from `start` to `done`, if any solver is so fast.
    pub deadline: usize,
}
