//! Signs that CCSDS frames still have the marker or the randomiser of their link.
//!
//! The randomiser's sequence is itself a codeword. So a block that still has it decodes as clean,
//! with every byte wrong, and only the look of its bytes can give it away.

use super::frame::Frame;
use super::lines::Line;
use super::words::{unprefixed, words};
use crate::code::Layout;
use crate::link::Scrambler;
use crate::wire::Part;
use crate::{Code, Decoder, Symbol, interleave};

const MARKER: [u8; 4] = [0x1a, 0xcf, 0xfc, 0x1d];
/// What a telecommand starts with.
const START_SEQUENCE: [u8; 2] = [0xeb, 0x90];
/// The frames that are looked at, and those of them that must start alike to show a header.
const WATCHED: usize = 8;
const HEADERS: usize = 2;

/// What to add to the refusal of a line that starts with the marker.
pub(super) fn marker_remedy(line: &Line) -> Option<String> {
    let digits = words(line).into_iter().take(4).map(|word| unprefixed(word, b'x').unwrap_or(word));
    String::from_iter(digits)
        .to_lowercase()
        .starts_with("1acffc1d")
        .then(|| "; the line starts with 1acffc1d, the sync marker of CCSDS, which is no part of a codeword".into())
}

/// Looks at the first frames of an input.
pub struct CcsdsWatch {
    code: Code,
    part: Part,
    /// The first byte of each frame so far.
    firsts: Vec<Symbol>,
}

/// The pairs of equal bytes, or of equal steps from byte to byte as in a counter. Plain data has many
/// more than randomised data.
fn repeats(bytes: &[Symbol]) -> usize {
    let pairs = |values: &mut dyn Iterator<Item = Symbol>| {
        let mut counts = [0usize; 256];
        values.for_each(|value| counts[usize::from(value as u8)] += 1);
        counts.iter().map(|count| count * count.saturating_sub(1) / 2).sum::<usize>()
    };
    let steps = pairs(&mut bytes.windows(2).map(|pair| pair[1].wrapping_sub(pair[0])));
    // Chance alone makes a few, which must not weigh in a short frame.
    16 + pairs(&mut bytes.iter().copied()).max(steps)
}

impl CcsdsWatch {
    /// For frames of this part; `None` unless the code is one of CCSDS.
    pub fn new(code: &Code, part: Part) -> Option<Self> {
        let stepped = code.spec().keys.iter().any(|(key, value)| key == "step" && value == "11");
        let ccsds = (stepped && code.q() == 256 && code.field().poly() == 0x187)
            || code.spec().to_string().starts_with("cyclic:n=63,generator=0xc5,parity_xor=0x7f");
        ccsds.then(|| Self { code: code.clone(), part, firsts: Vec::new() })
    }

    /// A warning, if this frame gives cause for one.
    pub fn see(&mut self, frame: &Frame) -> Option<String> {
        if self.firsts.len() == WATCHED {
            return None;
        }
        self.firsts.push(*frame.symbols.first()?);
        let cause = self.marker(frame).or_else(|| self.randomiser(&frame.symbols))?;
        Some(format!("warning: {}: {cause}", frame.place))
    }

    fn marker(&self, frame: &Frame) -> Option<String> {
        let bytes = Layout::of(&self.code).packing(self.part, 1).pack(&frame.symbols);
        let name = match self.code.q() {
            2 if bytes.starts_with(&START_SEQUENCE) && self.firsts.len() == 1 => {
                "eb90, the start sequence"
            }
            256 if bytes.starts_with(&MARKER) => "1acffc1d, the sync marker",
            256 if bytes.starts_with(&MARKER.map(|byte| !byte)) => {
                "the inverse of 1acffc1d, the sync marker"
            }
            _ => return None,
        };
        Some(format!(
            "it starts with {name} of CCSDS, which is no part of a codeword and must be removed first"
        ))
    }

    fn randomiser(&self, block: &[Symbol]) -> Option<String> {
        let depth = block.len().div_ceil(self.code.n());
        let message = block.len().checked_sub(depth * (self.code.n() - self.code.k()))?;
        let decoder = Decoder::new(&self.code)
            .ok()
            .filter(|_| self.code.q() == 256 && self.part == Part::Word)?;
        let decodes = |block: &[Symbol]| {
            decoder
                .decode_shortened(&interleave::word(block, depth, 0), &[])
                .is_ok_and(|it| !it.failed())
        };
        let shows = |scrambler: &Scrambler| {
            let plain = Vec::from_iter(
                block.iter().zip(scrambler.bytes()).map(|(&byte, mask)| byte ^ Symbol::from(mask)),
            );
            let [as_given, without] = [block, &plain].map(|bytes| repeats(&bytes[..message]));
            // Transfer frames start with a version number of 0 or 1, which the randomiser inverts.
            let headers =
                self.firsts.iter().filter(|&&first| first == block[0] && first >= 0x80).count();
            decodes(&plain)
                && (!decodes(block)
                    || without > 2 * as_given
                    || (headers >= HEADERS && as_given < 2 * without))
        };
        Scrambler::ccsds().iter().any(shows).then(|| {
            "it looks as if the CCSDS randomiser were still on, and that must be taken off first. Such a block can \
             decode as clean with every byte wrong, because the randomiser's sequence is itself a codeword"
                .into()
        })
    }
}
