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
mod switch;
mod varying;
mod yosys;

use std::time::Duration;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture, stages};
use rayon::prelude::*;

pub use claim::{Claim, Conclusion};

use crate::error::{Error, Result};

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
    /// `encoder` or `decoder`, for only the claims about its handshake, framing and buffers.
    pub only: Option<String>,
}

impl Default for Prover {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(3600), only: None }
    }
}

impl Prover {
    /// Tries every claim about the cores. Those that do not apply come back as skipped.
    pub fn run(&self, core: &Core) -> Result<Vec<Claim>> {
        if let Some(name) = &self.only {
            let side = Side::BOTH
                .into_iter()
                .find(|side| side.name() == name)
                .filter(|_| !architecture(core).options.combinational);
            let refusal = || {
                Error::Input(format!(
                    "--only {name}: expected encoder or decoder, of cores that have a clock"
                ))
            };
            return self.handshakes(core, side.ok_or_else(refusal)?);
        }
        let handshakes = || {
            let sides =
                Side::BOTH.into_par_iter().filter(|_| !architecture(core).options.combinational);
            sides.map(|side| self.handshakes(core, side)).collect::<Result<Vec<_>>>()
        };
        let (handshakes, decoding) = rayon::join(handshakes, || self.decoding(core));
        Ok([handshakes?.concat(), decoding?, Vec::from_iter(unexamined(core))].concat())
    }

    /// The claims at the ports of one core, and at those of each module in it that has stages.
    fn handshakes(&self, core: &Core, side: Side) -> Result<Vec<Claim>> {
        let (design, Some(stages)) = (architecture(core), stages(core, side)) else {
            return ports::prove(core, side, FOREIGN, self.timeout);
        };
        let mut inner = Vec::from_iter(
            design.engines[side as usize]
                .iter()
                .zip(0..)
                .map(|(it, index)| (Some(index), &it.design)),
        );
        let mut claims = match (design.is_switched(), design.is_wrapped()) {
            (true, _) => {
                let mut claims = ports::prove(core, side, ADAPTED, self.timeout)?;
                // Framing and buffers are those of the switch and of its engines, unless those have adapters.
                claims.retain(|claim| {
                    inner.iter().any(|it| it.1.is_wrapped())
                        || !matches!(claim.outcome, Conclusion::Skipped(_))
                });
                claims
                    .into_iter()
                    .chain([switch::prove(core, side, stages, self.timeout)?])
                    .collect()
            }
            (false, true) => ports::prove(core, side, ADAPTED, self.timeout)?,
            (false, false) => return induction::prove(core, design, side, stages, self.timeout),
        };
        inner.extend(inner.is_empty().then_some((None, design)));
        for (engine, design) in inner {
            let own = Vec::from_iter(stages.iter().filter(|stage| stage.engine == engine).cloned());
            let place = engine.map_or("the adapters".into(), |index| format!("engine {index}"));
            let within = |claim: Claim| Claim {
                statement: format!("within {place}, {}", claim.statement),
                ..claim
            };
            claims.extend(
                induction::prove(core, &design.bare(), side, &own, self.timeout)?
                    .into_iter()
                    .map(within),
            );
        }
        Ok(claims)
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

/// Names the decoder's outputs whose values no claim is about, so that none passes for proved.
fn unexamined(core: &Core) -> Option<Claim> {
    let examined =
        ["tdata", "tuser", "tvalid", "tready", "tlast", "data_out", "failed", "corrected"];
    let ports = architecture(core).ports(Side::Decoder).into_iter();
    let others =
        ports.filter(|port| !port.input && !examined.iter().any(|end| port.name.ends_with(end)));
    let names = Vec::from_iter(others.map(|port| port.name));
    (!names.is_empty()).then(|| Claim {
        core: Side::Decoder.name(),
        property: "other_outputs",
        statement: format!("the values on {} are right", names.join(", ")),
        outcome: Conclusion::Skipped(
            "no proof looks at them; `cosim` compares them with the model".into(),
        ),
    })
}
