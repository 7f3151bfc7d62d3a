//! The blocks of a link that lie around its code. Unlike a code, each has a state.

mod scrambler;

pub use scrambler::Scrambler;
