//! The limits of the options, and those that do not go together.

use cyclotome_model::Code;
use cyclotome_model::interleave::MAX_DEPTH;
use cyclotome_model::internal::{Layout, excerpt};
use cyclotome_model::structure::MAX_LENGTH;
use cyclotome_model::wire::Part;

use super::output::Output;
use super::table::Options;
use crate::error::{Error, Result};

/// The widest beat.
const MAX_BEAT_BITS: usize = 2048;
/// The largest characteristic whose digits fit in four bits, which keeps their truth tables small.
const MAX_CHARACTERISTIC: u32 = 13;
const MAX_NAME: usize = 64;
pub(super) const MAX_MODES: usize = 64;
const MAX_SIDEBAND_BITS: usize = 256;
/// No decoder takes more clocks.
const MAX_LATENCY: usize = 1 << 24;

impl Options {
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
            layout.extended && self.variable_length,
            "extend=1 needs its parity symbol at a fixed place in the frame, which --variable-length does not give",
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
                self.variable_length && wire.message_bits.is_some(),
                "--variable-length does not combine with message_bits, which needs the place where the message ends before the frame has ended",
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
