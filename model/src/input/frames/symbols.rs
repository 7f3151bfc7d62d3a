//! The formats with a word a symbol: hex, decimal and `$readmemh`.

use std::collections::VecDeque;

use super::format::Format;
use super::frame::Frame;
use super::lines::Line;
use super::literal::{Literal, without_suffix};
use super::parser::Parser;
use super::shapes::Shapes;
use super::words::{Scanner, Token, unprefixed};
use crate::Symbol;
use crate::error::{Error, Result, excerpt};

pub(super) struct Symbols {
    format: Format,
    shapes: Shapes,
    scanner: Scanner,
    pending: Frame,
    ready: VecDeque<Frame>,
    /// The symbols of this row, and of all the input.
    row: usize,
    address: usize,
    stretched: bool,
}

/// MATLAB and NumPy write whole numbers as floating ones: `20.`, or `2.0000000e+01`.
fn whole_number(word: &str) -> Option<Symbol> {
    let value: f64 = word.parse().ok()?;
    let symbol = value as Symbol;
    (f64::from(symbol) == value && word.starts_with(|c: char| c.is_ascii_digit())).then_some(symbol)
}

impl Symbols {
    pub fn new(format: Format, shapes: Shapes) -> Self {
        let (scanner, pending, ready) = Default::default();
        Self { format, shapes, scanner, pending, ready, row: 0, address: 0, stretched: false }
    }

    fn value(&self, word: &str) -> Option<Symbol> {
        let fits = |&value: &Symbol| usize::from(value) < self.shapes.next().q && word.len() <= 64;
        let (digits, radix) = match (unprefixed(word, b'x'), self.format) {
            (Some(digits), _) => (without_suffix(digits), 16),
            // Without a point or a sign, as in `1e2`, it is more likely hex.
            (None, Format::Decimal) if word.contains(['.', '+']) => {
                return whole_number(word).filter(fits);
            }
            (None, Format::Decimal) => (without_suffix(word), 10),
            (None, _) => (word, 16),
        };
        let shift_in = |value: Symbol, digit: u8| {
            value
                .checked_mul(radix)?
                .checked_add(char::from(digit).to_digit(radix.into())? as Symbol)
        };
        let mut digits =
            digits.bytes().filter(|&digit| digit != b'_' || self.format != Format::Memh);
        digits.try_fold(0, shift_in).or_else(|| Literal::read(word)?.symbol()).filter(fits)
    }

    /// What follows an `@`: for `$readmemh` an address, and otherwise a mode.
    fn at(&mut self, line: &Line, number: &str) -> Result<()> {
        match self.format {
            Format::Memh if usize::from_str_radix(number, 16) == Ok(self.address) => Ok(()),
            Format::Memh => Err(line.refuse(format!(
                "`@{}` leaves a gap or goes back; @{:x} is next",
                excerpt(number),
                self.address
            ))),
            _ => self.shapes.name(line, number, !self.pending.symbols.is_empty()),
        }
    }

    fn push(&mut self, line: &Line, word: &str, listed: bool) -> Result<()> {
        if let Some(address) = word.strip_prefix('@').filter(|_| self.format == Format::Memh) {
            return self.at(line, address);
        }
        if self.pending.symbols.is_empty() {
            self.pending.place = line.place();
        }
        let digits = word.strip_prefix('?').unwrap_or(word);
        if digits.len() < word.len() {
            self.pending.erasures.push(self.pending.symbols.len());
        }
        let value = self.value(digits).ok_or_else(|| self.not_a_symbol(line, word))?;
        self.pending.symbols.push(value);
        (self.row, self.address) = (self.row + 1, self.address + 1);
        let streams = listed || self.format == Format::Memh;
        match self.pending.symbols.len() {
            length if streams && Some(length) == self.shapes.next().period() => self.end_frame(),
            length if streams && length > self.shapes.next().longest() => self.end_frame(),
            _ => Ok(()),
        }
    }

    fn end_frame(&mut self) -> Result<()> {
        if !self.pending.symbols.is_empty() {
            let frame = self.shapes.next().accept(std::mem::take(&mut self.pending))?;
            self.ready.push_back(self.shapes.advance(frame));
        }
        Ok(())
    }

    fn not_a_symbol(&self, line: &Line, word: &str) -> Error {
        let (q, index, word) =
            (self.shapes.next().q, self.pending.symbols.len() + 1, excerpt(word));
        let range = match self.format {
            Format::Decimal => format!("0 to {}", q - 1),
            _ => format!("hex from 0 to {:x}", q - 1),
        };
        Error::Input(format!(
            "{}, symbol {index}: `{word}` is not a symbol of GF({q}); write {range}, with space between symbols, or \
             pass --format or --binary",
            line.place()
        ))
    }
}

impl Parser for Symbols {
    fn feed(&mut self, line: &Line) -> Result<()> {
        let mut scanner = self.scanner.clone();
        // A column has one symbol a row, and so its rows end no frame.
        let column = line.text.contains(';') && (scanner.is_open() || line.text.contains('['));
        scanner.scan(line, |token| match token {
            Token::Word { text, listed } => self.push(line, text, listed),
            Token::At(number) => self.at(line, number),
            Token::RowEnd => match (std::mem::take(&mut self.row), self.format) {
                (0, Format::Memh)
                    if self.shapes.next().period().is_none() && line.text.trim().is_empty() =>
                {
                    self.end_frame()
                }
                (row, Format::Memh) => {
                    self.stretched |= row > 1;
                    Ok(())
                }
                (1, _) if column => Ok(()),
                _ => self.end_frame(),
            },
        })?;
        self.scanner = scanner;
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        self.end_frame()
    }

    fn take(&mut self) -> Option<Frame> {
        self.ready.pop_front()
    }

    fn shapes(&self) -> &Shapes {
        &self.shapes
    }

    fn is_between_frames(&self) -> bool {
        self.pending.symbols.is_empty()
    }

    fn is_stretched(&self) -> bool {
        self.stretched
    }
}
