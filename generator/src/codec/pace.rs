//! What cores carry in a second, and the lanes that a line needs.

use cyclotome_model::Code;
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::Part;

use crate::codec::architecture::Architecture;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::options::units::rate_text;

/// The clock rate of cores that state none.
pub const DEFAULT_MHZ: f64 = 100.0;

/// The bits of a frame, without the padding of its last byte or beat.
fn frame_bits(code: &Code, options: &Options, part: Part) -> usize {
    let (depth, symbols) =
        (options.interleave, if part == Part::Word { code.n() } else { code.k() });
    Layout::of(code).packing(part, depth).bits(depth * symbols)
}

impl Architecture {
    pub fn mhz(&self) -> f64 {
        self.options.clock_mhz.unwrap_or(DEFAULT_MHZ)
    }

    /// The bits a second of full frames that follow one another: of their messages, or of all of them.
    pub fn rate(&self, part: Part) -> f64 {
        frame_bits(self.code(), &self.options, part) as f64 * self.mhz() * 1e6 / self.beats() as f64
    }
}

/// The options with the fewest lanes that carry a line of this `rate`, check symbols included. If their
/// width is `fixed`, they are only checked.
pub fn for_line_rate(code: &Code, options: &Options, rate: f64, fixed: bool) -> Result<Options> {
    let refuse =
        |reason: String| Error::Options(format!("--line-rate {}: {reason}", rate_text(rate)));
    if options.combinational {
        return Err(refuse("it needs a clock, which --combinational leaves out".into()));
    }
    options.checked(code)?;
    let others = options.modes.iter().map(|name| name.parse());
    let codes: Vec<Code> =
        [Ok(code.clone())].into_iter().chain(others).collect::<std::result::Result<_, _>>()?;
    let mhz = options.clock_mhz.unwrap_or(DEFAULT_MHZ);
    // The mode that needs the fastest clock: that rate, its code, its bits and its beats.
    let slowest = |options: &Options| {
        let need = |code| {
            let (bits, symbols) =
                (frame_bits(code, options, Part::Word), options.interleave * code.n());
            let beats = options
                .bus_bytes
                .map_or(symbols.div_ceil(options.lanes), |bytes| bits.div_ceil(8 * bytes));
            (rate / 1e6 * beats as f64 / bits as f64, code, bits, beats)
        };
        codes.iter().map(need).max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a code")
    };
    let keeps_up = |options: &Options| slowest(options).0 <= mhz * (1.0 + 1e-12);
    let widths = (1..).map(|lanes| Options { lanes, bus_bytes: None, ..options.clone() });
    let widths =
        widths.take_while(|options| codes.iter().all(|code| options.checked(code).is_ok()));
    let (mut widest, mut fewest) = (options.clone(), None);
    for width in widths {
        widest.clone_from(&width);
        if keeps_up(&width) {
            fewest = Some(width);
            break;
        }
    }
    let tried = if fixed { options } else { &widest };
    if keeps_up(tried) {
        return Ok(tried.clone());
    }
    let (needed, code, bits, beats) = slowest(tried);
    let remedy = match fewest {
        Some(options) => format!(", or --lanes {} at this clock rate", options.lanes),
        None => "; no width is enough at this clock rate".into(),
    };
    Err(refuse(format!(
        "at {mhz} MHz the line brings a frame of {code} every {} clocks, but the cores take {beats}, as each frame starts on a \
         new beat. They need --clock-mhz {}{remedy}",
        (bits as f64 * mhz * 1e9 / rate).floor() / 1e3,
        (needed * 100.0).ceil() / 100.0
    )))
}
