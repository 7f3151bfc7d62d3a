//! Reads text frames one at a time, in the format that is named or in the one that fits.

use std::collections::VecDeque;
use std::io::Read;

use super::advice::{doubt, is_title, names_columns};
use super::bits::Bits;
use super::format::Format;
use super::frame::Frame;
use super::lines::{CHUNK_BYTES, Line, Lines, unreadable};
use super::packed::Packed;
use super::parser::Parser;
use super::shape::Shape;
use super::symbols::Symbols;
use super::words::{Scanner, words};
use crate::error::{Error, Result, excerpt};
use crate::input::text;

/// The most lines of text before the first frame.
const MAX_TITLES: usize = 16;

pub(super) fn parser(format: Format, shape: &Shape) -> Box<dyn Parser> {
    match format {
        Format::Hex | Format::Decimal | Format::Memh => {
            Box::new(Symbols::new(format, shape.clone()))
        }
        Format::Bits => Box::new(Bits::new(shape.clone())),
        Format::Packed => Box::new(Packed::new(shape.clone())),
    }
}

/// One format, tried on the start of an input.
struct Attempt {
    format: Format,
    parser: Box<dyn Parser>,
    has_frame: bool,
}

impl Attempt {
    fn new(format: Format, shape: &Shape) -> Self {
        Self { format, parser: parser(format, shape), has_frame: false }
    }

    /// Whether it reads this line too, or the end of the input.
    fn survives(&mut self, line: Option<&Line>) -> bool {
        let read = match line {
            Some(line) => self.parser.feed(line),
            None => self.parser.finish(),
        };
        // A `*` in a dump may stand for more frames than are worth making.
        self.has_frame |= std::iter::from_fn(|| self.parser.take()).take(1024).count() > 0;
        read.is_ok() && !(self.format == Format::Memh && self.parser.is_stretched())
    }

    fn reads(format: Format, shape: &Shape, line: &Line) -> bool {
        let mut attempt = Self::new(format, shape);
        attempt.survives(Some(line))
            && attempt.survives(None)
            && attempt.has_frame
            && !attempt.parser.is_stretched()
    }
}

/// The frames of a text, in memory bounded by its longest line.
pub struct TextFrames<R> {
    lines: Lines<R>,
    shape: Shape,
    format: Format,
    parser: Box<dyn Parser>,
    /// The lines that were read to find the format.
    window: VecDeque<Line>,
    notes: Vec<String>,
    /// What ends the frames that are ready, once that is known.
    end: Option<Result<()>>,
}

/// Reads as much of `source` as it takes to find its first frame, and its format if none is named.
pub fn text_frames<R: Read>(
    source: R,
    shape: Shape,
    format: Option<Format>,
) -> Result<TextFrames<impl Read + use<R>>> {
    let mut frames = TextFrames {
        lines: Lines::new(text::decoded(source).map_err(unreadable)?, shape.longest()),
        parser: parser(Format::Hex, &shape),
        shape,
        format: Format::Hex,
        window: VecDeque::new(),
        notes: Vec::new(),
        end: None,
    };
    let heading = frames.skip_titles(format)?;
    frames.format = format.map_or_else(|| frames.detect(), Ok)?;
    frames.parser = parser(frames.format, &frames.shape);
    if let Some(heading) = heading {
        if frames.format == Format::Hex {
            frames.window.push_front(heading)
        } else {
            frames.pass_over(&heading)
        }
    }
    if format.is_none() && frames.format == Format::Hex {
        frames.notes.extend(doubt(frames.window.make_contiguous()));
    }
    Ok(frames)
}

impl<R: Read> TextFrames<R> {
    /// The format that is read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What the user should be told of how the input is read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn pass_over(&mut self, line: &Line) {
        if self.notes.is_empty() {
            self.notes.push(format!(
                "note: {} is no frame, and is skipped: {}",
                line.place(),
                excerpt(&line.text)
            ));
        }
    }

    /// Reads up to the first line of a frame. Returns a heading that is a frame too, if it is hex.
    fn skip_titles(&mut self, format: Option<Format>) -> Result<Option<Line>> {
        let mut titles = Vec::new();
        while let Some(line) = self.lines.read()? {
            let names = names_columns(&line);
            if names && Attempt::reads(format.unwrap_or(Format::Hex), &self.shape, &line) {
                // The lines after it decide the format, if they are there yet.
                if format.is_none() && self.lines.has_more() {
                    return Ok(Some(line));
                }
            } else if (names || is_title(&line)) && titles.len() < MAX_TITLES {
                self.pass_over(&line);
                titles.push(line);
                continue;
            }
            let (mut scanner, mut empty) = (Scanner::default(), words(&line).is_empty());
            empty &= scanner.scan(&line, |_| Ok(())).is_ok() && !scanner.is_open();
            // A comment that has no end on its line must reach the parser.
            if !empty || line.text.matches("/*").count() > line.text.matches("*/").count() {
                self.window.push_back(line);
                return Ok(None);
            }
        }
        self.notes.clear();
        self.window.extend(titles);
        Ok(None)
    }

    /// Hex if that reads all that has arrived, or else the one format that does.
    fn detect(&mut self) -> Result<Format> {
        let mut attempts = Vec::from(Format::ALL.map(|format| Attempt::new(format, &self.shape)));
        let (mut index, mut size) = (0, 0);
        while !attempts.is_empty() {
            if index == self.window.len() {
                let rested =
                    attempts.iter().any(|it| it.has_frame && it.parser.is_between_frames());
                let enough = size > CHUNK_BYTES / 2 && attempts.iter().any(|it| it.has_frame);
                if (rested && !self.lines.has_more()) || enough || size > self.lines.limit {
                    break;
                }
                self.window.extend(self.lines.read()?);
            }
            let line = self.window.get(index);
            attempts.retain_mut(|attempt| attempt.survives(line));
            let Some(line) = line else { break };
            (index, size) = (index + 1, size + line.text.len() + 8);
        }
        attempts.retain(|attempt| attempt.has_frame);
        let rank = |it: &Attempt| {
            (it.format != Format::Hex, it.parser.is_stretched(), !it.parser.is_between_frames())
        };
        let best = attempts.iter().map(rank).min();
        match Vec::from_iter(
            attempts.iter().filter(|it| Some(rank(it)) == best).map(|it| it.format),
        )[..]
        {
            [] => Ok(Format::Hex),
            [only] => Ok(only),
            [one, other, ..] => Err(Error::Input(format!(
                "the input is not hex symbols, and fits both --format {one} and --format {other}; name one"
            ))),
        }
    }

    fn advance(&mut self) -> Option<Result<()>> {
        let line = match self
            .window
            .pop_front()
            .map_or_else(|| self.lines.read(), |line| Ok(Some(line)))
        {
            Ok(Some(line)) => line,
            Ok(None) => return Some(self.parser.finish()),
            Err(cause) => return Some(Err(cause)),
        };
        let cause = self.parser.feed(&line).err()?;
        let fitting = Format::ALL
            .into_iter()
            .filter(|&it| it != self.format && Attempt::reads(it, &self.shape, &line));
        let remedies =
            fitting.map(|format| format!("; --format {format} would fit {}", line.place()));
        Some(Err(Error::Input(format!("{cause}{}", String::from_iter(remedies)))))
    }
}

impl<R: Read> Iterator for TextFrames<R> {
    type Item = Result<Frame>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(frame) = self.parser.take() {
                return Some(Ok(frame));
            }
            match &mut self.end {
                Some(end) => return std::mem::replace(end, Ok(())).err().map(Err),
                None => self.end = self.advance(),
            }
        }
    }
}
