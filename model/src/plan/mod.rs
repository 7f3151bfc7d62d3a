//! How a code is decoded, as plain data. The model interprets a plan; the generator compiles it.

mod choice;
mod concatenated;
mod cyclic;
mod general;
mod key_equation;
mod method;
mod options;
mod table;
mod weighted;

pub(crate) use choice::reach;
pub use key_equation::{Evaluations, KeyEquation, Probe, Term};
pub use method::{DecodingPlan, Method};
pub use options::{DecoderKind, DecoderOptions, Solver};
pub use table::{MAX_PATTERNS, Table};
