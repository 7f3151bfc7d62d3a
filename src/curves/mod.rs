//! Error rates after decoding against those of the channel.

mod bits;
mod plot;
mod points;
mod sweep;

pub use bits::{Axis, BitCurves};
pub use plot::Curves;
pub use points::CurvePoint;
pub use sweep::Sweep;
