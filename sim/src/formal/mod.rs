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
pub(crate) mod stream;
mod switch;
mod varying;
mod yosys;

use std::time::Duration;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{BlockFacts, Kind, Side, architecture, blocks, rtl};
use rayon::prelude::*;

pub use claim::{Claim, Conclusion};

use crate::error::{Error, Result};

/// Why some claims are tried at the ports alone.
const FOREIGN: &str = "another release wrote this folder, so only its ports are known";
const OUTER: &str = "each block within has claims of its own";

/// The settings of proofs, which need Yosys.
///
/// ```
/// # use cyclotome_generator::{Core, Options};
/// # use cyclotome_sim::{Conclusion, Prover};
/// # if cyclotome_tools::Tool::YOSYS.find_or_skip().is_none() { return Ok(()); }
/// let mut options = Options::default();
/// (options.lanes, options.combinational) = (7, true);
/// let claims = Prover::default().run(&Core::new(&"bch:n=7,t=1".parse()?, &options)?)?;
/// assert!(claims.iter().any(|claim| matches!(claim.outcome, Conclusion::Proved(_))));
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

    /// The claims about each block of one core.
    fn handshakes(&self, core: &Core, side: Side) -> Result<Vec<Claim>> {
        let Some(blocks) = blocks(core, side) else {
            return ports::prove(core, side, FOREIGN, self.timeout);
        };
        let of_block = |block: &BlockFacts| {
            let within = |claim: Claim| match block.path.as_str() {
                "" => claim,
                path => Claim { statement: format!("within {path}, {}", claim.statement), ..claim },
            };
            Ok(Vec::from_iter(self.block(core, side, block)?.into_iter().map(within)))
        };
        Ok(blocks.par_iter().map(of_block).collect::<Result<Vec<_>>>()?.concat())
    }

    fn block(&self, core: &Core, side: Side, block: &BlockFacts) -> Result<Vec<Claim>> {
        let whole = architecture(core);
        // What the ports alone cannot show of a top is claimed of the blocks within it.
        let at_ports = || {
            let claims = ports::prove(core, side, OUTER, self.timeout)?.into_iter();
            Ok(Vec::from_iter(
                claims.filter(|claim| !matches!(claim.outcome, Conclusion::Skipped(_))),
            ))
        };
        match block.kind {
            Kind::Codec => {
                let engine = block.engine.and_then(|index| whole.engines[side as usize].get(index));
                induction::prove(
                    core,
                    &engine.map_or(whole, |it| &it.design).bare(),
                    side,
                    &block.stages,
                    self.timeout,
                )
            }
            Kind::Switch => {
                Ok([at_ports()?, vec![switch::prove(core, side, &block.stages, self.timeout)?]]
                    .concat())
            }
            Kind::Plain if block.path.is_empty() => at_ports(),
            Kind::Plain => {
                stream::prove(&Vec::from_iter(rtl(core)), side.name(), block, self.timeout)
            }
        }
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
