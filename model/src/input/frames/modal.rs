//! Frames of several codes in one input.

use std::io::{BufReader, Read};

use super::format::Format;
use super::frame::Frame;
use super::lines::{Line, Lines, unreadable};
use super::reader::parser;
use super::shape::Shape;
use super::words::words;
use crate::error::{Error, Result, excerpt};
use crate::input::text;

/// How frames with modes are read.
pub struct ModalFrames {
    shapes: Vec<Shape>,
    sequence: Vec<usize>,
}

impl ModalFrames {
    /// There is a shape for each mode. Frames that name no mode take those of `sequence`, again and again.
    pub fn new(shapes: Vec<Shape>, sequence: &[usize]) -> Result<Self> {
        let this =
            Self { shapes, sequence: if sequence.is_empty() { vec![0] } else { sequence.into() } };
        match sequence.iter().find(|&&mode| mode >= this.shapes.len()) {
            Some(mode) => {
                Err(Error::Input(format!("--sequence: {}", this.no_such(&mode.to_string()))))
            }
            None => Ok(this),
        }
    }

    fn no_such(&self, mode: &str) -> String {
        format!("there is no mode `{}`, only 0 to {}", excerpt(mode), self.shapes.len() - 1)
    }

    /// Raw bytes.
    pub fn binary(self, source: impl Read) -> impl Iterator<Item = Result<Frame>> {
        let mut source = BufReader::with_capacity(1 << 16, source);
        (0..).map_while(move |index: usize| {
            let (mode, place) =
                (self.sequence[index % self.sequence.len()], format!("frame {}", index + 1));
            let (shape, mut bytes) = (&self.shapes[mode], Vec::new());
            match source.by_ref().take(shape.bytes() as u64).read_to_end(&mut bytes) {
                Err(cause) => Some(Err(unreadable(cause))),
                Ok(0) => None,
                Ok(got) if got < shape.bytes() => Some(Err(shape.misfit_bytes(&place, got))),
                Ok(_) => Some(shape.unpack(&bytes, place).map(|frame| Frame { mode, ..frame })),
            }
        })
    }

    /// A frame a line, which may start with its mode as `@2`.
    pub fn text<R: Read>(
        self,
        source: R,
        format: Format,
    ) -> Result<impl Iterator<Item = Result<Frame>> + use<R>> {
        if format == Format::Memh {
            return Err(Error::Input(
                "--format memh has no place for a mode; take a format with a frame a line".into(),
            ));
        }
        let longest = self.shapes.iter().map(Shape::longest).max().unwrap_or(0);
        let (mut lines, mut index) =
            (Lines::new(text::decoded(source).map_err(unreadable)?, longest), 0);
        let lines = std::iter::from_fn(move || lines.read().transpose());
        Ok(lines.filter(|line| !line.as_ref().is_ok_and(|line| words(line).is_empty())).map(
            move |line| {
                index += 1;
                self.frame(line?, format, self.sequence[(index - 1) % self.sequence.len()])
            },
        ))
    }

    fn frame(&self, mut line: Line, format: Format, mut mode: usize) -> Result<Frame> {
        if let Some(marked) = line.text.trim_start().strip_prefix('@') {
            let (number, rest) = marked.split_once([' ', '\t', ',', ':']).unwrap_or((marked, ""));
            let known = number.parse().ok().filter(|&mode| mode < self.shapes.len());
            mode = known.ok_or_else(|| line.refuse(self.no_such(number)))?;
            line.text = rest.into();
        }
        let (mut parser, within) = (parser(format, &self.shapes[mode]), |cause| {
            Error::Input(format!("{cause} (mode {mode})"))
        });
        parser.feed(&line).and_then(|()| parser.finish()).map_err(within)?;
        match (parser.take(), parser.take()) {
            (Some(frame), None) => Ok(Frame { mode, place: line.place(), ..frame }),
            _ => Err(line.refuse(format!("expected one frame of mode {mode}"))),
        }
    }
}
