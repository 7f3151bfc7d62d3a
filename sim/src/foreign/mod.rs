//! The user's own Verilog in place of generated cores.

mod sources;
mod trials;

pub use sources::Rtl;
pub(crate) use trials::Foreign;
