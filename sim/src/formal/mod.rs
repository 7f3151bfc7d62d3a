//! Proofs about the Verilog of a core, with Yosys's own SAT solver.

mod claim;
mod decodes;
mod gates;
mod induction;
mod netlist;
mod patterns;
mod ports;
mod properties;
mod signals;
mod yosys;

use std::time::Duration;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture, stages};
use rayon::prelude::*;

pub use claim::{Claim, Conclusion};

use crate::error::Result;

/// Why some claims are tried at the ports alone.
const FOREIGN: &str = "another release wrote this folder, so only its ports are known";
const ADAPTED: &str =
    "the adapters of the wire format state no lemmas, so only their ports are known";

/// The settings of proofs, which need Yosys.
///
/// ```no_run
/// # use cyclotome_generator::Core;
/// # use cyclotome_sim::{Conclusion, Prover};
/// for claim in Prover::default().run(&Core::open("dvb_cores")?)? {
///     assert!(!matches!(claim.outcome, Conclusion::Failed(_)), "{claim:?}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prover {
    /// How long each run of Yosys may take.
    pub timeout: Duration,
}

impl Default for Prover {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(3600) }
    }
}

impl Prover {
    /// Tries every claim about the cores. Those that do not apply come back as skipped.
    pub fn run(&self, core: &Core) -> Result<Vec<Claim>> {
        let handshakes = || {
            let sides =
                Side::BOTH.into_par_iter().filter(|_| !architecture(core).options.combinational);
            let attempt = |side: Side| match stages(core, side) {
                Some(stages) if architecture(core).is_wrapped() => {
                    let within = |claim: Claim| Claim {
                        statement: format!("within the adapters, {}", claim.statement),
                        ..claim
                    };
                    let inner =
                        induction::prove(core, side, stages, self.timeout)?.into_iter().map(within);
                    Ok(ports::prove(core, side, ADAPTED, self.timeout)?
                        .into_iter()
                        .chain(inner)
                        .collect())
                }
                Some(stages) => induction::prove(core, side, stages, self.timeout),
                None => ports::prove(core, side, FOREIGN, self.timeout),
            };
            sides.map(attempt).collect::<Result<Vec<_>>>()
        };
        let (handshakes, decoding) = rayon::join(handshakes, || self.decoding(core));
        Ok([handshakes?.concat(), decoding?].concat())
    }

    /// A SAT solver takes any small code. A binary one that is too large for it, or whose checks are
    /// a matrix, is tried pattern by pattern.
    fn decoding(&self, core: &Core) -> Result<Vec<Claim>> {
        let by_matrix = architecture(core).plan().parity_check().is_some();
        let solved = (!by_matrix).then(|| decodes::prove(core, self.timeout)).transpose()?;
        let tried = match &solved {
            Some(claim) if !matches!(claim.outcome, Conclusion::Skipped(_)) => Vec::new(),
            _ => patterns::prove(core, self.timeout)?,
        };
        match tried.is_empty() {
            true => Ok(vec![solved.map_or_else(|| decodes::prove(core, self.timeout), Ok)?]),
            false => Ok(tried),
        }
    }
}
