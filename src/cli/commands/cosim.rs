use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use cyclotome::{Compared, Core, Report, Simulator};
use cyclotome_generator::internal::{Side, architecture};
use cyclotome_model::input::frames::{Format, Shape};
use cyclotome_model::wire::Part;

use crate::cli::arguments::Hardware;
use crate::cli::stream::{self, FORMATS};
use crate::cli::terminal::{self, Progress, say};

/// Compare the hardware with the model, beat by beat
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome cosim dvb --frames 10000
  cyclotome cosim kp4 --lanes 16 --seed 7
  cyclotome cosim dvb_cores --input captured.txt")]
pub struct Cosim {
    /// A CODE, or a generated folder, whose files are taken as they stand
    #[arg(value_name = "CODE|DIR")]
    target: String,
    /// The frames through each core
    #[arg(long, value_name = "N", default_value_t = cyclotome::Cosim::default().frames)]
    frames: usize,
    /// The seed of the frames, the traffic and the power-up state
    #[arg(long, value_name = "S", default_value_t = cyclotome::Cosim::default().seed)]
    seed: u64,
    /// Replay captured frames: n symbols go to the decoder, k to the encoder
    #[arg(long, value_name = "FILE", conflicts_with = "frames")]
    input: Option<PathBuf>,
    /// The input file holds received words as raw bytes
    #[arg(long, requires = "input")]
    binary: bool,
    /// How its frames are written [default: hex, or else the one format that fits]
    #[arg(long, value_name = FORMATS, requires = "input", conflicts_with = "binary")]
    format: Option<Format>,
    /// The modes of its frames that name none with @, again and again [default: 0]
    #[arg(long, value_name = "M,M,...", value_delimiter = ',', requires = "input")]
    sequence: Vec<usize>,
    /// What runs the cores; all but the first use the benches that `generate` can write
    #[arg(long, value_enum, default_value = "verilator")]
    simulator: Runner,
    /// Give up after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = cyclotome::Cosim::default().timeout.as_secs())]
    timeout: u64,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    hardware: Hardware,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Runner {
    /// Verilator, with every check
    Verilator,
    /// The cocotb bench in Verilator
    Cocotb,
    /// The plain Verilog bench in Icarus, which sees X
    Icarus,
    /// The cocotb bench in Icarus
    CocotbIcarus,
}

impl Runner {
    fn bench(self) -> Option<Simulator> {
        match self {
            Self::Verilator => None,
            Self::Cocotb => Some(Simulator::CocotbOnVerilator),
            Self::Icarus => Some(Simulator::Icarus),
            Self::CocotbIcarus => Some(Simulator::CocotbOnIcarus),
        }
    }
}

impl Cosim {
    /// `line` has the arguments as they were given.
    pub fn run(self, line: &str) -> Result<bool> {
        let command = self.command(line);
        let (core, origin) = self.hardware.cores(&self.target)?;
        let design = architecture(&core);
        let mut settings = cyclotome::Cosim::default();
        (settings.frames, settings.seed, settings.timeout) =
            (self.frames, self.seed, Duration::from_secs(self.timeout));
        if let Some(path) = &self.input {
            let shape = |number: usize| {
                let (code, depth) = (design.mode(number).code(), design.frame.depth);
                let shape = Shape::new(code, Part::Word, depth).or(code, Part::Message, depth);
                if design.options.variable_length { shape.down_to(1) } else { shape }
            };
            let shapes = (0..design.modes.len().max(1)).map(shape).collect();
            let (frames, _) =
                stream::modal_frames(Some(path), self.binary, self.format, shapes, &self.sequence)?;
            settings.input =
                Some(frames.collect::<Result<_, _>>().with_context(|| path.display().to_string())?);
        }
        if let Some(bench) = self.simulator.bench() {
            let log = bench.failure(&core, &settings)?;
            match &log {
                _ if self.json => terminal::json(
                    &serde_json::json!({ "passed": log.is_none(), "log": log, "command": command, "checked": origin.json() }),
                )?,
                Some(log) => {
                    say!("FAIL {}:\n{log}\n  reproduce: {}", design.code(), command)
                }
                None => say!("PASS {}: {} frames through each core", design.code(), self.frames),
            }
            if !self.json {
                say!("  checked: {origin}");
            }
            return Ok(log.is_none());
        }
        let progress =
            Progress::new(settings.input.as_ref().map_or(settings.frames, Vec::len), "frames");
        let report = settings.run_with_progress(&core, &|frames| progress.advance(frames))?;
        drop(progress);
        if self.json {
            terminal::json(
                &serde_json::json!({ "passed": report.passed(), "report": report, "command": command, "checked": origin.json() }),
            )?;
        } else {
            self.print(&core, &report, &command)?;
            say!("  checked: {origin}");
        }
        Ok(report.passed())
    }

    /// This very command, with its seed.
    fn command(&self, line: &str) -> String {
        if line.contains("--seed") {
            format!("cyclotome {line}")
        } else {
            format!("cyclotome {line} --seed {}", self.seed)
        }
    }

    fn print(&self, core: &Core, report: &Report, command: &str) -> Result<()> {
        let name = &core.manifest().code.name;
        if let Some(mismatch) = &report.mismatch {
            say!("FAIL {name}: {mismatch}\n  reproduce: {}", command);
            return Ok(());
        }
        say!("PASS {name}: hardware and model agree over {} clocks", report.clocks);
        for (side, frames) in
            Side::BOTH.into_iter().zip([report.encoded, report.decoded]).filter(|side| side.1 > 0)
        {
            let unit = core.manifest().unit(side);
            say!(
                "  {}: {frames} frames; gapless at {} clocks a frame, latency {}",
                side.name(),
                unit.cycles_per_frame,
                unit.latency
            );
        }
        let Compared { beats, syndromes, locators, error_values, .. } = report.compared;
        match report.ports_only {
            true if !core.manifest().modes.is_empty() => say!(
                "  compared {beats} output beats, in {} modes; the figures above are those of mode 0",
                core.manifest().modes.len()
            ),
            true => say!(
                "  compared {beats} output beats: the ports only, as another release wrote these cores"
            ),
            false => say!(
                "  compared {beats} output beats, {syndromes} syndromes, {locators} locators and {error_values} error values"
            ),
        }
        let coverage = &report.coverage;
        say!(
            "  corrected by weight {:?}; {} failed, {} miscorrected",
            coverage.weights,
            coverage.failures,
            coverage.miscorrections
        );
        if self.input.is_none() && !coverage.empty_bins().is_empty() {
            say!("  not exercised: {}", coverage.empty_bins().join(", "));
        }
        Ok(())
    }
}
