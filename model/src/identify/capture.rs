//! Frames of an unknown code, and the ways of reading them as symbols.

use std::io::Read;

use super::search::{self, Reading};
use super::verify::{self, Identified};
use crate::Symbol;
use crate::algebra::number::bits;
use crate::error::{Error, Result, counted};
use crate::input::frames::{Format, Frame, Shape, binary_frames, text_frames, unreadable};
use crate::input::text;
use crate::structure::MAX_LENGTH;
use crate::wire::{BitOrder, Packing};

/// Fewer different frames share roots by chance.
const MIN_FRAMES: usize = 8;
/// No more are read.
const MAX_FRAMES: usize = 256;
const MAX_TEXT_BYTES: u64 = 1 << 25;
/// The longest frame, in symbols, bits or bytes.
const MAX_UNITS: usize = 2 * MAX_LENGTH;

/// Whole frames of a code that is to be identified.
///
/// ```
/// # use cyclotome_model::{Capture, Code};
/// let code: Code = "rs:n=20,k=12,poly=0x187,first=5".parse()?;
/// let message = |i: u32| Vec::from_iter((1..=12).map(|j| ((i * j + 3).pow(3) % 251) as u16));
/// let frames: Result<Vec<_>, _> = (0..24).map(|i| code.encode(&message(i))).collect();
/// let found = Capture::of_symbols(frames?).identify()?;
/// assert_eq!(found[0].code.to_string(), "rs:n=20,k=12,poly=0x187,first=5");
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Capture {
    frames: Vec<Vec<Symbol>>,
    /// Whether each number is known to be a byte.
    bytes: bool,
    notes: Vec<String>,
}

impl Capture {
    /// Frames of symbols. If all are below 256, they are tried as bytes too.
    pub fn of_symbols(frames: Vec<Vec<Symbol>>) -> Self {
        Self { frames, bytes: false, notes: Vec::new() }
    }

    /// Frames of bytes.
    pub fn of_bytes(frames: &[impl AsRef<[u8]>]) -> Self {
        let widened =
            frames.iter().map(|frame| frame.as_ref().iter().map(|&byte| byte.into()).collect());
        Self { bytes: true, ..Self::of_symbols(widened.collect()) }
    }

    /// The first frames of raw bytes, each of `length`.
    #[doc(hidden)]
    pub fn read_binary(source: impl Read, length: usize) -> Result<Self> {
        let (shape, mut bytes) = (shape(8, Some(length))?, Vec::new());
        source.take((MAX_FRAMES * length) as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        let (whole, rest) = bytes.split_at(bytes.len() / length * length);
        let note = format!(
            "note: the last frame is cut off after {} of its {length} bytes, and is left out",
            rest.len()
        );
        let notes = Vec::from_iter((!rest.is_empty()).then_some(note));
        Ok(Self { frames: first(binary_frames(whole, shape))?, bytes: true, notes })
    }

    /// The first frames of a text. Where its lines do not show where a frame ends, `length` must.
    #[doc(hidden)]
    pub fn read(source: impl Read, format: Option<Format>, length: Option<usize>) -> Result<Self> {
        let mut text = Vec::new();
        text::decoded(source)
            .and_then(|source| source.take(MAX_TEXT_BYTES).read_to_end(&mut text))
            .map_err(unreadable)?;
        if text.len() as u64 == MAX_TEXT_BYTES {
            text.truncate(memchr::memrchr2(b'\n', b'\r', &text).unwrap_or(text.len()));
        }
        let read = |format: Format| {
            let bits = match format {
                Format::Bits => 1,
                Format::Packed => 8,
                _ => 16,
            };
            let frames = text_frames(&text[..], shape(bits, length)?, Some(format))?;
            let notes = frames.notes().to_vec();
            Ok(Self { notes, frames: first(frames)?, bytes: format == Format::Packed })
        };
        if let Some(format) = format {
            return read(format);
        }
        // Each of these is also the next, but so many frames would not be so by chance.
        let separated = |capture: &Self| capture.frames.iter().any(|frame| frame.len() > 1);
        let formats = [Format::Bits, Format::Decimal, Format::Hex, Format::Packed, Format::Memh];
        let mut captures =
            formats.into_iter().filter_map(|format| read(format).ok()).filter(separated);
        let even =
            |capture: &Self| 2 * capture.usable().len() > capture.frames.len().min(MIN_FRAMES);
        captures.find(even).map_or_else(
            || read(Format::Hex).or_else(|cause| read(Format::Packed).map_err(|_| cause)),
            Ok,
        )
    }

    /// What the user should be told of how the text was read.
    #[doc(hidden)]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The number of frames.
    pub fn frames(&self) -> usize {
        self.frames.len()
    }

    /// Those of the most common length.
    fn alike(&self) -> Vec<&[Symbol]> {
        let count =
            |length: &usize| self.frames.iter().filter(|frame| frame.len() == *length).count();
        let length = self.frames.iter().map(Vec::len).max_by_key(count);
        self.frames.iter().map(Vec::as_slice).filter(|frame| Some(frame.len()) == length).collect()
    }

    /// Each of those once.
    fn usable(&self) -> Vec<&[Symbol]> {
        let mut seen = std::collections::HashSet::new();
        self.alike().into_iter().filter(|&frame| seen.insert(frame)).collect()
    }

    /// Why the frames are too few to tell any code, if they are.
    pub fn shortfall(&self) -> Option<String> {
        let count = self.usable().len();
        (count < MIN_FRAMES).then(|| {
            format!(
                "the input has {} of one length, and a code needs at least {MIN_FRAMES}; two dozen are better",
                counted(count, "different frame")
            )
        })
    }

    /// The Reed-Solomon and binary BCH codes that most frames bear out, the likeliest first.
    pub fn identify(&self) -> Result<Vec<Identified>> {
        let frames = self.usable();
        if self.shortfall().is_some() {
            return Ok(Vec::new());
        }
        if frames[0].len() > MAX_UNITS {
            return Err(Error::Input(format!("a frame is longer than the limit of {MAX_UNITS}")));
        }
        let mut found = Vec::new();
        search::run(&self.readings(), &frames, |reading, names| {
            let all = Vec::from_iter(self.alike().into_iter().map(|frame| reading.symbols(frame)));
            let codes = verify::all(names, reading.packing.as_ref(), &all);
            // A lone root at 1 holds in every field, and a root at α^m makes the bits of an RS word a
            // Hamming codeword. So after those the search goes on for a better code.
            let weak = |it: &Identified| match it.code.q() {
                2 => it.t < 2,
                _ => it.code.n() - it.code.k() == 1,
            };
            let sure = !codes.iter().all(weak);
            found.extend(codes);
            sure
        });
        Ok(verify::ranked(found))
    }

    /// The likeliest first.
    fn readings(&self) -> Vec<Reading> {
        let frames = self.alike();
        let widest =
            bits(frames.iter().flat_map(|frame| frame.iter().copied()).max().unwrap_or(0).into());
        let (length, mut readings) = (frames[0].len(), Vec::new());
        if !self.bytes {
            readings.push(Reading { bits: widest, length, unit: widest, packing: None });
        }
        let unit = if self.bytes { 8 } else { widest };
        let orders = match unit {
            1 => vec![BitOrder::MSB],
            // Bits, pairs or nibbles may have traded places in a byte.
            8 => {
                let traded = [4, 7, 3, 1, 2, 5, 6].map(|mask| BitOrder {
                    places: BitOrder::MSB.places.map(|it| it ^ mask),
                    ..BitOrder::MSB
                });
                [&[BitOrder::MSB, BitOrder::LSB][..], &traded].concat()
            }
            _ => Vec::new(),
        };
        for (order, bits) in
            orders.into_iter().flat_map(|order| (1..=16).map(move |bits| (order, bits)))
        {
            let (all, pad) = (length * unit, unit - 1);
            let longest = if bits == 1 { all } else { (all / bits).min((1 << bits) - 1) };
            let lengths = (all.saturating_sub(pad).div_ceil(bits)..=longest).rev();
            let reading =
                |length| Reading { bits, length, unit, packing: Some(Packing::new(bits, order)) };
            // Padding is the same in every frame, and check symbols are not.
            let whole = reading(all / bits);
            let ends = Vec::from_iter(frames.iter().map(|frame| whole.symbols(frame)));
            let varies = |length: &usize| {
                let same = |one: &Vec<Symbol>| {
                    ends.iter().filter(|other| other[length - 1] == one[length - 1]).count()
                };
                8 * ends.iter().take(8).map(same).max().unwrap_or(0) < 7 * ends.len()
            };
            let lengths = Vec::from_iter(lengths.filter(|&length| length > 2));
            let plain = (bits == unit && order == BitOrder::MSB && !self.bytes)
                || (bits == 8 && order == BitOrder::LSB);
            let length = lengths.iter().copied().find(varies).or(lengths.first().copied());
            readings.extend(length.filter(|_| !plain).map(reading));
        }
        readings
    }
}

fn shape(bits: usize, length: Option<usize>) -> Result<Shape> {
    match length {
        None => Ok(Shape::unknown(bits, 1..=MAX_UNITS)),
        Some(length @ 2..=MAX_UNITS) => Ok(Shape::unknown(bits, length..=length)),
        Some(length) => Err(Error::Input(format!("--length {length}: expected 2 to {MAX_UNITS}"))),
    }
}

fn first(frames: impl Iterator<Item = Result<Frame>>) -> Result<Vec<Vec<Symbol>>> {
    frames.take(MAX_FRAMES).map(|frame| Ok(frame?.symbols)).collect()
}
