//! Frames as strings of bits.

use std::collections::VecDeque;

use super::frame::Frame;
use super::lines::Line;
use super::literal::Literal;
use super::parser::Parser;
use super::shapes::Shapes;
use super::words::{Scanner, Token, unprefixed};
use crate::Symbol;
use crate::error::{Error, Result, excerpt};

pub(super) struct Bits {
    shapes: Shapes,
    scanner: Scanner,
    /// Each is `0`, `1`, or `?` for one that is erased.
    pending: Vec<u8>,
    place: String,
    ready: VecDeque<Frame>,
}

impl Bits {
    pub fn new(shapes: Shapes) -> Self {
        let (scanner, pending, place, ready) = Default::default();
        Self { shapes, scanner, pending, place, ready }
    }

    fn push(&mut self, line: &Line, word: &str) -> Result<()> {
        let spelt = Literal::read(word).and_then(|literal| literal.bits());
        let digits = spelt
            .as_deref()
            .or(unprefixed(word, b'b'))
            .unwrap_or(word)
            .bytes()
            .filter(|&digit| digit != b'_');
        if !digits.clone().all(|digit| b"01?".contains(&digit)) {
            return Err(
                line.refuse(format!("`{}` is not a string of the bits 0 and 1", excerpt(word)))
            );
        }
        if self.pending.is_empty() {
            self.place = line.place();
        }
        self.pending.extend(digits);
        // Within brackets a frame goes on from line to line, which must end somewhere.
        if self.pending.len() > self.shapes.next().longest() * self.shapes.next().symbol_bits()
            && self.place != line.place()
        {
            return self.end_frame();
        }
        Ok(())
    }

    fn end_frame(&mut self) -> Result<()> {
        let (bits, width) = (std::mem::take(&mut self.pending), self.shapes.next().symbol_bits());
        if bits.is_empty() {
            return Ok(());
        }
        if !bits.len().is_multiple_of(width) {
            return Err(Error::Input(format!(
                "{}: {} bits are no whole symbols of {width}",
                self.place,
                bits.len()
            )));
        }
        let value =
            |bits: &[u8]| bits.iter().fold(0, |value, &bit| value << 1 | Symbol::from(bit == b'1'));
        let erased = bits.chunks(width).enumerate().filter(|(_, bits)| bits.contains(&b'?'));
        let frame = self.shapes.next().accept(Frame {
            symbols: bits.chunks(width).map(value).collect(),
            erasures: erased.map(|(index, _)| index).collect(),
            place: std::mem::take(&mut self.place),
            ..Frame::default()
        })?;
        self.ready.push_back(self.shapes.advance(frame));
        Ok(())
    }
}

impl Parser for Bits {
    fn feed(&mut self, line: &Line) -> Result<()> {
        let mut scanner = self.scanner.clone();
        scanner.scan(line, |token| match token {
            Token::Word { text, .. } => self.push(line, text),
            Token::At(mode) => self.shapes.name(line, mode, !self.pending.is_empty()),
            Token::RowEnd => self.end_frame(),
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
        self.pending.is_empty()
    }
}
