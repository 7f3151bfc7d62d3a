//! The ports of the two top modules.

use cyclotome_model::internal::counted;
use cyclotome_model::wire::Part;

use crate::codec::architecture::{Architecture, Flow};
use crate::options::Output;

/// One of the two cores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Encoder,
    Decoder,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Encoder, Self::Decoder];

    pub fn name(self) -> &'static str {
        if self == Self::Encoder { "encoder" } else { "decoder" }
    }
}

/// A port of a top module.
#[derive(Clone, Debug)]
pub struct CorePort {
    pub name: &'static str,
    pub input: bool,
    pub bits: usize,
    /// The bits of each lane; 0 if it has no lanes.
    pub lane_bits: usize,
    pub meaning: &'static str,
}

impl CorePort {
    /// Whether it is one bit whatever the code and the options.
    pub fn is_flag(&self) -> bool {
        ["clk", "rst", "tvalid", "tready", "tlast", "failed", "aborted"]
            .iter()
            .any(|end| self.name.ends_with(end))
    }
}

impl Architecture {
    pub fn top(&self, side: Side) -> String {
        let engine = self.engine.map_or(String::new(), |index| format!("_engine{index}"));
        format!("{}_{}{engine}{}", self.name, side.name(), if self.is_bare { "_core" } else { "" })
    }

    pub fn flow(&self, side: Side) -> Flow {
        match if side == Side::Encoder { self.encoder_flow } else { self.decoder_flow } {
            Flow::Word if self.is_wrapped() => Flow::Stream,
            flow @ (Flow::Stream | Flow::Word | Flow::Combinational) => flow,
        }
    }

    /// What goes in, and what comes out.
    pub fn parts(&self, side: Side) -> (Part, Part) {
        if side == Side::Encoder {
            (Part::Message, Part::Word)
        } else {
            (Part::Word, self.decoded_part())
        }
    }

    /// The index and the design of the engine that serves a mode; without a switch, the design itself.
    pub fn engine_of(&self, side: Side, number: usize) -> (usize, &Self) {
        let longest = (0..self.modes.len()).max_by_key(|&number| self.modes[number].lengths());
        let number = if number < self.modes.len() { number } else { longest.unwrap_or(0) };
        let mut engines = self.engines[side as usize].iter().enumerate();
        engines
            .find(|it| it.1.modes.contains(&number))
            .map_or((0, self), |(index, engine)| (index, &engine.design))
    }

    /// The symbols of a full frame, in and out.
    pub fn symbols(&self, side: Side) -> (usize, usize) {
        let frame = &self.frame;
        if side == Side::Encoder {
            (frame.message, frame.symbols)
        } else {
            (frame.symbols, frame.output)
        }
    }

    /// Every port of a top module, for the files that instantiate it.
    pub fn ports(&self, side: Side) -> Vec<CorePort> {
        let (options, decoder, bits) =
            (&self.options, usize::from(side == Side::Decoder), self.frame.bus.symbol_bits);
        let (lanes, bytes) = (
            |present: bool| self.port_lanes().0 * usize::from(present),
            options.bus_bytes.is_some(),
        );
        let either = |of_bytes, of_symbols| if bytes { of_bytes } else { of_symbols };
        let (mask, (inputs, outputs)) =
            (decoder * usize::from(options.error_mask), self.symbols(side));
        let (given, taken) = match side {
            Side::Encoder => (
                "The message to protect",
                either(
                    "The bytes of the message; unused ones are ignored",
                    "The message; unused lanes are ignored",
                ),
            ),
            Side::Decoder => (
                "The codeword as it was received",
                either(
                    "The bytes of the received codeword; unused ones are ignored",
                    "The received codeword; unused lanes are ignored",
                ),
            ),
        };
        let (result, beat) = match (side, options.output) {
            (Side::Encoder, _) => {
                ("The codeword to send or to store", "The codeword to send; unused lanes are zero")
            }
            (Side::Decoder, Output::Errors) => (
                "What to subtract from each message symbol",
                "What to subtract from each message symbol; unused lanes are zero",
            ),
            (Side::Decoder, Output::Codeword) => {
                ("The corrected codeword", "The corrected codeword; unused lanes are zero")
            }
            (Side::Decoder, Output::Message) => {
                ("The corrected message", "The corrected message; unused lanes are zero")
            }
        };
        let ports = match options.combinational {
            true => vec![
                ("data_in", true, inputs * bits, given),
                ("data_out", false, outputs * bits, result),
                ("error", false, mask * outputs * bits, "What was subtracted from each symbol"),
                (
                    "failed",
                    false,
                    decoder,
                    "High if there are too many errors to correct; the data is then as it came",
                ),
                (
                    "corrected",
                    false,
                    decoder * self.count_bits(),
                    "How many symbols were corrected",
                ),
                (
                    "bit_errors",
                    false,
                    decoder * 2 * self.bit_count_bits(),
                    "Low half: the bits changed from 0 to 1. High half: from 1 to 0",
                ),
            ],
            false => vec![
                ("clk", true, 1, "The clock; everything happens on its rising edge"),
                ("rst", true, 1, "Synchronous reset, active high; it holds tready and tvalid low"),
                ("s_axis_tdata", true, self.data_bits(), taken),
                (
                    "s_axis_tkeep",
                    true,
                    lanes(options.variable_length),
                    either(
                        "With tlast, the bytes of the frame",
                        "With tlast, the lanes that hold symbols",
                    ),
                ),
                (
                    "s_axis_tuser",
                    true,
                    decoder * lanes(options.decoding.erasures),
                    either(
                        "The bytes that are erased, with every symbol that they touch",
                        "Marks the lanes whose symbols you know to be unreliable",
                    ),
                ),
                (
                    "s_axis_mode",
                    true,
                    self.mode_bits(),
                    "With the first beat: the number of the mode to use",
                ),
                ("s_axis_tid", true, options.sideband, "With the first beat: a tag for the frame"),
                ("s_axis_tvalid", true, 1, "You offer a beat"),
                ("s_axis_tready", false, 1, "The core can take a beat"),
                (
                    "s_axis_tlast",
                    true,
                    1,
                    "Marks the last beat of a frame; tie it low if all frames are full",
                ),
                (
                    "s_axis_aborted",
                    true,
                    decoder * usize::from(self.aborts),
                    "With the last beat: the frame must fail",
                ),
                ("m_axis_tdata", false, self.data_bits(), beat),
                (
                    "m_axis_tkeep",
                    false,
                    lanes(self.frame.varies() || bytes),
                    either("The bytes of the frame", "The lanes that hold symbols"),
                ),
                (
                    "m_axis_tuser",
                    false,
                    decoder * self.user_bits(),
                    "The verdict. Bit 0: too many errors. Above it: the symbols corrected",
                ),
                (
                    "m_axis_verdicts",
                    false,
                    decoder * self.verdicts_bits(),
                    "A verdict like tuser for each codeword, the first lowest",
                ),
                (
                    "m_axis_bit_errors",
                    false,
                    decoder * 2 * self.bit_count_bits(),
                    "With tuser. Low half: the bits changed from 0 to 1. High half: from 1 to 0",
                ),
                (
                    "m_axis_error",
                    false,
                    mask * self.data_bits(),
                    "What was subtracted from each lane",
                ),
                (
                    "m_axis_mode",
                    false,
                    self.mode_bits() * usize::from(self.is_switched()),
                    "The number of the mode that was used",
                ),
                ("m_axis_tid", false, options.sideband, "The tag of the frame"),
                ("m_axis_tvalid", false, 1, "The core offers a beat"),
                ("m_axis_tready", true, 1, "You can take a beat; tie it high if you always can"),
                ("m_axis_tlast", false, 1, "Marks the last beat of a frame"),
            ],
        };
        let lane_bits = |name| match name {
            _ if bytes => 0,
            "s_axis_tkeep" | "m_axis_tkeep" | "s_axis_tuser" => 1,
            "s_axis_tdata" | "m_axis_tdata" | "m_axis_error" | "data_in" | "data_out" | "error" => {
                bits
            }
            _ => 0,
        };
        ports
            .into_iter()
            .filter(|port| port.2 > 0)
            .map(|(name, input, bits, meaning)| CorePort {
                name,
                input,
                bits,
                lane_bits: lane_bits(name),
                meaning,
            })
            .collect()
    }

    /// Where the ports differ from what other IP expects of AXI4-Stream, each with its remedy.
    pub fn caveats(&self) -> Vec<String> {
        let (options, bits, lanes) = (&self.options, self.frame.bus.symbol_bits, self.frame.lanes);
        let outside = self.ports(Side::Decoder).into_iter().map(|port| port.name);
        let outside = Vec::from_iter(
            outside.filter(|name| name.contains("_axis_") && !name.contains("_axis_t")),
        );
        let caveats = [
            (
                !options.combinational && !self.data_bits().is_multiple_of(8),
                format!(
                    "tdata has {}, where AXI4-Stream has whole bytes: for IP that insists on those, \
                     --byte-align pads it, and --bus-bytes packs the symbols",
                    counted(self.data_bits(), "bit")
                ),
            ),
            (
                options.variable_length && bits != 8 && options.bus_bytes.is_none(),
                format!(
                    "tkeep has a bit for each {bits}-bit symbol ({lanes} in all), where AXI4-Stream has a bit for \
                     each byte: do not connect it to IP that reads it as bytes, which needs --bus-bytes"
                ),
            ),
            (
                !outside.is_empty(),
                format!(
                    "AXI4-Stream has no place for {}, so a FIFO or a register slice leaves that behind: \
                     join it to tuser before such IP, and take it apart after",
                    outside.join(", ")
                ),
            ),
        ];
        caveats.into_iter().filter(|caveat| caveat.0).map(|caveat| caveat.1).collect()
    }
}
