//! The output of `xxd`, `hexdump` and `od`: an offset, the bytes, and perhaps their text.

use super::lines::Line;
use crate::error::{Result, excerpt};

/// The most bytes that a `*` may stand for.
const MAX_REPEATED_BYTES: u64 = 1 << 36;

/// Some bytes, so many times over.
pub(super) type Stretch = (Vec<u8>, u64);

/// The bytes that some hex digits spell.
pub(super) fn hex_bytes(digits: &str) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_bytes().as_chunks::<2>() else { return None };
    let digit = |digit: u8| char::from(digit).to_digit(16).map(|value| value as u8);
    pairs.iter().map(|&[high, low]| Some(digit(high)? << 4 | digit(low)?)).collect()
}

/// Whether a line looks like the first of a dump.
pub(super) fn starts_dump(line: &Line) -> bool {
    let Some((offset, rest)) = line.text.trim_start().split_once([' ', '\t']) else { return false };
    let digits = offset.strip_suffix(':').unwrap_or(offset);
    let (zero, next) =
        (digits.bytes().all(|digit| digit == b'0'), rest.split_whitespace().next().unwrap_or("#"));
    let apart = match digits.len() {
        _ if digits.len() < offset.len() => true,
        4 => zero && rest.starts_with(' ') && next.len() == 2,
        6 => zero && next.len() == 2,
        7 => true,
        8 => next.len() == 2 && rest.starts_with(' '),
        _ => false,
    };
    apart
        && digits.len() >= 4
        && digits.bytes().chain(next.bytes()).all(|digit| digit.is_ascii_hexdigit())
}

pub(super) struct Dump {
    /// Each base that the offsets so far can be in, with the offset of the last line in it.
    bases: Vec<(u32, u64)>,
    /// The bytes of the last line. Those of a line of words wait for the next offset, as the last
    /// word may be half padding.
    last: Vec<u8>,
    waiting: bool,
    repeating: bool,
    /// The base to take where a `*` leaves it open.
    likely: Option<u32>,
}

impl Dump {
    pub fn new() -> Self {
        Self { bases: Vec::new(), last: Vec::new(), waiting: false, repeating: false, likely: None }
    }

    pub fn is_waiting(&self) -> bool {
        self.waiting
    }

    pub fn feed(&mut self, line: &Line) -> Result<Vec<Stretch>> {
        let text = line.text.trim_matches([' ', '\t', '\x1a']);
        if text.is_empty() || text.starts_with('#') || text == "*" {
            self.repeating |= text == "*";
            return Ok(Vec::new());
        }
        let (offset, rest) = text.split_once([' ', '\t']).unwrap_or((text, ""));
        let mut stretches = self.advance(line, offset.trim_end_matches(':'))?;
        // The text is set off by a mark, or by a wider space than any among the bytes.
        let gap = if offset.ends_with(':') { "  " } else { "   " };
        let rest =
            rest.trim_start().split(['|', '>', '#']).next().and_then(|rest| rest.split(gap).next());
        self.last.clear();
        for word in rest.unwrap_or_default().split_whitespace() {
            // Without a colon, a longer group is a 16-bit word with its low byte first.
            let (bytes, base) = match word.len() {
                _ if offset.ends_with(':') => (hex_bytes(word), Some(16)),
                2 => (hex_bytes(word), Some(if offset.len() == 7 { 8 } else { 16 })),
                4 => {
                    (u16::from_str_radix(word, 16).ok().map(|word| word.to_le_bytes().into()), None)
                }
                6 => (
                    u16::from_str_radix(word, 8).ok().map(|word| word.to_le_bytes().into()),
                    Some(8),
                ),
                _ => (None, None),
            };
            let unknown = || {
                line.refuse(format!(
                    "`{}` is no group of bytes of a dump; `od -t x1` writes those",
                    excerpt(word)
                ))
            };
            self.last.extend(bytes.ok_or_else(unknown)?);
            (self.likely, self.waiting) = (base, word.len() > 2 && !offset.ends_with(':'));
        }
        stretches.extend((!self.waiting).then(|| (self.last.clone(), 1)));
        Ok(stretches)
    }

    /// Moves on to the line at this offset, and returns the bytes that had to wait for it.
    fn advance(&mut self, line: &Line, offset: &str) -> Result<Vec<Stretch>> {
        let (size, read) = (self.last.len() as u64, |base| u64::from_str_radix(offset, base).ok());
        let fits = |step: &u64| match self.repeating {
            true => {
                size > 0
                    && *step >= size
                    && step.is_multiple_of(size)
                    && *step <= MAX_REPEATED_BYTES
            }
            false => *step == size || (self.waiting && *step + 1 == size),
        };
        let step = |&(base, before): &(u32, u64)| {
            Some((base, read(base)?.checked_sub(before).filter(fits)?))
        };
        let mut steps = Vec::from_iter(self.bases.iter().filter_map(step));
        if self.bases.is_empty() {
            steps.extend(
                [16, 8, 10].into_iter().filter(|&base| read(base).is_some()).map(|base| (base, 0)),
            );
        }
        if steps.iter().any(|step| step.1 != steps[0].1) {
            steps.retain(|step| Some(step.0) == self.likely);
        }
        let &(_, step) = steps.first().ok_or_else(|| {
            let remedy = if self.repeating { "; dump with -v, which writes no `*`" } else { "" };
            line.refuse(format!(
                "the offset `{}` does not follow from the lines before it{remedy}",
                excerpt(offset)
            ))
        })?;
        self.bases = steps.iter().filter_map(|&(base, _)| Some((base, read(base)?))).collect();
        let waited = std::mem::take(&mut self.waiting)
            .then(|| (self.last[..size.min(step) as usize].to_vec(), 1));
        let repeated = std::mem::take(&mut self.repeating)
            .then(|| (self.last.clone(), step / size.max(1) - 1));
        Ok(waited.into_iter().chain(repeated).collect())
    }

    /// The bytes that still wait when the input ends.
    pub fn finish(&mut self) -> Option<Vec<Stretch>> {
        let waited = std::mem::take(&mut self.waiting).then(|| (self.last.clone(), 1));
        (!self.repeating).then(|| Vec::from_iter(waited))
    }
}
