//! The hardware options, their limits, and their spelling on the command line.

use std::fmt;
use std::str::FromStr;

use cyclotome_model::interleave::MAX_DEPTH;
use cyclotome_model::internal::{Layout, excerpt};
use cyclotome_model::structure::MAX_LENGTH;
use cyclotome_model::wire::{Order, Part};
use cyclotome_model::{Code, DecoderKind, DecoderOptions, Solver};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// The widest beat.
const MAX_BEAT_BITS: usize = 2048;
/// The largest characteristic whose digits fit in four bits, which keeps their truth tables small.
const MAX_CHARACTERISTIC: u32 = 13;
const MAX_NAME: usize = 64;
pub(crate) const MAX_MODES: usize = 64;
const MAX_SIDEBAND_BITS: usize = 256;
/// No decoder takes more clocks.
const MAX_LATENCY: usize = 1 << 24;

/// What leaves the decoder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Output {
    /// The k message symbols.
    #[default]
    Message,
    /// All n symbols.
    Codeword,
    /// For each message symbol, what is to be subtracted from it. The decoder then keeps no frame.
    Errors,
}

impl FromStr for Output {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().as_str() {
            "message" => Ok(Self::Message),
            "codeword" => Ok(Self::Codeword),
            "errors" => Ok(Self::Errors),
            _ => Err(Error::Options(format!(
                "`{}` is not one of message, codeword, errors",
                excerpt(name)
            ))),
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Message => "message",
            Self::Codeword => "codeword",
            Self::Errors => "errors",
        })
    }
}

/// The choices for a [`Core`](crate::Core). Start from `default()` and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The prefix of every module and file; by default it is made from the code.
    pub name: Option<String>,
    /// The symbols in a beat.
    pub lanes: usize,
    /// The choices that the model shares.
    #[serde(flatten)]
    pub decoding: DecoderOptions,
    /// Gives the verdict on the last beat only, a frame sooner.
    pub cut_through: bool,
    /// Puts the earliest symbol in the highest lane.
    pub msb_first: bool,
    /// What leaves the decoder.
    pub output: Output,
    /// The codewords in a frame, interleaved symbol by symbol.
    pub interleave: usize,
    /// Lets `tlast` and `tkeep` end a frame at any length.
    pub variable_length: bool,
    /// The shortest codeword that must run without gaps when lengths vary; by default n/4.
    pub min_length: Option<usize>,
    /// Makes modules without a clock, which take a whole word.
    pub combinational: bool,
    /// Adds an output with the error value of each lane.
    pub error_mask: bool,
    /// Pads `tdata` to whole bytes.
    pub byte_align: bool,
    /// The clock rate in the constraint files.
    pub clock_mhz: Option<f64>,
    /// Adds a wrapper for rust-hdl designs.
    pub rust_hdl: bool,
    /// Adds a VHDL package with the components and their constants.
    pub vhdl: bool,
    /// Adds Amaranth components.
    pub amaranth: bool,
    /// Adds LiteX stream modules.
    pub litex: bool,
    /// Puts all modules of a core into one file.
    pub single_file: bool,
    /// The most clocks of latency for the decoder, which grows as far as it must to keep to them.
    pub max_latency: Option<usize>,
    /// In place of `lanes`: the ports carry the frame's bytes, so many a beat.
    pub bus_bytes: Option<usize>,
    /// Further codes in the same cores, as presets or CODE strings: the modes from 1 on.
    pub modes: Vec<String>,
    /// The bits of `tid` that pass through with each frame.
    pub sideband: usize,
    /// Adds an output with the bits that the decoder set, and those that it cleared.
    pub bit_errors: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            name: None,
            lanes: 1,
            decoding: DecoderOptions::default(),
            cut_through: false,
            msb_first: false,
            output: Output::Message,
            interleave: 1,
            variable_length: false,
            min_length: None,
            combinational: false,
            error_mask: false,
            byte_align: false,
            clock_mhz: None,
            rust_hdl: false,
            vhdl: false,
            amaranth: false,
            litex: false,
            single_file: false,
            max_latency: None,
            bus_bytes: None,
            modes: Vec::new(),
            sideband: 0,
            bit_errors: false,
        }
    }
}

impl Options {
    /// The arguments that give these options on the command line.
    pub fn arguments(&self) -> Vec<String> {
        fn unless<T: PartialEq + ToString>(value: T, default: T) -> Option<String> {
            (value != default).then(|| value.to_string())
        }
        let values = [
            ("name", self.name.clone()),
            ("lanes", unless(self.lanes, 1).filter(|_| self.bus_bytes.is_none())),
            ("bus-bytes", self.bus_bytes.map(|bytes| bytes.to_string())),
            ("interleave", unless(self.interleave, 1)),
            ("solver", unless(self.decoding.solver, Solver::Auto)),
            ("decoder", unless(self.decoding.decoder, DecoderKind::Auto)),
            ("correct", self.decoding.correct.map(|t| t.to_string())),
            ("burst", self.decoding.burst.map(|length| length.to_string())),
            ("output", unless(self.output, Output::Message)),
            ("min-length", self.min_length.map(|length| length.to_string())),
            ("max-latency", self.max_latency.map(|clocks| clocks.to_string())),
            ("clock-mhz", self.clock_mhz.map(|rate| rate.to_string())),
            ("sideband", unless(self.sideband, 0)),
        ];
        let values =
            values.into_iter().chain(self.modes.iter().map(|code| ("mode", Some(code.clone()))));
        let flags = [
            ("cut-through", self.cut_through),
            ("msb-first", self.msb_first),
            ("erasures", self.decoding.erasures),
            ("variable-length", self.variable_length),
            ("combinational", self.combinational),
            ("error-mask", self.error_mask),
            ("bit-errors", self.bit_errors),
            ("byte-align", self.byte_align),
            ("single-file", self.single_file),
            ("rust-hdl", self.rust_hdl),
            ("vhdl", self.vhdl),
            ("amaranth", self.amaranth),
            ("litex", self.litex),
        ];
        let values = values.filter_map(|(name, value)| Some([format!("--{name}"), value?]));
        values
            .flatten()
            .chain(flags.iter().filter(|flag| flag.1).map(|flag| format!("--{}", flag.0)))
            .collect()
    }

    /// The options with what `combinational` implies filled in, or the reason why they cannot work.
    pub(crate) fn checked(&self, code: &Code) -> Result<Self> {
        let (n, bits, layout) = (code.n(), code.symbol_bits(), Layout::of(code));
        let lanes = match self.bus_bytes {
            Some(bytes) => self.lanes_for_bytes(code, bytes)?,
            None if self.combinational && self.lanes == 1 => n,
            None => self.lanes,
        };
        let (most, checks) = (n.min(MAX_BEAT_BITS / bits), n - code.k());
        let refuse = |broken: bool, reason: &dyn Fn() -> String| {
            if broken { Err(Error::Options(reason())) } else { Ok(()) }
        };
        let conflict = |broken: bool, reason: &str| refuse(broken, &|| reason.into());

        refuse(n > MAX_LENGTH, &|| {
            format!("n={n}: hardware stops at n={MAX_LENGTH}; add shorten={}", n - MAX_LENGTH)
        })?;
        refuse(code.field().characteristic() > MAX_CHARACTERISTIC, &|| {
            format!(
                "q={}: hardware stops at characteristic {MAX_CHARACTERISTIC}; the model has no such limit",
                code.q()
            )
        })?;
        refuse(self.combinational && n > most, &|| {
            format!(
                "--combinational takes a whole word of at most {MAX_BEAT_BITS} bits, and this one has {}",
                n * bits
            )
        })?;
        refuse(self.combinational && lanes != n, &|| {
            format!(
                "--lanes {lanes}: --combinational takes all {n} symbols of a word at once, so leave --lanes out"
            )
        })?;
        refuse(!(1..=most).contains(&lanes), &|| {
            format!(
                "--lanes {lanes}: expected 1 to {most} (at most a codeword, and {MAX_BEAT_BITS} bits a beat)"
            )
        })?;
        refuse(!(1..=MAX_DEPTH).contains(&self.interleave), &|| {
            format!("--interleave {}: expected 1 to {MAX_DEPTH}", self.interleave)
        })?;
        if let Some(name) = &self.name {
            let letters = name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
            refuse(!letters || name.len() > MAX_NAME, &|| {
                format!(
                    "--name `{}`: expected a letter, then letters, digits or `_`, {MAX_NAME} at most",
                    excerpt(name)
                )
            })?;
        }
        conflict(
            self.vhdl
                && self
                    .name
                    .as_ref()
                    .is_some_and(|name| name.ends_with('_') || name.contains("__")),
            "--vhdl: a name in VHDL has no two `_` in a row, so --name must not have those or end with one",
        )?;
        if let Some(rate) = self.clock_mhz {
            refuse(!(0.001..=10_000.0).contains(&rate), &|| {
                format!("--clock-mhz {rate}: expected 0.001 to 10000")
            })?;
        }
        if let Some(clocks) = self.max_latency {
            refuse(clocks > MAX_LATENCY, &|| {
                format!("--max-latency {clocks}: expected at most {MAX_LATENCY}")
            })?;
        }
        if let Some(length) = self.min_length {
            conflict(!self.variable_length, "--min-length needs --variable-length")?;
            refuse(!(checks + 1..=n).contains(&length), &|| {
                format!("--min-length {length}: expected {} to {n}", checks + 1)
            })?;
        }

        refuse(self.sideband > MAX_SIDEBAND_BITS, &|| {
            format!("--sideband {}: expected at most {MAX_SIDEBAND_BITS} bits", self.sideband)
        })?;
        refuse(self.modes.len() >= MAX_MODES, &|| {
            format!("{} modes are past the limit of {MAX_MODES}", self.modes.len() + 1)
        })?;
        conflict(
            self.bit_errors && code.field().characteristic() != 2,
            "--bit-errors needs q a power of 2: only there is an error a set of flipped bits",
        )?;

        let streaming = [
            ("--mode", !self.modes.is_empty()),
            ("--litex", self.litex),
            ("--sideband", self.sideband > 0),
            ("--bit-errors", self.bit_errors),
            ("--erasures", self.decoding.erasures),
            ("--interleave", self.interleave > 1),
            ("--variable-length", self.variable_length),
            ("--byte-align", self.byte_align),
            ("--clock-mhz", self.clock_mhz.is_some()),
        ];
        for (flag, set) in streaming {
            refuse(set && self.combinational, &|| {
                format!("{flag} needs the clocked stream ports, which --combinational leaves out")
            })?;
        }
        conflict(
            self.variable_length && self.interleave > 1,
            "--variable-length and --interleave do not combine: a frame could end between the symbols of one row",
        )?;
        conflict(
            layout.extended && (self.variable_length || self.interleave > 1),
            "extend=1 needs its parity symbol in one fixed lane of the last beat, which --variable-length and --interleave do not give",
        )?;
        self.check_wire(code)?;
        Ok(Self { lanes, ..self.clone() })
    }

    /// The fewest lanes that keep up with a bus of bytes.
    fn lanes_for_bytes(&self, code: &Code, bytes: usize) -> Result<usize> {
        let refuse = |reason: &str| Err(Error::Options(format!("--bus-bytes {bytes}: {reason}")));
        let (width, packing) = (code.symbol_bits(), Layout::of(code).packing(Part::Word, 1));
        let most = MAX_BEAT_BITS / width * packing.message_bits / 8;
        if !(1..=most).contains(&bytes) {
            return refuse(&format!("expected 1 to {most}"));
        }
        let needed = (8 * bytes).div_ceil(packing.message_bits);
        let (lanes, varies) = (needed.min(code.n()), self.variable_length);
        let conflicts = [
            (self.lanes != 1 && self.lanes != lanes, "it takes the place of --lanes"),
            (
                self.combinational,
                "it needs the clocked stream ports, which --combinational leaves out",
            ),
            (
                self.msb_first,
                "the earliest byte is always the lowest, so --msb-first has no use; bit_order orders the bits",
            ),
            (
                self.interleave > 1 && needed > lanes,
                "with --interleave, a beat holds no more symbols than one codeword",
            ),
            (
                varies && !packing.tells_length(code.k()),
                "with --variable-length the bytes must tell a frame's length, so symbols below 8 bits must fill the \
                 message's bytes exactly; `shorten` can see to that",
            ),
            (
                varies && packing.pad_ones && !(8 * bytes).is_multiple_of(width),
                "with --variable-length, a code that pads with ones needs a bus of whole symbols",
            ),
        ];
        conflicts
            .iter()
            .find(|conflict| conflict.0)
            .map_or(Ok(lanes), |conflict| refuse(conflict.1))
    }

    fn check_wire(&self, code: &Code) -> Result<()> {
        let wire = &Layout::of(code).wire;
        let conflicts = [
            (
                self.variable_length
                    && (wire.order != Order::MessageFirst || wire.message_bits.is_some()),
                "--variable-length does not combine with order or message_bits: they need the place where the message \
                 ends before the frame has ended",
            ),
            (
                wire.message_bits.is_some() && code.field().characteristic() != 2,
                "message_bits in hardware needs q a power of 2: only there does an error alone show that a correction needs more bits",
            ),
            (
                !wire.systematic && self.error_mask && self.output != Output::Codeword,
                "--error-mask with systematic=0 needs --output codeword: the errors are in the word, which has no message symbols",
            ),
        ];
        conflicts
            .iter()
            .find(|conflict| conflict.0)
            .map_or(Ok(()), |conflict| Err(Error::Options(conflict.1.into())))
    }
}
