//! The frames that a reader expects.

use std::ops::RangeInclusive;

use super::frame::Frame;
use crate::Code;
use crate::code::Layout;
use crate::error::{Error, Result};
use crate::interleave::MAX_DEPTH;
use crate::wire::{BitOrder, Packing, Part};

/// Frames of one part, and the symbols that they may have.
#[derive(Clone, Debug)]
struct Kind {
    part: Part,
    packing: Packing,
    lengths: RangeInclusive<usize>,
}

/// The alphabet and the lengths of frames.
#[derive(Clone, Debug)]
pub struct Shape {
    pub(super) q: usize,
    /// The first is the one that a stream without line ends is cut into.
    kinds: Vec<Kind>,
    /// The symbols in a message and in a word of the code, if that is known.
    code: Option<[usize; 2]>,
}

impl Shape {
    /// Frames of `depth` interleaved messages, or words.
    pub fn new(code: &Code, part: Part, depth: usize) -> Self {
        Self { q: code.q(), kinds: Vec::new(), code: Some([code.k(), code.n()]) }
            .or(code, part, depth)
    }

    /// Frames of another part as well.
    pub fn or(mut self, code: &Code, part: Part, depth: usize) -> Self {
        let length = depth * if part == Part::Word { code.n() } else { code.k() };
        self.kinds.push(Kind {
            part,
            packing: Layout::of(code).packing(part, depth),
            lengths: length..=length,
        });
        self
    }

    /// Frames that may also be as short as this.
    pub fn down_to(mut self, shortest: usize) -> Self {
        self.kinds[0].lengths = shortest..=self.longest();
        self
    }

    /// Frames of an unknown code, with symbols of so many bits.
    pub(crate) fn unknown(bits: usize, lengths: RangeInclusive<usize>) -> Self {
        let packing = Packing::new(bits, BitOrder::MSB);
        Self { q: 1 << bits, kinds: vec![Kind { part: Part::Word, packing, lengths }], code: None }
    }

    pub(super) fn symbol_bits(&self) -> usize {
        self.kinds[0].packing.symbol_bits
    }

    pub(super) fn longest(&self) -> usize {
        *self.kinds[0].lengths.end()
    }

    /// The symbols after which a frame must end, unless lengths vary.
    pub(super) fn period(&self) -> Option<usize> {
        Some(self.longest()).filter(|longest| longest == self.kinds[0].lengths.start())
    }

    /// The bytes of the longest frame.
    pub(super) fn bytes(&self) -> usize {
        self.kinds[0].packing.bytes(self.longest())
    }

    /// The frame in these bytes, if one has so many.
    pub(super) fn unpack(&self, bytes: &[u8], place: String) -> Result<Frame> {
        let fitting = self.kinds.iter().find_map(|Kind { packing, lengths, .. }| {
            let lengths = [*lengths.end(), packing.length_in(bytes.len())]
                .into_iter()
                .filter(|it| lengths.contains(it));
            lengths
                .into_iter()
                .find(|&length| packing.bytes(length) == bytes.len())
                .map(|length| (packing, length))
        });
        match fitting {
            Some((packing, length)) => {
                let (symbols, stray_padding) =
                    (packing.unpack(bytes, length), packing.has_stray_padding(bytes, length));
                Ok(Frame { symbols, stray_padding, place, ..Frame::default() })
            }
            None => Err(self.misfit_bytes(&place, bytes.len())),
        }
    }

    /// The frame, unless it is a message that had bits in its padding.
    pub(super) fn keeps_all(&self, frame: Frame) -> Result<Frame> {
        let length = frame.symbols.len();
        match self.kinds.iter().find(|kind| kind.lengths.contains(&length)) {
            Some(Kind { part: Part::Message, packing, .. }) if frame.stray_padding => {
                Err(Error::Input(format!("{}: {}", frame.place, packing.lost_bits(length))))
            }
            _ => Ok(frame),
        }
    }

    /// Whether the number of a frame's bytes tells how many symbols it has.
    pub(super) fn bytes_tell_length(&self) -> bool {
        self.period().is_some()
            || self.code.is_none_or(|[k, _]| self.kinds[0].packing.tells_length(k))
    }

    pub(super) fn misfit_bytes(&self, place: &str, found: usize) -> Error {
        let expected = self.expected(|kind, length| kind.packing.bytes(length));
        Error::Input(format!("{place}: expected {expected} bytes, found {found}"))
    }

    /// The frame, if its length is one of those expected.
    pub(super) fn accept(&self, frame: Frame) -> Result<Frame> {
        let found = frame.symbols.len();
        match self.kinds.iter().any(|kind| kind.lengths.contains(&found)) {
            true => Ok(frame),
            false => Err(self.misfit(&frame.place, found)),
        }
    }

    pub(super) fn misfit(&self, place: &str, found: usize) -> Error {
        let expected = self.expected(|_, length| length);
        let remedy = match self.code {
            Some([k, _]) if found == k => "; that is a message, which `encode` takes".into(),
            Some([_, n]) if found == n => "; that is a codeword, which `decode` takes".into(),
            Some([k, n]) => {
                let each = if self.kinds[0].packing.checks == [0; 2] { k } else { n };
                match found / each {
                    depth @ 2..=MAX_DEPTH if found.is_multiple_of(each) => {
                        format!("; --interleave {depth} would fit")
                    }
                    0 if each - found < k => {
                        format!("; shorten={} or --variable-length would fit", each - found)
                    }
                    _ => String::new(),
                }
            }
            None => String::new(),
        };
        let excess = match found > self.longest() {
            true => format!(", more than the {} symbols of a frame", self.longest()),
            false => String::new(),
        };
        Error::Input(format!("{place}: expected {expected} symbols, found {found}{excess}{remedy}"))
    }

    fn expected(&self, size: impl Fn(&Kind, usize) -> usize) -> String {
        let describe = |kind: &Kind| match [kind.lengths.start(), kind.lengths.end()]
            .map(|&it| size(kind, it))
        {
            [least, most] if least < most => format!("{least} to {most}"),
            [_, only] => only.to_string(),
        };
        Vec::from_iter(self.kinds.iter().map(describe)).join(" or ")
    }
}
