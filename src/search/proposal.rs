//! The lanes, the clock and the options with which one code carries a link.

use cyclotome_generator::Options;
use cyclotome_generator::internal::{Architecture, Side};
use cyclotome_model::wire::Part;
use cyclotome_model::{Code, Link};

use super::demand::LinkNeed;

/// No clock is proposed that is slower, as a design has such a clock anyway.
const LEAST_MHZ: f64 = 25.0;

/// A pair of cores that meets a [`LinkNeed`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proposal {
    /// The code.
    pub code: Code,
    /// The options that build the cores, with their lanes and their clock rate.
    pub options: Options,
    /// The errors that it corrects in a codeword.
    pub t: usize,
    /// The bits of payload a second: those that were asked for, or else what the cores carry.
    pub payload_rate: f64,
    /// The bits a second that this makes on the line.
    pub line_rate: f64,
    /// The seconds from a message's first beat into the encoder to its first beat out of the decoder,
    /// without the time on the line itself.
    pub latency: f64,
    /// The estimated four-input LUTs of the encoder.
    pub encoder_luts: usize,
    /// Those of the decoder.
    pub decoder_luts: usize,
}

impl Proposal {
    /// Its bit error rates.
    pub fn link(&self) -> Link {
        Link::of(self.code.n(), self.code.k(), self.t, self.code.symbol_bits())
    }

    /// The check bits for each bit of payload.
    pub fn overhead(&self) -> f64 {
        (self.code.n() - self.code.k()) as f64 / self.code.k() as f64
    }

    /// The arguments of `cyclotome generate` that build it, but for the folder.
    pub fn arguments(&self) -> Vec<String> {
        [vec![self.code.to_string()], self.options.arguments()].concat()
    }
}

pub(super) fn luts(design: &Architecture) -> usize {
    Side::BOTH.map(|side| design.expected_luts(side)).iter().sum()
}

/// The slowest clock in MHz at which a design carries the payload.
fn needed_mhz(design: &Architecture, need: &LinkNeed) -> f64 {
    need.throughput
        .map_or(design.sure_mhz(), |rate| design.mhz() * rate / design.rate(Part::Message))
}

/// The design with the fewest lanes that carries the payload at a clock rate that it is sure to reach.
pub(super) fn narrowest(code: &Code, options: &Options, need: &LinkNeed) -> Option<Architecture> {
    let mut lanes = options.lanes;
    loop {
        let design = Architecture::new(code, &with(options, |it| it.lanes = lanes)).ok()?;
        let (needed, sure) = (needed_mhz(&design, need), design.sure_mhz());
        if needed.ceil() <= sure {
            return Some(design);
        }
        let beats = ((design.beats() as f64 * sure / needed) as usize).min(design.beats() - 1);
        lanes = code.n().div_ceil(Some(beats).filter(|&beats| beats > 0)?);
    }
}

fn with(options: &Options, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = options.clone();
    change(&mut options);
    options
}

/// The design as a proposal with the slowest clock that is quick enough, if any is.
fn timed(design: &Architecture, need: &LinkNeed) -> Option<Proposal> {
    let (code, needed) = (design.code(), needed_mhz(design, need));
    // A frame comes in at the pace of the link, however fast the clock is. Only the rest is clocks.
    let arriving = (design.beats() - 1) as f64 / needed;
    let clocks = (Side::BOTH.map(|side| design.latency(side)).iter().sum::<usize>() + 1
        - design.beats()) as f64;
    let spare = need.latency.map_or(f64::INFINITY, |time| time * 1e6 - arriving);
    let mhz = Some(needed.max(clocks / spare).max(LEAST_MHZ).ceil())
        .filter(|&mhz| spare > 0.0 && mhz <= design.sure_mhz())?;
    let payload_rate = design.rate(Part::Message) * needed / design.mhz();
    let payload_rate = need.throughput.unwrap_or(payload_rate);
    Some(Proposal {
        code: code.clone(),
        options: with(&design.options, |it| it.clock_mhz = Some(mhz)),
        t: design.model.t(),
        payload_rate,
        line_rate: payload_rate * code.n() as f64 / code.k() as f64,
        latency: (arriving + clocks / mhz) / 1e6,
        encoder_luts: design.expected_luts(Side::Encoder),
        decoder_luts: design.expected_luts(Side::Decoder),
    })
}

/// Tries the ways to be quicker, the cheapest first: an early verdict, and then a larger solver.
pub(super) fn of(narrowest: &Architecture, need: &LinkNeed) -> Option<Proposal> {
    let code = narrowest.code();
    if let Some(proposal) = timed(narrowest, need) {
        return Some(proposal);
    }
    let mut design =
        self::narrowest(code, &with(&narrowest.options, |it| it.cut_through = true), need)?;
    // A quicker solver may slow the clock, and then needs a second try with more lanes.
    for _ in 0..2 {
        if let Some(proposal) = timed(&design, need) {
            return Some(proposal);
        }
        let spare = need.latency? * 1e6 - (design.beats() - 1) as f64 / needed_mhz(&design, need);
        let clocks = ((spare * design.sure_mhz()) as usize + design.beats() - 1)
            .checked_sub(design.latency(Side::Encoder))?;
        design = self::narrowest(
            code,
            &with(&design.options, |it| it.max_latency = Some(clocks)),
            need,
        )?;
    }
    timed(&design, need)
}
