//! Where the symbols of a frame fall on the bus.

use cyclotome_model::Code;
use cyclotome_model::algebra::number::bits;
use cyclotome_model::internal::Layout;
use cyclotome_rtl_templates::arithmetic::{Bus, Digits};

use crate::hdl::{Signal, bus};
use crate::options::{Options, Output};

/// The geometry of a full-length frame.
///
/// Symbol i of a frame belongs to codeword i modulo `depth`. State that is kept for each codeword
/// lives in slots: slot s belongs to the codeword of lane s, so the slots rotate with every beat.
#[derive(Clone, Copy, Debug)]
pub struct FrameShape {
    pub bus: Bus,
    pub lanes: usize,
    /// The codewords in a frame.
    pub depth: usize,
    /// The symbols in a frame, in its message, and of those that leave the decoder.
    pub symbols: usize,
    pub message: usize,
    pub output: usize,
    pub extended: bool,
    /// With variable lengths, the fewest beats that a frame lasts.
    pub min_beats: Option<usize>,
    /// Whether the syndromes are scaled for a frame's length once it has ended.
    aligned_later: bool,
    /// The power of x that the decoder gives to the first symbol.
    ///
    /// A cyclic shift of a codeword is a codeword, so this is free. Counting from the middle lane gives
    /// the search its smallest exponents, whose constants have the fewest XORs.
    origin: i64,
}

impl FrameShape {
    pub(crate) fn new(code: &Code, options: &Options) -> Self {
        let (field, lanes, depth) = (code.field(), options.lanes, options.interleave);
        let p = field.characteristic() as usize;
        let digits = Digits { p, bits: bits(p - 1) };
        let shortest = options.min_length.unwrap_or(code.n() / 4).max(code.n() - code.k() + 1);
        Self {
            bus: Bus { lanes, symbol_bits: code.symbol_bits(), digits, degree: field.degree() },
            lanes,
            depth,
            symbols: depth * code.n(),
            message: depth * code.k(),
            output: depth * if options.output == Output::Codeword { code.n() } else { code.k() },
            extended: Layout::of(code).extended,
            min_beats: options.variable_length.then(|| shortest.div_ceil(lanes)),
            // Short frames are filled up with zeros, perhaps to the beats of the longest.
            aligned_later: options.variable_length
                && shortest.div_ceil(lanes) < code.n().div_ceil(lanes),
            origin: ((lanes - 1) / depth / 2) as i64,
        }
    }

    /// The longest of frames that last at least so many beats.
    pub(crate) fn lasting(self, min_beats: Option<usize>) -> Self {
        Self { min_beats, aligned_later: min_beats.is_some(), ..self }
    }

    /// Whether frames differ in length.
    pub fn varies(&self) -> bool {
        self.min_beats.is_some()
    }

    /// Whether the syndromes must be scaled once a frame has ended, as only then are its beats known.
    pub(crate) fn aligns_later(&self) -> bool {
        self.aligned_later
    }

    /// A bit for each lane, if frames differ in length.
    pub(crate) fn keep(&self, name: &str) -> Signal {
        bus(name, self.lanes).only_if(self.varies())
    }

    /// The beats that hold this many symbols.
    pub fn beats_of(&self, symbols: usize) -> usize {
        symbols.div_ceil(self.lanes)
    }

    /// The beats of a frame.
    pub fn beats(&self) -> usize {
        self.beats_of(self.symbols)
    }

    /// The fewest clocks from one frame to the next.
    pub fn spacing(&self) -> usize {
        self.min_beats.unwrap_or(self.beats())
    }

    /// The lanes that the last beat of this many symbols fills.
    pub fn last_lanes(&self, symbols: usize) -> usize {
        (symbols - 1) % self.lanes + 1
    }

    /// The check symbols of a frame.
    pub fn checks(&self) -> usize {
        self.symbols - self.message
    }

    /// The bits of a place in a frame of variable length; 0 when the length is fixed.
    pub fn length_bits(&self) -> usize {
        self.min_beats.map_or(0, |_| bits((self.beats() + 1) * self.lanes + self.checks()))
    }

    /// The slot that moves into `slot` on the next beat, and how many symbols its codeword advances.
    pub(crate) fn source(&self, slot: usize) -> (usize, i64) {
        ((slot + self.lanes) % self.depth, ((slot + self.lanes) / self.depth) as i64)
    }

    /// The codeword in slot 0 after a whole frame.
    pub(crate) fn rotation(&self) -> usize {
        self.beats() * self.lanes % self.depth
    }

    /// The power of x that the decoder gives to the symbol in `lane` of the first beat.
    pub(crate) fn degree(&self, lane: usize) -> i64 {
        self.origin - (lane / self.depth) as i64
    }

    /// The same frame, `beats` beats at a time.
    pub(crate) fn widened(&self, beats: usize) -> Self {
        let lanes = beats * self.lanes;
        Self { lanes, bus: Bus { lanes, ..self.bus }, ..*self }
    }

    /// The same frame with a flag in place of each symbol.
    pub(crate) fn of_flags(&self) -> Self {
        let bus = Bus { symbol_bits: 1, degree: 1, ..self.bus };
        Self { bus, ..*self }
    }

    /// The beats that enter within `clocks` at line rate, if only the first `stored` of a frame count.
    pub(crate) fn entering(&self, clocks: usize, stored: usize) -> usize {
        clocks / self.beats() * stored + stored.min(clocks % self.beats())
    }
}
