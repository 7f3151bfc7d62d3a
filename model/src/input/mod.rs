//! Everything that people write: CODE strings, spec files and frames.

pub mod frames;
pub(crate) mod keys;
mod numbers;
pub mod presets;
pub(crate) mod spec;
pub mod text;
