//! What a cosimulation found.

use std::fmt;
use std::path::PathBuf;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture, blocks};
use serde::Serialize;

use crate::coverage::Coverage;
use crate::scoreboard::Compared;

/// The outcome of a cosimulation.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The frames that the encoder got right.
    pub encoded: usize,
    /// The frames that the decoder got right.
    pub decoded: usize,
    /// Those of them that ran back to back, with their timing checked.
    pub gapless: usize,
    /// The clocks simulated.
    pub clocks: usize,
    /// The comparisons that were made.
    pub compared: Compared,
    /// Whether nothing inside the decoder was compared, as it is the user's own or is from another release.
    pub ports_only: bool,
    /// What the decoder met.
    pub coverage: Coverage,
    /// The first difference, if any.
    pub mismatch: Option<Mismatch>,
    /// The pace of each of the user's own cores.
    pub measured: Vec<Measured>,
    /// Which of our conventions those follow. None of them counts for the verdict.
    pub conventions: Vec<Convention>,
}

/// How a core ran with a beat offered on every clock, and its output always taken.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Measured {
    /// `encoder` or `decoder`.
    pub core: &'static str,
    /// The fewest clocks from a frame's first beat in to its first beat out.
    pub least_latency: usize,
    /// The most.
    pub most_latency: usize,
    /// The mean of the clocks from one frame out to the next.
    pub cycles_per_frame: f64,
}

/// Something that our cores do, and that a correct core need not.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Convention {
    /// `encoder` or `decoder`.
    pub core: &'static str,
    /// What it is.
    pub behaviour: &'static str,
    /// Whether this core does it too.
    pub followed: bool,
}

/// Where hardware and model part.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mismatch {
    /// `encoder` or `decoder`; `cores` if they could not be built or run.
    pub core: &'static str,
    /// The first stage that differs.
    pub stage: &'static str,
    /// How.
    pub detail: String,
    /// The number of the frame, from 0.
    pub frame: Option<usize>,
    /// Its symbols.
    pub symbols: Option<String>,
    /// A VCD file of the clocks up to the mismatch.
    pub waveform: Option<PathBuf>,
}

impl Mismatch {
    pub(crate) fn new(stage: &'static str, detail: String) -> Self {
        Self { core: "cores", stage, detail, frame: None, symbols: None, waveform: None }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "mismatch in the {}, first at stage `{}`: {}",
            self.core, self.stage, self.detail
        )?;
        if let (Some(frame), Some(symbols)) = (self.frame, &self.symbols) {
            write!(f, "\n  frame {frame}: {symbols}")?;
        }
        self.waveform.iter().try_for_each(|path| write!(f, "\n  waveform: {}", path.display()))
    }
}

impl Report {
    pub(crate) fn new(core: &Core, mismatch: Option<Mismatch>) -> Self {
        Self {
            encoded: 0,
            decoded: 0,
            gapless: 0,
            clocks: 0,
            compared: Compared::default(),
            ports_only: blocks(core, Side::Decoder).is_none(),
            coverage: Coverage::new(architecture(core)),
            mismatch,
            measured: Vec::new(),
            conventions: Vec::new(),
        }
    }

    /// Whether hardware and model agreed throughout.
    pub fn passed(&self) -> bool {
        self.mismatch.is_none()
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.encoded += other.encoded;
        self.decoded += other.decoded;
        self.gapless += other.gapless;
        self.clocks += other.clocks;
        self.compared.merge(other.compared);
        self.coverage.merge(&other.coverage);
        self.mismatch = other.mismatch;
    }
}
