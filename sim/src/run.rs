//! One process of the harness, and its verdict.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use cyclotome_generator::internal::{Reference, Side, architecture, digest};
use cyclotome_tools::{self as tools, Scratch, cache_folder};

use crate::error::{Error, Result};
use crate::protocol::{Log, read_logs};
use crate::report::{Mismatch, Report};
use crate::schedule::{Subject, Traffic, TrafficRun};
use crate::scoreboard::{self, Finding, frame_text};
use crate::verilator::{self, left};

/// A batch that went wrong, ready to be simulated again.
pub(crate) struct Replay {
    seed: u32,
    input: Vec<u8>,
    pub run: usize,
    /// The frame's index in that run.
    pub frame: usize,
    clock: usize,
}

pub(crate) struct Outcome {
    pub report: Report,
    pub replay: Option<Replay>,
    pub logs: Vec<Log>,
}

pub(crate) fn simulate(
    subject: &Subject,
    references: &[Reference],
    program: &Path,
    runs: &[TrafficRun],
    seed: u32,
    deadline: Instant,
) -> Result<Outcome> {
    let core = subject.core;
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
        if let Some(Finding { stage, detail, frame, clock }) = scoreboard::check(
            subject,
            references,
            run,
            log,
            &mut report.compared,
            &mut report.coverage.levels[run.side as usize],
        ) {
            let symbols = run.transactions.get(frame).map(|it| frame_text(design, it));
            report.mismatch = Some(Mismatch {
                core: run.side.name(),
                frame: Some(run.first + frame),
                symbols,
                ..Mismatch::new(stage, detail)
            });
            return Ok(Outcome {
                report,
                replay: Some(Replay { seed, input, run: index, frame, clock }),
                logs,
            });
        }
        let frames = if run.extra { 0 } else { run.transactions.len() };
        *(if run.side == Side::Encoder { &mut report.encoded } else { &mut report.decoded }) +=
            frames;
        report.gapless += if (run.side, run.traffic) == (Side::Decoder, Traffic::LineRate)
            && subject.rules.timing
        {
            frames
        } else {
            0
        };
        report.clocks += log.clocks;
        report.coverage.record(design, run, log);
    }
    Ok(Outcome { report, replay: None, logs })
}

/// A waveform of the life of the frame that went wrong. Failing to make one must not hide the mismatch.
pub(crate) fn waveform(
    subject: &Subject,
    program: &Path,
    replay: &Replay,
    deadline: Instant,
) -> Option<PathBuf> {
    let design = architecture(subject.core);
    let folder = cache_folder().join("waveforms");
    std::fs::create_dir_all(&folder).ok()?;
    let path = folder.join(format!(
        "{}-{}.vcd",
        design.name,
        &digest(format!("{program:?} {} {}", replay.seed, digest(&replay.input)))[..8]
    ));
    let before = 3 * subject.spans[0].max(subject.spans[1]).min(1 << 20) + 256;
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

/// Writes a waveform of a few frames at line rate: through the decoder, if any of the `runs` is for that.
pub(crate) fn record(
    subject: &Subject,
    program: &Path,
    runs: &[TrafficRun],
    seed: u32,
    path: &Path,
    deadline: Instant,
) -> Result<()> {
    let is_shown =
        |run: &&TrafficRun| (run.side, run.traffic) == (Side::Decoder, Traffic::LineRate);
    let (run, mut input) = (runs.iter().find(is_shown).unwrap_or(&runs[0]), Vec::new());
    run.script.write(&mut input);
    let scratch = Scratch::new()?;
    let (made, clocks) =
        (scratch.path().join("waves.vcd"), 4 * subject.spans[run.side as usize].min(1 << 18) + 64);
    let mut harness = Command::new(program);
    tools::run(
        harness.arg(seed.to_string()).arg(&made).args(["0", "0", &clocks.to_string()]),
        &input,
        left(deadline),
    )?;
    let refuse = |cause: &dyn std::fmt::Display| {
        Error::Input(format!("cannot write {}: {cause}", path.display()))
    };
    // An earlier waveform may be replaced, but nothing else of the user's.
    if path.metadata().is_ok_and(|it| it.len() > 0) && path.extension().is_none_or(|it| it != "vcd")
    {
        return Err(refuse(&"it exists, and its name does not end in .vcd"));
    }
    std::fs::copy(made, path).map(drop).map_err(|cause| refuse(&cause))
}
