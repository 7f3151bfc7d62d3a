//! The encoder and the decoder of a block code: the choice of their architecture, the stages that
//! do the algebra, and the top modules that hold those.

pub(crate) mod architecture;
pub(crate) mod checks;
mod constant_bits;
mod engines;
mod estimate;
mod fit;
pub(crate) mod frame;
mod framing;
mod last_row;
mod matrix;
pub(crate) mod pace;
pub(crate) mod ports;
pub(crate) mod reference;
mod shared_modes;
mod stages;
pub(crate) mod tops;
mod wire;
