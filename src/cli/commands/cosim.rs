use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use cyclotome::{Rtl, Simulator};
use cyclotome_generator::internal::architecture;
use cyclotome_model::input::frames::{CcsdsWatch, Format, Shape, Shapes};
use cyclotome_model::wire::Part;

use crate::cli::arguments::{Hardware, Origin};
use crate::cli::findings;
use crate::cli::stream::{self, FORMATS};
use crate::cli::terminal::{self, Progress, say};

/// Simulate the cores, and check that their output is that of the software model
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome cosim dvb --frames 10000
  cyclotome cosim kp4 --lanes 16 --seed 7
  cyclotome cosim dvb_cores --input captured.txt
  cyclotome cosim dvb --rtl rs_pkg.sv rs_dec.sv --decoder-top rs_dec --no-backpressure")]
pub struct Cosim {
    /// A CODE, or a generated folder, whose files are taken as they stand
    #[arg(value_name = "CODE|DIR")]
    code: String,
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
    /// Write a waveform of the first frames through the decoder, as VCD
    #[arg(long, value_name = "FILE", conflicts_with = "simulator")]
    vcd: Option<PathBuf>,
    /// Give up after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = cyclotome::Cosim::default().timeout.as_secs())]
    timeout: u64,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    own: Own,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Your own cores")]
struct Own {
    /// Verilog or SystemVerilog with our ports, in place of generated cores
    #[arg(long, value_name = "FILE", num_args = 1..)]
    rtl: Vec<PathBuf>,
    /// The module in them that encodes
    #[arg(long, value_name = "NAME", requires = "rtl")]
    encoder_top: Option<String>,
    /// The module in them that decodes
    #[arg(long, value_name = "NAME", requires = "rtl")]
    decoder_top: Option<String>,
    /// Never stall their output, and let them do without either tready
    #[arg(long, requires = "rtl")]
    no_backpressure: bool,
    /// Compare only the failure flag, bit 0 of m_axis_tuser
    #[arg(long, requires = "rtl")]
    no_error_count: bool,
}

impl Own {
    fn rtl(&self) -> Option<Rtl> {
        let mut rtl = Rtl::default();
        (rtl.files, rtl.encoder_top, rtl.decoder_top) =
            (self.rtl.clone(), self.encoder_top.clone(), self.decoder_top.clone());
        (rtl.no_backpressure, rtl.no_error_count) = (self.no_backpressure, self.no_error_count);
        (!self.rtl.is_empty()).then_some(rtl)
    }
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
        let (core, origin) = self.hardware.cores(&self.code)?;
        let design = architecture(&core);
        let mut settings = cyclotome::Cosim::default();
        (settings.rtl, settings.vcd) = (self.own.rtl(), self.vcd.clone());
        let origin =
            if settings.rtl.is_some() { Origin::Rtl(self.own.rtl.clone()) } else { origin };
        (settings.frames, settings.seed, settings.timeout) =
            (self.frames, self.seed, Duration::from_secs(self.timeout));
        if let Some(path) = &self.input {
            let shape = |number: usize| {
                let (code, depth) = (design.mode(number).code(), design.frame.depth);
                let shape = Shape::new(code, Part::Word, depth).or(code, Part::Message, depth);
                if design.options.variable_length { shape.down_to(1) } else { shape }
            };
            let shapes =
                Shapes::new((0..design.modes.len().max(1)).map(shape).collect(), &self.sequence)?;
            let ccsds = CcsdsWatch::new(design.code(), Part::Word);
            let (frames, _) = stream::frames(Some(path), self.binary, self.format, shapes, ccsds)?;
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
                None => say!(
                    "PASS {}: both cores gave the same output as the model, on {} frames each.",
                    design.code(),
                    self.frames
                ),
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
            findings::print(&core, &report, &settings, &command)?;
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
}
