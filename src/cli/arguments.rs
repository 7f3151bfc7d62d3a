//! The arguments that several commands share.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::Args;
use cyclotome::{Code, CodeSpec, Core, DecoderKind, DecoderOptions, Options, Output, Solver};
use cyclotome_generator::internal::{MANIFEST, resolve};

pub fn code(name: &str) -> Result<Code> {
    Ok(Code::new(&CodeSpec::resolve(name)?)?)
}

#[derive(Args)]
#[command(next_help_heading = "Decoding")]
pub struct Decoding {
    /// Correct at most T errors, and so detect more
    #[arg(long, value_name = "T")]
    correct: Option<usize>,
    /// Correct any one burst within B symbols, in place of scattered errors
    #[arg(long, value_name = "B")]
    burst: Option<usize>,
    /// Accept erased symbols
    #[arg(long)]
    erasures: bool,
    /// The key-equation solver
    #[arg(long, value_name = "auto|bm|eea", default_value_t)]
    solver: Solver,
    /// The kind of decoder; auto takes the one that corrects more
    #[arg(long, value_name = "auto|algebraic|meggitt", default_value_t)]
    decoder: DecoderKind,
}

impl Decoding {
    pub fn options(&self) -> DecoderOptions {
        let mut options = DecoderOptions::default();
        (options.correct, options.erasures) = (self.correct, self.erasures);
        (options.solver, options.decoder, options.burst) = (self.solver, self.decoder, self.burst);
        options
    }
}

#[derive(Args)]
#[command(next_help_heading = "Hardware")]
pub struct Hardware {
    /// Symbols a clock, up to a whole codeword
    #[arg(long, value_name = "P", default_value_t = 1)]
    lanes: usize,
    /// In place of --lanes: tdata is N bytes, and carries exactly the bytes of --binary
    #[arg(long, value_name = "N", conflicts_with = "lanes")]
    bus_bytes: Option<usize>,
    /// The prefix of every module and file [default: made from the code]
    #[arg(long)]
    name: Option<String>,
    /// Give the verdict on the last beat only, and save a frame of latency
    #[arg(long)]
    cut_through: bool,
    /// Spend area until the decoder's latency is at most N clocks
    #[arg(long, value_name = "N")]
    max_latency: Option<usize>,
    /// Put the earliest symbol in the highest lane
    #[arg(long)]
    msb_first: bool,
    /// What leaves the decoder
    #[arg(long, value_name = "message|codeword|errors", default_value_t)]
    output: Output,
    /// Codewords in a frame, interleaved symbol by symbol
    #[arg(long, value_name = "I", default_value_t = 1)]
    interleave: usize,
    /// Let tlast and tkeep end a frame at any length up to n
    #[arg(long)]
    variable_length: bool,
    /// The shortest codeword that must run without gaps [default: n/4]
    #[arg(long, value_name = "SYMBOLS")]
    min_length: Option<usize>,
    /// Make modules without a clock, which take a whole word
    #[arg(long)]
    combinational: bool,
    /// Add an output with the error value of each lane
    #[arg(long)]
    error_mask: bool,
    /// Pad tdata to whole bytes
    #[arg(long)]
    byte_align: bool,
    /// A further code in the same cores, chosen for each frame; may be repeated
    #[arg(long = "mode", value_name = "CODE")]
    modes: Vec<String>,
    /// Carry W bits of tid through with each frame
    #[arg(long, value_name = "W", default_value_t = 0)]
    sideband: usize,
    /// Add an output with the bits changed from 0 to 1, and from 1 to 0
    #[arg(long)]
    bit_errors: bool,
    /// Put all modules of a core into one file
    #[arg(long)]
    single_file: bool,
    /// The clock rate in the SDC, XDC and LPF files [default: 100], and that synth aims at [default: 400]
    #[arg(long, value_name = "F")]
    clock_mhz: Option<f64>,
    #[command(flatten)]
    decoding: Decoding,
}

impl Hardware {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.name = self.name.clone();
        options.lanes = self.lanes;
        options.bus_bytes = self.bus_bytes;
        options.decoding = self.decoding.options();
        options.cut_through = self.cut_through;
        options.max_latency = self.max_latency;
        options.msb_first = self.msb_first;
        options.output = self.output;
        options.interleave = self.interleave;
        options.variable_length = self.variable_length;
        options.min_length = self.min_length;
        options.combinational = self.combinational;
        options.error_mask = self.error_mask;
        options.byte_align = self.byte_align;
        options.single_file = self.single_file;
        options.clock_mhz = self.clock_mhz;
        options.modes = self.modes.clone();
        options.sideband = self.sideband;
        options.bit_errors = self.bit_errors;
        options
    }

    /// The cores that a CODE names, or those in a generated folder as they stand on disk.
    pub fn cores(&self, target: &str) -> Result<(Core, Origin)> {
        let (folder, options) = (Path::new(target), self.options());
        let (generated, given) = (folder.join(MANIFEST).exists(), options.arguments().join(" "));
        if generated && given.is_empty() {
            return Ok((Core::open(folder)?, Origin::Folder(target.into())));
        }
        let spec = CodeSpec::resolve_all(target);
        let empty = folder.read_dir().map(|mut files| files.next().is_none());
        if empty.is_err() || (spec.is_ok() && empty.is_ok_and(|empty| empty)) {
            let (code, options) = resolve(target, &options)?;
            return Ok((Core::new(&code, &options)?, Origin::Code(target.into())));
        }
        // Fresh cores must never pass in place of a folder that was not read.
        let fresh = spec.map_or(String::new(), |spec| {
            format!(". `{target}` is a CODE too; for fresh cores of that, write it as {}", spec[0])
        });
        match generated {
            true => bail!(
                "{given}: the cores in the folder {target} are already generated, with the options in their manifest{fresh}"
            ),
            false => bail!(
                "the folder {target} has no {MANIFEST}; `cyclotome generate CODE -o DIR` makes such a folder{fresh}"
            ),
        }
    }
}

/// Where the cores of a command came from.
pub enum Origin {
    Folder(String),
    Code(String),
    Rtl(Vec<PathBuf>),
}

impl Origin {
    pub fn json(&self) -> serde_json::Value {
        match self {
            Self::Folder(name) => serde_json::json!({ "folder": name }),
            Self::Rtl(files) => {
                serde_json::json!({ "rtl": Vec::from_iter(files.iter().map(|file| file.to_string_lossy())) })
            }
            Self::Code(name) => serde_json::json!({ "code": name }),
        }
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Folder(name) => write!(f, "the files in the folder {name}"),
            Self::Rtl(files) => write!(f, "your own RTL, in {} files", files.len()),
            Self::Code(name) => write!(f, "cores generated afresh from the CODE {name}"),
        }
    }
}
