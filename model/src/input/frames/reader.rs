//! Reads text frames one at a time, in the format that is named or in the one that fits.

use std::collections::VecDeque;
use std::io::Read;

use super::advice::{doubt, is_time_of_day, is_title, names_columns, numbers_columns};
use super::bits::Bits;
use super::ccsds::marker_remedy;
use super::dump::{ambiguous_groups, starts_dump};
use super::format::Format;
use super::frame::Frame;
use super::lines::{CHUNK_BYTES, Line, Lines, unreadable};
use super::packed::Packed;
use super::parser::Parser;
use super::shapes::Shapes;
use super::symbols::Symbols;
use super::words::is_blank;
use crate::error::{Error, Result, excerpt};
use crate::input::text;

/// The most lines of text before the first frame.
const MAX_TITLES: usize = 16;

fn parser(format: Format, shapes: &Shapes) -> Box<dyn Parser> {
    match format {
        Format::Hex | Format::Decimal | Format::Memh => {
            Box::new(Symbols::new(format, shapes.clone()))
        }
        Format::Bits => Box::new(Bits::new(shapes.clone())),
        Format::Packed => Box::new(Packed::new(shapes.clone())),
    }
}

/// One format, tried on the start of an input.
struct Attempt {
    format: Format,
    parser: Box<dyn Parser>,
    has_frame: bool,
}

impl Attempt {
    fn new(format: Format, shapes: &Shapes) -> Self {
        Self { format, parser: parser(format, shapes), has_frame: false }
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

    fn reads(format: Format, shapes: &Shapes, line: &Line) -> bool {
        let mut attempt = Self::new(format, shapes);
        attempt.survives(Some(line))
            && attempt.survives(None)
            && attempt.has_frame
            && !attempt.parser.is_stretched()
    }
}

/// The frames of a text, in memory bounded by its longest line.
pub struct TextFrames<R> {
    lines: Lines<R>,
    format: Format,
    parser: Box<dyn Parser>,
    /// The lines that were read to find the format.
    window: VecDeque<Line>,
    /// The lines before the first frame that were skipped. A file that was joined on repeats them.
    titles: Vec<Line>,
    notes: Vec<String>,
    /// What ends the frames that are ready, once that is known.
    end: Option<Result<()>>,
}

/// Reads as much of `source` as it takes to find its first frame, and its format if none is named.
pub fn text_frames<R: Read, S: Into<Shapes>>(
    source: R,
    shapes: S,
    format: Option<Format>,
) -> Result<TextFrames<impl Read + use<R, S>>> {
    let shapes = shapes.into();
    if format == Some(Format::Memh) && shapes.has_modes() {
        return Err(Error::Input(
            "--format memh has no place for a mode; take a format with a frame a line".into(),
        ));
    }
    let mut frames = TextFrames {
        lines: Lines::new(text::decoded(source).map_err(unreadable)?, shapes.longest()),
        parser: parser(Format::Hex, &shapes),
        format: Format::Hex,
        window: VecDeque::new(),
        titles: Vec::new(),
        notes: Vec::new(),
        end: None,
    };
    let heading = frames.skip_titles(format)?;
    frames.format = format.map_or_else(|| frames.detect(), Ok)?;
    frames.parser = parser(frames.format, &shapes);
    match heading {
        Some(heading) if frames.format == Format::Hex => frames.window.push_front(heading),
        heading => frames.titles.extend(heading),
    }
    frames.advise(format)?;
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

    /// The formats that the input may be in.
    fn formats(&self) -> impl Iterator<Item = Format> {
        Format::ALL
            .into_iter()
            .filter(|&it| it != Format::Memh || !self.parser.shapes().has_modes())
    }

    /// Notes what was skipped and what is in doubt, or refuses it. `named` is the user's format.
    fn advise(&mut self, named: Option<Format>) -> Result<()> {
        if let [first, others @ ..] = &self.titles[..] {
            let more = others
                .last()
                .map_or(String::new(), |last| format!(", as is all up to {}", last.place()));
            self.notes.push(format!(
                "note: {} is no frame, and is skipped{more}: {}",
                first.place(),
                excerpt(&first.text)
            ));
        }
        let Some(first) = self.window.front() else { return Ok(()) };
        let guessed = named.is_none() && self.format != Format::Hex;
        if let Some(reason) =
            ambiguous_groups(first).filter(|_| guessed || self.format == Format::Packed)
        {
            return Err(first.refuse(reason));
        }
        let followed = self.window.len() > 1 || self.lines.has_more();
        if numbers_columns(first) && followed && named != Some(Format::Hex) {
            self.notes.push(format!(
                "warning: {}: it counts from 0, as the heading of pandas does, and is read as a frame; if it is a heading, \
                 delete it or write the file with header=False",
                first.place()
            ));
        } else if named.is_none() && self.format == Format::Hex {
            self.notes.extend(doubt(self.window.make_contiguous()));
        }
        Ok(())
    }

    /// Reads up to the first line of a frame. Returns a heading that is a frame too, if it is hex.
    fn skip_titles(&mut self, named: Option<Format>) -> Result<Option<Line>> {
        while let Some(line) = self.lines.read()? {
            let reads = |format| Attempt::reads(format, self.parser.shapes(), &line);
            let is_frame = || named.map_or_else(|| self.formats().any(reads), reads);
            let skipped = match names_columns(&line) {
                true if !reads(named.unwrap_or(Format::Hex)) => true,
                // The lines after it decide the format, if they are there yet.
                true if named.is_none() && self.lines.has_more() => return Ok(Some(line)),
                true => false,
                false if numbers_columns(&line) || is_time_of_day(&line) => !is_frame(),
                false => is_title(&line),
            };
            if skipped && self.titles.len() < MAX_TITLES {
                self.titles.push(line);
            } else if !is_blank(&line) {
                self.window.push_back(line);
                return Ok(None);
            }
        }
        self.window.extend(self.titles.drain(..));
        Ok(None)
    }

    /// Hex if that reads all that has arrived, or else the one format that does.
    fn detect(&mut self) -> Result<Format> {
        let mut attempts =
            Vec::from_iter(self.formats().map(|format| Attempt::new(format, self.parser.shapes())));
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
            // Its own reader can best say what is wrong with it.
            [] if self
                .window
                .front()
                .is_some_and(|it| starts_dump(it) || ambiguous_groups(it).is_some()) =>
            {
                Ok(Format::Packed)
            }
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
        if self.titles.iter().any(|title| title.text == line.text) {
            return None;
        }
        let (before, cause) = (self.parser.shapes().clone(), self.parser.feed(&line).err()?);
        let shapes = self.parser.shapes();
        let mode = shapes.has_modes().then(|| format!(" (mode {})", shapes.mode()));
        let fitting =
            self.formats().filter(|&it| it != self.format && Attempt::reads(it, &before, &line));
        let remedies =
            fitting.map(|format| format!("; --format {format} would fit {}", line.place()));
        let added = String::from_iter(mode.into_iter().chain(remedies).chain(marker_remedy(&line)));
        Some(Err(Error::Input(format!("{cause}{added}"))))
    }
}

impl<R: Read> Iterator for TextFrames<R> {
    type Item = Result<Frame>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(frame) = self.parser.take() {
                return Some(self.parser.shapes().keeps_all(frame));
            }
            match &mut self.end {
                Some(end) => return std::mem::replace(end, Ok(())).err().map(Err),
                None => self.end = self.advance(),
            }
        }
    }
}
