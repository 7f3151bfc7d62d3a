use std::path::PathBuf;

use anyhow::Result;
use cyclotome::{Capture, Identified};
use cyclotome_model::input::frames::Format;
use serde_json::json;

use crate::cli::stream::{self, FORMATS};
use crate::cli::terminal::{self, Progress, note, say};

/// Find the Reed-Solomon or binary BCH code of some whole frames
///
/// Two dozen frames are enough, and a few may be damaged. The exit status is 1 if no code fits.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome identify capture.txt
  cyclotome identify sectors.bin --binary --length 525 --json")]
pub struct Identify {
    /// The frames, one a line [default: stdin]
    file: Option<PathBuf>,
    /// How they are written [default: the format that fits]
    #[arg(long, value_name = FORMATS)]
    format: Option<Format>,
    /// They are raw bytes
    #[arg(long, requires = "length", conflicts_with = "format")]
    binary: bool,
    /// The bytes, bits or symbols of a frame, where lines do not show it
    #[arg(long, value_name = "N")]
    length: Option<usize>,
    /// Print the codes as JSON
    #[arg(long)]
    json: bool,
}

impl Identify {
    pub fn run(self) -> Result<bool> {
        let (source, _) = stream::open(self.file.as_deref())?;
        let capture = match self.length.filter(|_| self.binary) {
            Some(length) => Capture::read_binary(source, length)?,
            None => Capture::read(source, self.format, self.length)?,
        };
        capture.notes().iter().for_each(|text| note!("{text}"));
        let progress = Progress::new(1, "searching");
        let (found, frames) = (capture.identify()?, capture.frames());
        drop(progress);
        if self.json {
            let entry = |Identified { code, preset, clean, corrected, .. }: &Identified| {
                json!({
                    "code": code.spec().to_string(), "preset": preset, "q": code.q(), "n": code.n(), "k": code.k(),
                    "frames": frames, "clean": clean, "corrected": corrected,
                })
            };
            terminal::json(&found.iter().map(entry).collect())?;
        }
        let Some((best, others)) = found.split_first() else {
            let reason = capture.shortfall().unwrap_or(format!(
                "of the Reed-Solomon and binary BCH codes that were tried, none has half of these {frames} frames as codewords"
            ));
            note!("No code is named: {reason}.");
            return Ok(false);
        };
        if !self.json {
            say!("{}", best.code.spec());
            if let Some(preset) = best.preset {
                say!("  This is the preset {preset}.");
            }
            say!(
                "  {} of {frames} frames are its codewords, and it corrects {} more.",
                best.clean,
                best.corrected
            );
            if !others.is_empty() {
                say!(
                    "  The same frames also fit these, if the message lies elsewhere or is read otherwise:"
                );
            }
            for other in others {
                say!("    {}", other.code.spec());
            }
        }
        Ok(true)
    }
}
