//! What holds of every linear code, whatever its family: its parity-check matrix, the distance that a
//! search of that proves, and the decoders that need nothing else.

mod burst;
mod columns;
mod distance;
mod keys;
mod lookup;

pub use burst::Bursts;
pub use columns::ParityCheck;
pub(crate) use distance::{Searched, search};
pub use lookup::Lookup;
