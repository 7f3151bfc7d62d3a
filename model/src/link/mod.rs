//! The blocks of a link that lie around its code. Unlike a code, each has a state.

mod model;
mod scrambler;

pub use model::{Chain, Model, Running};
pub use scrambler::Scrambler;
