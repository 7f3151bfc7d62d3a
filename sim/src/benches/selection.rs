//! Cores with benches among their files.

use cyclotome_generator::internal::{Architecture, add_files, generate};
use cyclotome_generator::{Core, Options};
use cyclotome_model::Code;

use super::files::{cocotb, default_frames, testbench};
use crate::error::Result;

/// The self-checking benches to write beside the cores, with vectors from the model.
///
/// ```
/// let mut benches = cyclotome_sim::Benches::default();
/// benches.testbench = true;
/// let core = benches.generate(&"dvb".parse()?, &Default::default())?;
/// assert!(core.files().any(|(path, _)| path == "bench/dvb_testbench.v"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Benches {
    /// One in plain Verilog.
    pub testbench: bool,
    /// One for cocotb.
    pub cocotb: bool,
}

impl Benches {
    /// As [`Core::new`], with these benches among the files.
    pub fn generate(&self, code: &Code, options: &Options) -> Result<Core> {
        let flags = [(self.testbench, "--testbench"), (self.cocotb, "--cocotb")];
        let flags = Vec::from_iter(flags.iter().filter(|flag| flag.0).map(|flag| flag.1));
        let mut core = generate(Architecture::new(code, options)?, &flags);
        let (frames, seed) = (default_frames(&core), 1);
        let plain = self.testbench.then(|| testbench(&core, frames, seed)).transpose()?;
        let python = self.cocotb.then(|| cocotb(&core, frames, seed)).transpose()?;
        add_files(&mut core, plain.into_iter().chain(python).flatten());
        Ok(core)
    }
}
