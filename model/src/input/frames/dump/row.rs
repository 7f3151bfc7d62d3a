//! One line of a dump: an offset, groups of bytes, and perhaps their text.

use super::super::lines::Line;
use crate::error::{Result, excerpt};

/// Which byte of a group comes first in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Endian {
    /// The leftmost, as `xxd` has it.
    Big,
    /// The rightmost, as `od`, `hexdump` and `xxd -e` have it.
    Little,
}

/// The bytes that some hex digits spell.
pub(in super::super) fn hex_bytes(digits: &str) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_bytes().as_chunks::<2>() else { return None };
    let digit = |digit: u8| char::from(digit).to_digit(16).map(|value| value as u8);
    pairs.iter().map(|&[high, low]| Some(digit(high)? << 4 | digit(low)?)).collect()
}

#[derive(Clone, Default)]
pub(super) struct Row {
    pub offset: String,
    /// Whether the offset ends with a colon, as those of `xxd` do.
    pub colon: bool,
    /// Each as it is written, from the left.
    pub groups: Vec<Vec<u8>>,
    /// The order of the bytes, if the text or the alignment shows it.
    pub shown: Option<Endian>,
}

/// The spaces that `text` starts with, the word after them, and the rest.
fn next_word(text: &str) -> (usize, &str, &str) {
    let trimmed = text.trim_start();
    let (word, rest) =
        trimmed.split_at(trimmed.find([' ', '\t', '|', '>', '#']).unwrap_or(trimmed.len()));
    (text.len() - trimmed.len(), word, rest)
}

impl Row {
    pub fn read(line: &Line, text: &str) -> Result<Self> {
        let (_, offset, mut rest) = next_word(text);
        let (colon, (lead, first, _)) = (offset.ends_with(':'), next_word(rest));
        let mut row =
            Self { offset: offset.trim_end_matches(':').into(), colon, ..Self::default() };
        let mut maybe_decimal = !colon;
        loop {
            let (gap, word, after) = next_word(rest);
            if word.is_empty() || !(row.groups.is_empty() || row.goes_on(rest, lead)) {
                break;
            }
            // `od` and `hexdump` write numbers of 16 bits or more; six digits are octal.
            let group = match word.len() {
                6 if !colon => {
                    u16::from_str_radix(word, 8).ok().map(|word| word.to_be_bytes().into())
                }
                2 | 4 | 8 | 16 if colon || word.len() == first.len() => hex_bytes(word),
                _ => hex_bytes(word).filter(|_| colon),
            };
            let refuse = || {
                line.refuse(format!(
                    "`{}` is no group of bytes of a dump; `od -t x1` writes those",
                    excerpt(word)
                ))
            };
            row.groups.push(group.ok_or_else(refuse)?);
            // Only `xxd -e` puts a group that is not full against its right end.
            if colon
                && gap >= 3
                && gap + word.len() == 1 + if row.groups.len() > 1 { first.len() } else { 8 }
            {
                row.shown = Some(Endian::Little);
            }
            maybe_decimal &= gap > 1
                && !word.starts_with('0')
                && word.bytes().all(|digit| digit.is_ascii_digit());
            rest = after;
        }
        // `hexdump -x` has four spaces before each four digits, which no decimal form has.
        if maybe_decimal && row.groups.len() > 1 && (lead, first.len()) != (4, 4) {
            return Err(line.refuse("this dump is ambiguous: its numbers may be decimal or hex; `od -t x1` writes one that is not"));
        }
        row.shown = row.shown.or(
            match [Endian::Big, Endian::Little].map(|order| row.has_text(rest, order)) {
                [true, false] => Some(Endian::Big),
                [false, true] => Some(Endian::Little),
                _ => None,
            },
        );
        Ok(row)
    }

    /// Whether `rest` starts with another group, and not with the text, which may look like one.
    fn goes_on(&self, rest: &str, lead: usize) -> bool {
        let ((gap, word, _), width) = (next_word(rest), 2 * self.groups[0].len());
        let halfway = gap == 2 && width == 2 && self.groups.len() == 8;
        let is_text =
            || [Endian::Big, Endian::Little].iter().any(|&order| self.has_text(rest, order));
        match self.colon {
            true if gap == 1 => true,
            true => {
                (halfway || gap + word.len() == width + 1)
                    && hex_bytes(word).is_some()
                    && !is_text()
            }
            false => gap <= lead.max(2),
        }
    }

    fn has_text(&self, rest: &str, order: Endian) -> bool {
        let shown =
            |byte: u8| if byte.is_ascii_graphic() || byte == b' ' { char::from(byte) } else { '.' };
        let (text, rest) =
            (String::from_iter(self.bytes(order).into_iter().map(shown)), rest.trim());
        let marked = rest.strip_prefix(['|', '>']).and_then(|rest| rest.strip_suffix(['|', '<']));
        !rest.is_empty() && (rest == text.trim() || marked == Some(&text))
    }

    pub fn bytes(&self, order: Endian) -> Vec<u8> {
        match order {
            Endian::Big => self.groups.concat(),
            Endian::Little => {
                self.groups.iter().flat_map(|group| group.iter().rev().copied()).collect()
            }
        }
    }

    pub fn size(&self) -> u64 {
        self.groups.iter().map(|group| group.len() as u64).sum()
    }

    /// The bytes of its widest group.
    pub fn width(&self) -> usize {
        self.groups.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The most bytes at its end that may be padding, which only the next offset tells.
    pub fn padding(&self) -> u64 {
        if self.colon { 0 } else { self.width().saturating_sub(1) as u64 }
    }
}
