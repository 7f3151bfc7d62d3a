//! The lines of a text, whatever ends them.

use std::io::{self, BufRead, BufReader, Read};

use crate::error::{Error, Result};

/// No line is longer, unless a frame needs it.
const MAX_LINE_BYTES: usize = 1 << 24;
/// The byte-order mark, in UTF-8.
const MARK: char = '\u{feff}';
/// What is asked of the source at a time.
pub(super) const CHUNK_BYTES: usize = 1 << 18;

pub(crate) fn unreadable(cause: io::Error) -> Error {
    Error::Input(format!("cannot read the frames: {cause}"))
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub number: usize,
    pub text: String,
}

impl Line {
    pub fn place(&self) -> String {
        format!("line {}", self.number)
    }

    pub fn refuse(&self, reason: impl std::fmt::Display) -> Error {
        Error::Input(format!("line {}: {reason}", self.number))
    }
}

pub(super) struct Lines<R> {
    source: BufReader<R>,
    pub limit: usize,
    number: usize,
    after_return: bool,
    /// The lines that a mark within the last one began, the next last.
    joined: Vec<String>,
}

impl<R: Read> Lines<R> {
    /// For frames of up to `longest` symbols.
    pub fn new(source: R, longest: usize) -> Self {
        let (source, limit) =
            (BufReader::with_capacity(CHUNK_BYTES, source), MAX_LINE_BYTES.max(20 * longest));
        Self { source, limit, number: 0, after_return: false, joined: Vec::new() }
    }

    /// Whether another line has begun to arrive.
    pub fn has_more(&self) -> bool {
        !self.joined.is_empty()
            || self.source.buffer().len()
                > usize::from(self.after_return && self.source.buffer().starts_with(b"\n"))
    }

    /// `None` after the last.
    pub fn read(&mut self) -> Result<Option<Line>> {
        if let Some(text) = self.joined.pop() {
            return Ok(Some(Line { number: self.number, text }));
        }
        let mut bytes = Vec::new();
        self.number += 1;
        loop {
            let buffer = self.source.fill_buf().map_err(unreadable)?;
            if buffer.is_empty() && bytes.is_empty() {
                return Ok(None);
            }
            if std::mem::take(&mut self.after_return) && buffer.starts_with(b"\n") {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            bytes.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let (used, ended) =
                (end.map_or(buffer.len(), |end| end + 1), end.is_some() || buffer.is_empty());
            self.source.consume(used);
            if bytes.len() > self.limit {
                return Err(Error::Input(format!(
                    "line {} is longer than the limit of {} bytes; raw bytes need --binary",
                    self.number, self.limit
                )));
            }
            if ended {
                let text = String::from_utf8(bytes)
                    .unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into());
                if text.is_ascii() {
                    return Ok(Some(Line { number: self.number, text }));
                }
                // Where files were joined, each mark begins a line, even if the one before had no end.
                let text = text.replace('\u{a0}', " ");
                self.joined.extend(text.trim_matches(MARK).rsplit(MARK).map(String::from));
                return self.read();
            }
        }
    }
}
