//! Cosimulation: the generated Verilog in Verilator, against the model.

use std::fmt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Architecture, Reference, Side, architecture, digest, stages};
use cyclotome_model::input::frames::Frame;
use cyclotome_tools::{self as tools, cache_folder};
use rayon::prelude::*;
use serde::Serialize;

use crate::coverage::Coverage;
use crate::error::{Error, Result};
use crate::protocol::read_logs;
use crate::schedule::{Batch, Traffic, TrafficRun, batch_size};
use crate::scoreboard::{self, Compared, Finding, frame_text};
use crate::verilator::{self, left};

/// The most frames in one cosimulation.
pub const MAX_FRAMES: usize = 1_000_000_000;

/// The settings of a cosimulation. Start from `default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cosim {
    /// The frames through each core.
    pub frames: usize,
    /// The same seed gives the same frames, traffic and power-up states.
    pub seed: u64,
    /// Captured frames to replay in place of seeded ones.
    pub input: Option<Vec<Frame>>,
    /// The time after which the tools are stopped.
    pub timeout: Duration,
    /// Whether a mismatch is simulated again for a waveform.
    pub waveform: bool,
}

impl Default for Cosim {
    fn default() -> Self {
        Self {
            frames: 200,
            seed: 1,
            input: None,
            timeout: Duration::from_secs(24 * 3600),
            waveform: true,
        }
    }
}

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
    /// Whether nothing inside the decoder was compared, as it has modes or another release wrote it.
    pub ports_only: bool,
    /// What the decoder met.
    pub coverage: Coverage,
    /// The first difference, if any.
    pub mismatch: Option<Mismatch>,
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
    fn new(core: &Core, mismatch: Option<Mismatch>) -> Self {
        Self {
            encoded: 0,
            decoded: 0,
            gapless: 0,
            clocks: 0,
            compared: Compared::default(),
            ports_only: !shows_stages(core),
            coverage: Coverage::new(architecture(core)),
            mismatch,
        }
    }

    /// Whether hardware and model agreed throughout.
    pub fn passed(&self) -> bool {
        self.mismatch.is_none()
    }

    fn merge(&mut self, other: Self) {
        self.encoded += other.encoded;
        self.decoded += other.decoded;
        self.gapless += other.gapless;
        self.clocks += other.clocks;
        self.compared.merge(other.compared);
        self.coverage.merge(&other.coverage);
        self.mismatch = other.mismatch;
    }
}

/// One batch, ready to be simulated again.
struct Replay {
    seed: u32,
    input: Vec<u8>,
    run: usize,
    clock: usize,
}

impl Cosim {
    /// Builds the Verilog of `core` in Verilator and compares it with the model.
    pub fn run(&self, core: &Core) -> Result<Report> {
        self.run_with_progress(core, &|_| {})
    }

    /// The same, calling `progress` with the frames of each batch that is done.
    pub fn run_with_progress(
        &self,
        core: &Core,
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Report> {
        let (design, deadline) =
            (architecture(core), Instant::now() + self.timeout.min(Duration::from_secs(1 << 30)));
        let captured =
            self.input.as_ref().map(|frames| sort_captured(design, frames)).transpose()?;
        let frames = captured.as_ref().map_or(self.frames, Vec::len);
        if !(1..=MAX_FRAMES).contains(&frames) {
            return Err(Error::Input(format!(
                "{frames} frames: a cosimulation takes 1 to {MAX_FRAMES}"
            )));
        }
        let program = match verilator::build(core, false, deadline)? {
            Ok(program) => program,
            Err(complaint) => {
                return Ok(Report::new(
                    core,
                    Some(Mismatch::new(
                        "build",
                        format!("the Verilog does not compile:\n{complaint}"),
                    )),
                ));
            }
        };

        let (size, reference) =
            (batch_size(design), shows_stages(core).then(|| Reference::new(design)));
        let simulate = |index: usize| {
            let (first, mut batch) = (index * size, Batch::new(core, self.seed, index * size));
            let count = size.min(frames - first);
            let runs = match &captured {
                Some(captured) => batch.replay(&captured[first..first + count])?,
                None => batch.random(count)?,
            };
            let outcome = simulate(core, reference.as_ref(), &program, &runs, batch.seed, deadline);
            progress(count);
            outcome
        };
        // Batches are judged in order, so the mismatch reported does not depend on the threads.
        let (mut report, batches, stride) =
            (Report::new(core, None), frames.div_ceil(size), 4 * rayon::current_num_threads());
        for start in (0..batches).step_by(stride) {
            for outcome in (start..batches.min(start + stride))
                .into_par_iter()
                .map(simulate)
                .collect::<Vec<Result<_>>>()
            {
                let (part, replay) = outcome?;
                report.merge(part);
                if let Some(mismatch) = &mut report.mismatch {
                    mismatch.waveform = replay
                        .filter(|_| self.waveform)
                        .and_then(|replay| waveform(core, &replay, deadline));
                    return Ok(report);
                }
            }
        }
        Ok(report)
    }
}

fn shows_stages(core: &Core) -> bool {
    stages(core, Side::Decoder).is_some() && core.manifest().modes.is_empty()
}

/// Gives each captured frame to the core whose length it has.
fn sort_captured<'a>(design: &Architecture, frames: &'a [Frame]) -> Result<Vec<(Side, &'a Frame)>> {
    let sort = |frame: &'a Frame| {
        let (k, n) = design.mode(frame.mode).symbols(Side::Encoder);
        let refuse = |reason: String| Err(Error::Input(format!("{}: {reason}", frame.place)));
        match frame.symbols.len() {
            _ if frame.mode >= design.modes.len().max(1) => {
                refuse(format!("there is no mode {}", frame.mode))
            }
            _ if !frame.erasures.is_empty() && !design.options.decoding.erasures => {
                refuse("erased symbols need --erasures".into())
            }
            _ if frame
                .symbols
                .iter()
                .any(|&symbol| u32::from(symbol) >> design.code().symbol_bits() != 0) =>
            {
                refuse("a symbol is wider than its lane".into())
            }
            len if len == n || (design.options.variable_length && (1..n).contains(&len)) => {
                Ok((Side::Decoder, frame))
            }
            len if len == k && frame.erasures.is_empty() => Ok((Side::Encoder, frame)),
            len => refuse(format!(
                "expected {n} symbols for the decoder or {k} for the encoder, found {len}"
            )),
        }
    };
    frames.iter().map(sort).collect()
}

fn simulate(
    core: &Core,
    reference: Option<&Reference>,
    program: &Path,
    runs: &[TrafficRun],
    seed: u32,
    deadline: Instant,
) -> Result<(Report, Option<Replay>)> {
    let (design, mut input) = (architecture(core), Vec::new());
    runs.iter().for_each(|run| run.script.write(&mut input));
    let finished = tools::run(Command::new(program).arg(seed.to_string()), &input, left(deadline))?;
    let logs = read_logs(&finished.stdout);
    let mut report = Report::new(core, None);
    for (index, run) in runs.iter().enumerate() {
        let Some(log) = logs.get(index) else {
            // Only Verilog that stops or never settles is the core's fault.
            if !finished.stderr.lines().any(verilator::blames_verilog) {
                return Err(finished.failure(&finished.stderr).into());
            }
            let detail = format!("the simulator stopped: {}", tools::tail(&finished.stderr));
            report.mismatch = Some(Mismatch::new("simulation", detail));
            break;
        };
        if let Some(Finding { stage, detail, frame, clock }) =
            scoreboard::check(core, reference, run, log, &mut report.compared)
        {
            let symbols = run.transactions.get(frame).map(|it| frame_text(design, it));
            report.mismatch = Some(Mismatch {
                core: run.side.name(),
                frame: Some(run.first + frame),
                symbols,
                ..Mismatch::new(stage, detail)
            });
            return Ok((report, Some(Replay { seed, input, run: index, clock })));
        }
        let frames = if run.extra { 0 } else { run.transactions.len() };
        *(if run.side == Side::Encoder { &mut report.encoded } else { &mut report.decoded }) +=
            frames;
        report.gapless +=
            if (run.side, run.traffic) == (Side::Decoder, Traffic::LineRate) { frames } else { 0 };
        report.clocks += log.clocks;
        report.coverage.record(design, run, log);
    }
    Ok((report, None))
}

/// A waveform of the life of the frame that went wrong. Failing to make one must not hide the mismatch.
fn waveform(core: &Core, replay: &Replay, deadline: Instant) -> Option<PathBuf> {
    let (program, design) =
        (verilator::build(core, true, deadline).ok()?.ok()?, architecture(core));
    let folder = cache_folder().join("waveforms");
    std::fs::create_dir_all(&folder).ok()?;
    let path = folder.join(format!(
        "{}-{}.vcd",
        design.name,
        &digest(format!("{program:?} {}", replay.seed))[..8]
    ));
    let slowest = core.manifest().timings(Side::Decoder).iter().map(|it| it.latency).max()?;
    let before = 3 * (slowest.min(1 << 20) + design.longest().frame.beats()) + 256;
    let window = [replay.run, replay.clock.saturating_sub(before), replay.clock + 32]
        .map(|number| number.to_string());
    tools::run(
        Command::new(program).arg(replay.seed.to_string()).arg(&path).args(window),
        &replay.input,
        left(deadline),
    )
    .ok()?;
    path.exists().then_some(path)
}
