//! `manifest.json`: what a generated folder holds, and how to build it again.

use std::collections::BTreeMap;
use std::path::Path;

use cyclotome_model::input::text;
use cyclotome_model::internal::excerpt;
use serde::{Deserialize, Serialize};

use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::stream::facts::BlockFacts;

/// The name of the file.
pub const MANIFEST: &str = "manifest.json";
/// The format that is written. Keys may be added within a format; none is removed or changed.
const FORMAT: u32 = 1;
/// Rises whenever the insides of the cores change so that a check of older ones would go wrong.
const REVISION: u32 = 4;

/// No core has more clocks, bits or places than this.
const MAX_FACT: u64 = 1 << 24;

/// The description of a generated pair of cores.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Manifest {
    /// The version of this layout.
    pub format: u32,
    /// The revision of the cores' insides; 0 in a folder of the first release.
    #[serde(default)]
    pub revision: u32,
    /// The code.
    pub code: CodeSummary,
    /// The bits of a symbol.
    pub symbol_bits: usize,
    /// The symbols in a beat.
    pub lanes: usize,
    /// The options, in full.
    pub options: Options,
    /// The encoder.
    pub encoder: Unit,
    /// The decoder.
    pub decoder: Unit,
    /// With variable lengths, the shortest codeword that runs without gaps.
    #[serde(default)]
    pub shortest_gapless: Option<usize>,
    /// Every mode by its number, if there are several. `code` and the figures of the cores are those of mode 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub modes: Vec<Mode>,
    /// The SHA-256 of every other file that was written, by its relative path.
    #[serde(default)]
    pub written: BTreeMap<String, String>,
}

/// One of the modes of a [`Manifest`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mode {
    /// Its code.
    pub code: CodeSummary,
    /// The encoder, with frames of this mode alone.
    pub encoder: Timing,
    /// The decoder, likewise.
    pub decoder: Timing,
}

/// How a core runs in one [`Mode`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timing {
    /// The clocks from one full frame to the next at line rate.
    pub cycles_per_frame: usize,
    /// The clocks from a full frame's first beat in to its first beat out.
    pub latency: usize,
}

/// The code of a [`Manifest`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CodeSummary {
    /// Its preset or CODE string.
    pub name: String,
    /// The size of its alphabet.
    pub q: usize,
    /// Its length.
    pub n: usize,
    /// Its dimension.
    pub k: usize,
    /// The errors corrected.
    pub t: usize,
    /// The distance that the decoder works to.
    pub decoding_distance: usize,
}

/// The encoder or the decoder of a [`Manifest`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unit {
    /// Its top module.
    pub top: String,
    /// All the files that it needs, relative to the manifest.
    pub files: Vec<String>,
    /// The clocks from one full frame to the next at line rate.
    pub cycles_per_frame: usize,
    /// The clocks from a full frame's first beat in to its first beat out.
    pub latency: usize,
    /// The width of each port.
    #[serde(default)]
    pub ports: BTreeMap<String, usize>,
    /// For each output port that has any, the bits that never change. In data and errors, failed frames do not count.
    #[serde(default)]
    pub constant_bits: BTreeMap<String, Vec<usize>>,
    /// What its blocks and their stages say of themselves, in a form that belongs to the manifest's revision.
    #[serde(default, skip_serializing_if = "serde_json::Value::is_null")]
    pub(crate) stages: serde_json::Value,
}

impl CodeSummary {
    pub(crate) fn new(design: &Architecture) -> Self {
        let (code, model) = (design.code(), &design.model);
        Self {
            name: code.to_string(),
            q: code.q(),
            n: code.n(),
            k: code.k(),
            t: model.t(),
            decoding_distance: model.distance(),
        }
    }
}

impl Manifest {
    /// `latencies` has those of each mode, for each side.
    pub(crate) fn new(
        design: &Architecture,
        encoder: Unit,
        decoder: Unit,
        latencies: &[Vec<usize>; 2],
    ) -> Self {
        let mode = |(number, mode): (usize, &Architecture)| {
            let timing = |all: &Vec<usize>| Timing {
                cycles_per_frame: mode.beats(),
                latency: all.get(number).copied().unwrap_or(0),
            };
            Mode {
                code: CodeSummary::new(mode),
                encoder: timing(&latencies[0]),
                decoder: timing(&latencies[1]),
            }
        };
        Self {
            format: FORMAT,
            revision: REVISION,
            code: CodeSummary::new(design),
            modes: design
                .modes
                .iter()
                .enumerate()
                .filter(|_| design.modes.len() > 1)
                .map(mode)
                .collect(),
            symbol_bits: design.code().symbol_bits(),
            lanes: design.frame.lanes,
            options: design.options.clone(),
            encoder,
            decoder,
            shortest_gapless: design.shortest_gapless(),
            written: BTreeMap::new(),
        }
    }

    #[doc(hidden)]
    pub fn unit(&self, side: Side) -> &Unit {
        if side == Side::Encoder { &self.encoder } else { &self.decoder }
    }

    /// What it states of a core in each mode.
    #[doc(hidden)]
    pub fn timings(&self, side: Side) -> Vec<Timing> {
        let Unit { cycles_per_frame, latency, .. } = *self.unit(side);
        match self.modes.is_empty() {
            true => vec![Timing { cycles_per_frame, latency }],
            false => self
                .modes
                .iter()
                .map(|it| if side == Side::Encoder { it.encoder } else { it.decoder })
                .collect(),
        }
    }

    /// Whether the insides of its cores are as this release builds them.
    pub(crate) fn is_current(&self) -> bool {
        self.revision == REVISION
    }

    /// The facts of a core's blocks; `None` if they are those of another release.
    pub(crate) fn blocks(
        &self,
        side: Side,
    ) -> std::result::Result<Option<Vec<BlockFacts>>, String> {
        let stages = &self.unit(side).stages;
        if !self.is_current() {
            return Ok(None);
        }
        check_plain(stages)?;
        Vec::deserialize(stages).map(Some).map_err(|cause| cause.to_string())
    }

    /// The Verilog files of both cores.
    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.encoder.files.iter().chain(&self.decoder.files)
    }

    /// Reads the manifest of a generated folder.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self> {
        Self::read_file(&folder.as_ref().join(MANIFEST))
    }

    pub(crate) fn read_file(path: &Path) -> Result<Self> {
        let invalid = |cause: serde_json::Error| {
            Error::file(path, format!("not a manifest that cyclotome wrote: {cause}"))
        };
        let value: serde_json::Value = serde_json::from_str(&text::read(path)?).map_err(invalid)?;
        if let Some(format) = value["format"].as_u64().filter(|&format| format != u64::from(FORMAT))
        {
            return Err(Error::file(
                path,
                format!(
                    "has format {format}, and this cyclotome reads format {FORMAT}; install a newer one"
                ),
            ));
        }
        let manifest: Self = serde_json::from_value(value).map_err(invalid)?;
        // These names reach the file system and the command lines of other tools.
        let plain = |part: &str| {
            !part.is_empty()
                && !part.starts_with(['.', '-'])
                && part.chars().all(|c| c.is_ascii_alphanumeric() || "_.-".contains(c))
        };
        let files = manifest.files().chain(manifest.written.keys());
        let unsafe_name = files
            .chain([&manifest.encoder.top, &manifest.decoder.top])
            .find(|name| !name.split('/').all(plain))
            .cloned();
        match unsafe_name {
            Some(name) => Err(Error::file(
                path,
                format!("{name:?} is not a plain relative path within the folder"),
            )),
            None => Ok(manifest),
        }
    }
}

/// The facts of stages reach Verilog and scripts, so they hold only names and modest numbers.
fn check_plain(value: &serde_json::Value) -> std::result::Result<(), String> {
    use serde_json::Value;
    let plain = match value {
        Value::Array(items) => return items.iter().try_for_each(check_plain),
        Value::Object(fields) => return fields.values().try_for_each(check_plain),
        Value::String(name) => {
            name.chars().all(|c| c.is_ascii_alphanumeric() || "_.![]'".contains(c))
        }
        Value::Number(number) => {
            number.as_i64().is_some_and(|number| number.unsigned_abs() <= MAX_FACT)
        }
        Value::Null | Value::Bool(_) => true,
    };
    plain.then_some(()).ok_or_else(|| {
        format!(
            "{} is neither a signal's name nor a number up to {MAX_FACT}",
            excerpt(&value.to_string())
        )
    })
}
