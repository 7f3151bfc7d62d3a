//! Cosimulation: Verilog in Verilator, against the model.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Architecture, Reference, Side, architecture};
use cyclotome_model::input::frames::Frame;
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::extremes;
use crate::foreign::{Foreign, Rtl};
use crate::report::{Mismatch, Report};
use crate::run::{Outcome, record, simulate, waveform};
use crate::schedule::{Batch, Subject, TrafficRun, batch_size};
use crate::verilator;

/// The most frames in one cosimulation.
pub const MAX_FRAMES: usize = 1_000_000_000;

/// The settings of a cosimulation, which needs Verilator and a C++ compiler. Start from `default()` and set fields.
///
/// ```
/// # use cyclotome_generator::{Core, Options};
/// # use cyclotome_sim::Cosim;
/// # if cyclotome_tools::Tool::VERILATOR.find_or_skip().is_none() { return Ok(()); }
/// let core = Core::new(&"bch:n=7,t=1".parse()?, &Options::default())?;
/// let mut cosim = Cosim::default();
/// cosim.frames = 50;
/// let report = cosim.run(&core)?;
/// assert!(report.passed() && report.decoded == 50);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// Where to write a waveform of the first frames through the decoder, whatever the verdict.
    pub vcd: Option<PathBuf>,
    /// The user's own cores, to be run in place of those of the `Core`, which then only says what they must do.
    pub rtl: Option<Rtl>,
}

impl Default for Cosim {
    fn default() -> Self {
        Self {
            frames: 200,
            seed: 1,
            input: None,
            timeout: Duration::from_secs(24 * 3600),
            waveform: true,
            vcd: None,
            rtl: None,
        }
    }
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
        let foreign = self.rtl.as_ref().map(|rtl| Foreign::new(core, rtl, deadline)).transpose()?;
        let build = |trace: bool| match &foreign {
            Some(foreign) => foreign.build(trace).map(Ok),
            None => verilator::build(core, trace, deadline),
        };
        let program = match build(false)? {
            Ok(program) => program,
            Err(complaint) => {
                let detail = format!("the Verilog does not compile:\n{complaint}");
                return Ok(Report::new(core, Some(Mismatch::new("build", detail))));
            }
        };
        let mut report = Report::new(core, None);
        report.ports_only |= foreign.is_some();
        let subject = match &foreign {
            Some(foreign) => foreign.measure(&program, self.seed, &mut report)?,
            None => Subject::ours(core),
        };

        let size = batch_size(design);
        let references = if report.ports_only { Vec::new() } else { Reference::of_modes(design) };
        let judge = |runs: &[TrafficRun], seed: u32| {
            let outcome = simulate(&subject, &references, &program, runs, seed, deadline)?;
            match &foreign {
                Some(foreign) => foreign.shrink(&subject, &program, runs, outcome),
                None => Ok(Outcome { logs: Vec::new(), ..outcome }),
            }
        };
        let draw = |index: usize| {
            let (first, mut batch) = (index * size, Batch::new(&subject, self.seed, index * size));
            let count = size.min(frames - first);
            let runs = match &captured {
                Some(captured) => batch.replay(&captured[first..first + count])?,
                None => batch.random(count)?,
            };
            Ok::<_, Error>((runs, batch.seed, count))
        };
        let run_batch = |index: usize| {
            let (runs, seed, count) = draw(index)?;
            judge(&runs, seed).inspect(|_| progress(count))
        };
        if let Some(path) = &self.vcd {
            let (runs, seed, _) = draw(0)?;
            let traced = build(true)?.map_err(|complaint| {
                Error::Input(format!("no waveform can be made: {complaint}"))
            })?;
            record(&subject, &traced, &runs, seed, path, deadline)?;
        }
        // Adds an outcome to the report, and returns whether all is still well.
        let add = |report: &mut Report, Outcome { report: part, replay, .. }| {
            report.merge(part);
            if let Some(mismatch) = &mut report.mismatch {
                mismatch.waveform = replay.filter(|_| self.waveform).and_then(|replay| {
                    waveform(&subject, &build(true).ok()?.ok()?, &replay, deadline)
                });
            }
            report.passed()
        };
        // Batches are judged in order, so the mismatch reported does not depend on the threads.
        let (batches, stride) = (frames.div_ceil(size), 4 * rayon::current_num_threads());
        for start in (0..batches).step_by(stride) {
            let some = (start..batches.min(start + stride)).into_par_iter();
            for outcome in some.map(run_batch).collect::<Vec<Result<_>>>() {
                if !add(&mut report, outcome?) {
                    return Ok(report);
                }
            }
        }
        if captured.is_none() {
            let mut batch = Batch::new(&subject, self.seed, frames);
            let runs = batch.extremes(&report.coverage.levels)?;
            if !add(&mut report, judge(&runs, batch.seed)?) {
                return Ok(report);
            }
            account_for_levels(&mut report, design, foreign.is_none());
        }
        if let Some(foreign) = foreign.filter(|_| captured.is_none()) {
            report.conventions = foreign.conventions(&subject, &program, self.seed)?;
        }
        Ok(report)
    }
}

/// Names the output bits that never changed. One that could have is a hole in the evidence, and so
/// no pass. The user's own cores are sent no malformed frame, which may be all that changes a bit.
fn account_for_levels(report: &mut Report, design: &Architecture, ours: bool) {
    let of = |side| extremes::unmoved(design, side, &report.coverage.levels[side as usize]);
    let unmoved = Side::BOTH.map(of).concat();
    if let Some(bit) = unmoved.iter().find(|bit| ours && bit.reachable) {
        let detail =
            format!("no frame was found that changes {}, so it is not shown to be right", bit.name);
        report.mismatch = Some(Mismatch::new("coverage", detail));
    }
    report.coverage.unmoved_bits = unmoved.into_iter().map(|bit| bit.name).collect();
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
