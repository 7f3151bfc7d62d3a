//! The output of `xxd`, `hexdump` and `od`.
//!
//! A dump states neither the base of its offsets, which says how much a `*` stands for, nor the
//! order of the bytes in a group. Rows wait until later ones have settled what they need.

mod look;
mod row;

use std::collections::VecDeque;

pub(super) use self::look::{ambiguous_groups, starts_dump};
pub(super) use self::row::hex_bytes;
use self::row::{Endian, Row};
use super::lines::Line;
use crate::error::{Error, Result, excerpt};

/// The most bytes that a `*` may stand for.
const MAX_REPEATED_BYTES: u64 = 1 << 36;
/// The most rows that may wait.
const MAX_WAITING: usize = 1 << 16;

/// Some bytes, so many times over.
pub(super) type Stretch = (Vec<u8>, u64);

/// A row, and for each base how many bytes it gives, with its repetitions.
struct Waiting {
    row: Row,
    line: usize,
    lengths: Vec<(u32, u64)>,
}

pub(super) struct Dump {
    /// The bases that all offsets so far can be in.
    bases: Vec<u32>,
    /// The order that a row has shown, or that bytes have been given out in.
    order: Option<Endian>,
    last: Option<Row>,
    repeating: bool,
    waiting: VecDeque<Waiting>,
}

impl Dump {
    pub fn new() -> Self {
        Self {
            bases: vec![16, 8, 10],
            order: None,
            last: None,
            repeating: false,
            waiting: VecDeque::new(),
        }
    }

    /// Whether it holds bytes back.
    pub fn is_waiting(&self) -> bool {
        !self.waiting.is_empty() || self.last.as_ref().is_some_and(|row| row.padding() > 0)
    }

    pub fn feed(&mut self, line: &Line) -> Result<Vec<Stretch>> {
        let text = line.text.trim_matches([' ', '\t', '\x1a']);
        if text.is_empty() || text.starts_with('#') || text == "*" {
            self.repeating |= text == "*";
            return Ok(Vec::new());
        }
        let row = Row::read(line, text)?;
        if row.shown.is_some_and(|shown| *self.order.get_or_insert(shown) != shown) {
            return Err(line.refuse("its text shows another order of bytes than the lines before it were read in; dump single bytes, with `xxd -g 1`"));
        }
        if let Some(last) = self.last.take() {
            self.close(line, last, &row.offset)?;
        }
        if row.padding() == 0 {
            self.hold(row.clone(), line.number, row.size());
        }
        self.last = Some(row);
        self.release(self.waiting.len() > MAX_WAITING)
    }

    fn hold(&mut self, row: Row, line: usize, length: u64) {
        let lengths = self.bases.iter().map(|&base| (base, length)).collect();
        self.waiting.push_back(Waiting { row, line, lengths });
    }

    /// Learns from the next `offset` what the `last` row had left open.
    fn close(&mut self, line: &Line, last: Row, offset: &str) -> Result<()> {
        let (size, repeating) = (last.size(), std::mem::take(&mut self.repeating));
        let zeros =
            last.bytes(Endian::Little).iter().rev().take_while(|&&byte| byte == 0).count() as u64;
        let fits = |step: &u64| match repeating {
            true => {
                size > 0 && (size..=MAX_REPEATED_BYTES).contains(step) && step.is_multiple_of(size)
            }
            false => (size - last.padding().min(zeros)..=size).contains(step),
        };
        let given = if last.padding() == 0 { size } else { 0 };
        let length = |&base: &u32| {
            let [from, to] =
                [&last.offset, offset].map(|digits| u64::from_str_radix(digits, base).ok());
            Some((base, to?.checked_sub(from?).filter(fits)? - given))
        };
        let lengths = Vec::from_iter(self.bases.iter().filter_map(length));
        if lengths.is_empty() {
            let remedy = if repeating { "; dump with -v, which writes no `*`" } else { "" };
            return Err(line.refuse(format!(
                "the offset `{}` does not follow from the lines before it{remedy}",
                excerpt(offset)
            )));
        }
        self.bases = lengths.iter().map(|length| length.0).collect();
        self.waiting.push_back(Waiting { row: last, line: line.number, lengths });
        Ok(())
    }

    /// The bytes of the rows that are no longer in doubt. At the `end`, none may be.
    fn release(&mut self, end: bool) -> Result<Vec<Stretch>> {
        let mut stretches = Vec::new();
        while let Some(front) = self.waiting.front() {
            let mut order = self.order;
            let settled =
                self.length(front).and_then(|length| Ok((length, bytes(&front.row, &mut order)?)));
            let (length, bytes) = match settled {
                Ok(settled) => settled,
                Err(_) if !end => break,
                Err(doubt) => {
                    return Err(Error::Input(format!(
                        "line {}: this dump is ambiguous: {doubt}",
                        front.line
                    )));
                }
            };
            let size = front.row.size().max(1);
            stretches.push((bytes.clone(), length / size));
            stretches.push((bytes[..(length % size) as usize].to_vec(), 1));
            self.order = order;
            self.waiting.pop_front();
        }
        Ok(stretches)
    }

    fn length(&self, Waiting { row, lengths, .. }: &Waiting) -> std::result::Result<u64, String> {
        // The bases in which some tool writes a row like this one.
        let usual = |base: u32| match row.offset.len() {
            _ if row.colon => base != 8,
            7 => base != 16 || row.width() > 1,
            _ => base == 16,
        };
        let mut open = Vec::from_iter(lengths.iter().filter(|it| self.bases.contains(&it.0)));
        if open.iter().any(|it| usual(it.0)) {
            open.retain(|it| usual(it.0));
        }
        match open.iter().find(|it| it.1 != open[0].1) {
            None => Ok(open[0].1),
            Some(other) => Err(format!(
                "its offsets may be in base {} or {}, and the number of its bytes depends on that; dump with -v, \
                 which writes no `*`, or with `od -A x -t x1`",
                open[0].0, other.0
            )),
        }
    }

    /// The bytes that still wait when the input ends.
    pub fn finish(&mut self, line: usize) -> Result<Vec<Stretch>> {
        if self.repeating {
            return Err(Error::Input(
                "the dump ends with a `*`, and no offset says how much that stands for".into(),
            ));
        }
        if let Some(last) = self.last.take().filter(|row| row.padding() > 0) {
            self.hold(last.clone(), line, last.size());
        }
        self.release(true)
    }
}

/// The bytes of a row, which may settle the `order` of all.
fn bytes(row: &Row, order: &mut Option<Endian>) -> std::result::Result<Vec<u8>, String> {
    let as_written = row.bytes(Endian::Big);
    if as_written == row.bytes(Endian::Little) {
        return Ok(as_written);
    }
    let usual =
        if row.colon { (row.width() == 2).then_some(Endian::Big) } else { Some(Endian::Little) };
    *order = order.or(usual);
    order.map(|order| row.bytes(order)).ok_or_else(|| {
        "`xxd -e` reverses each group of bytes and `xxd -g` does not, and no text shows which this is; dump with plain `xxd`".into()
    })
}
