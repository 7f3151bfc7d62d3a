//! Frames as their bytes in hex.

use std::collections::VecDeque;

use super::dump::{Dump, Stretch, hex_bytes, starts_dump};
use super::frame::Frame;
use super::lines::Line;
use super::literal::{Literal, without_suffix};
use super::parser::Parser;
use super::shapes::Shapes;
use super::words::{Scanner, Token, unprefixed};
use crate::error::{Result, excerpt};

/// The bytes a line at which tools wrap a stream. At any other width, a line that runs on into the
/// next frame is more likely a frame of the wrong length.
const WRAPS: [usize; 10] = [8, 12, 16, 20, 24, 30, 32, 38, 40, 64];

pub(super) struct Packed {
    shapes: Shapes,
    scanner: Scanner,
    dump: Option<Dump>,
    /// The bytes of this row, and those of the first.
    row: Vec<u8>,
    width: Option<usize>,
    wrapped: bool,
    /// The bytes that wait to be cut into frames, each with its line; and their number.
    stream: VecDeque<(Stretch, usize)>,
    waiting: u64,
    /// The bytes of the first stretch that are taken.
    taken: usize,
    ready: VecDeque<Frame>,
    stretched: bool,
}

impl Packed {
    pub fn new(shapes: Shapes) -> Self {
        let (scanner, row, stream, ready) = Default::default();
        Self {
            shapes,
            scanner,
            dump: None,
            row,
            width: None,
            wrapped: true,
            stream,
            waiting: 0,
            taken: 0,
            ready,
            stretched: false,
        }
    }

    fn extend(&mut self, stretches: Vec<Stretch>, line: usize) {
        for stretch in
            stretches.into_iter().filter(|(bytes, times)| !bytes.is_empty() && *times > 0)
        {
            self.waiting += stretch.0.len() as u64 * stretch.1;
            self.stream.push_back((stretch, line));
        }
    }

    /// The bytes of a frame that is not yet whole.
    fn begun(&self) -> usize {
        self.shapes.after(self.waiting).0
    }

    fn end_row(&mut self, line: &Line, listed: bool) -> Result<()> {
        let (row, (begun, shape)) =
            (std::mem::take(&mut self.row), self.shapes.after(self.waiting));
        if row.is_empty() {
            return Ok(());
        }
        if !shape.bytes_tell_length() {
            return Err(line.refuse(
                "with --variable-length the bytes must tell a frame's length, so symbols below 8 bits must fill the \
                 message's bytes exactly; `shorten` can see to that, and --format bits takes any length",
            ));
        }
        let (size, whole) = (shape.bytes(), shape.unpack(&row, line.place()));
        if shape.period().is_none() || (self.waiting == 0 && whole.is_ok()) {
            self.ready.push_back(self.shapes.advance(whole?));
            return Ok(());
        }
        let width = *self.width.get_or_insert(row.len());
        let crosses = begun + row.len() > size;
        let aligned = begun == 0 && self.shapes.after(self.waiting + row.len() as u64).0 == 0;
        if crosses
            && !(aligned
                || listed
                || (self.wrapped && WRAPS.contains(&width) && row.len() <= width))
        {
            return Err(match self.stream.back().filter(|_| begun > 0) {
                Some(before) => shape.misfit_bytes(&format!("line {}", before.1), begun),
                None => shape.misfit_bytes(&line.place(), row.len()),
            });
        }
        self.wrapped &= row.len() == width;
        self.stretched |= crosses || row.len() == 1;
        self.extend(vec![(row, 1)], line.number);
        Ok(())
    }

    fn push(&mut self, line: &Line, word: &str) -> Result<()> {
        let bytes = match unprefixed(word, b'x').map(without_suffix) {
            Some(digit) if digit.len() == 1 => hex_bytes(&format!("0{digit}")),
            digits => {
                hex_bytes(&digits.unwrap_or(word).replace([':', '-', '_'], "").replace("\\x", ""))
            }
        };
        let unknown =
            || line.refuse(format!("`{}` is not bytes of two hex digits each", excerpt(word)));
        self.row.extend(bytes.or_else(|| Literal::read(word)?.bytes()).ok_or_else(unknown)?);
        Ok(())
    }
}

impl Parser for Packed {
    fn feed(&mut self, line: &Line) -> Result<()> {
        if self.dump.is_none() && self.width.is_none() && starts_dump(line) {
            if self.shapes.next().period().is_none() {
                return Err(line.refuse("a dump does not show where its frames end, so they must have one length that is known"));
            }
            self.dump = Some(Dump::new());
        }
        if let Some(dump) = &mut self.dump {
            let stretches = dump.feed(line)?;
            self.extend(stretches, line.number);
            return Ok(());
        }
        let (mut scanner, mut in_list) = (self.scanner.clone(), self.scanner.is_open());
        scanner.scan(line, |token| match token {
            Token::Word { text, listed } => {
                in_list = listed;
                self.push(line, text)
            }
            Token::At(mode) => {
                self.shapes.name(line, mode, self.waiting > 0 || !self.row.is_empty())
            }
            Token::RowEnd => self.end_row(line, in_list),
        })?;
        self.scanner = scanner;
        // An array may hold any number of frames.
        if self.row.len() > self.shapes.next().bytes() { self.end_row(line, true) } else { Ok(()) }
    }

    fn finish(&mut self) -> Result<()> {
        let last = self.stream.back().map_or(0, |stretch| stretch.1);
        if let Some(dump) = &mut self.dump {
            let stretches = dump.finish(last + 1)?;
            self.extend(stretches, last + 1);
        }
        match self.begun() + self.row.len() {
            0 => Ok(()),
            begun => Err(self.shapes.after(self.waiting).1.misfit_bytes("the last frame", begun)),
        }
    }

    fn take(&mut self) -> Option<Frame> {
        let size = self.shapes.next().bytes();
        if !self.ready.is_empty() || self.waiting < size as u64 {
            return self.ready.pop_front();
        }
        let (mut frame, place) =
            (Vec::with_capacity(size), format!("line {}", self.stream.front()?.1));
        while frame.len() < size {
            let ((bytes, times), _) = self.stream.front_mut()?;
            let count = (bytes.len() - self.taken).min(size - frame.len());
            frame.extend_from_slice(&bytes[self.taken..][..count]);
            self.taken = (self.taken + count) % bytes.len();
            *times -= u64::from(self.taken == 0);
            if *times == 0 {
                self.stream.pop_front();
            }
        }
        self.waiting -= size as u64;
        let frame = self
            .shapes
            .next()
            .unpack(&frame, place)
            .expect("it has the bytes of the longest frame");
        Some(self.shapes.advance(frame))
    }

    fn shapes(&self) -> &Shapes {
        &self.shapes
    }

    fn is_between_frames(&self) -> bool {
        self.begun() == 0
            && self.row.is_empty()
            && !self.dump.as_ref().is_some_and(Dump::is_waiting)
    }

    fn is_stretched(&self) -> bool {
        self.stretched
    }
}
