//! Evidence for generated cores: cosimulation, regressions, test benches and proofs.
//!
//! The items at the root are re-exported by the `cyclotome` crate and are stable. The modules
//! serve the command line and may change.

mod beats;
mod cosim;
mod coverage;
mod error;
mod protocol;
mod schedule;
mod scoreboard;
mod stimulus;
mod transaction;
mod verilator;

pub use cosim::{Cosim, Mismatch, Report};
pub use coverage::Coverage;
pub use error::Error;

use cyclotome_generator::Core;

/// The path and text of every file of the encoder and the decoder.
fn rtl(core: &Core) -> impl Iterator<Item = (&str, &str)> {
    let manifest = core.manifest();
    core.files().filter(|(path, _)| {
        manifest.encoder.files.iter().chain(&manifest.decoder.files).any(|file| file == path)
    })
}
