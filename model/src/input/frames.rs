//! Frames in files: a line of hex symbols each, or raw bytes.

use std::io::{self, BufRead, BufReader, Read};

use super::text;
use crate::error::{Error, Result, excerpt};
use crate::{Code, Symbol};

/// One frame of a file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The symbols, first sent first.
    pub symbols: Vec<Symbol>,
    /// The indices of the symbols that were written with a leading `?`.
    pub erasures: Vec<usize>,
    /// Where it stands in the file, for messages: `line 3` or `frame 3`.
    pub place: String,
}

impl From<Vec<Symbol>> for Frame {
    fn from(symbols: Vec<Symbol>) -> Self {
        Self { symbols, erasures: Vec::new(), place: "a frame".into() }
    }
}

/// No way of writing a symbol is longer, so a longer word is refused before it is all read.
const MAX_WORD: usize = 64;

/// What follows the `#` of a broken cell, which must not pass for a comment and drop its frame.
const SPREADSHEET_ERRORS: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];

/// Reads text frames one at a time, in memory bounded by the longest frame.
pub struct TextFrames<R> {
    bytes: io::Bytes<R>,
    q: usize,
    longest: usize,
    line: usize,
    after_return: bool,
}

/// The frames of `source`, each of at most `longest` symbols of `code`.
pub fn text_frames<R: Read>(
    source: R,
    code: &Code,
    longest: usize,
) -> Result<TextFrames<impl BufRead + use<R>>> {
    let bytes = BufReader::new(text::decoded(source).map_err(unreadable)?).bytes();
    Ok(TextFrames { bytes, q: code.q(), longest, line: 0, after_return: false })
}

fn unreadable(cause: io::Error) -> Error {
    Error::Input(format!("cannot read the frames: {cause}"))
}

impl<R: BufRead> TextFrames<R> {
    /// The next line, which may be blank; `None` after the last.
    fn line(&mut self) -> Result<Option<Frame>> {
        self.line += 1;
        let mut frame = Frame { place: format!("line {}", self.line), ..Frame::default() };
        let (mut word, mut comment, mut cells) = (Vec::new(), None::<Vec<u8>>, 0);
        loop {
            let byte = self.bytes.next().transpose().map_err(unreadable)?;
            if std::mem::replace(&mut self.after_return, byte == Some(b'\r')) && byte == Some(b'\n')
            {
                continue;
            }
            match byte {
                None | Some(b'\n' | b'\r') => {
                    self.push(&mut frame, &mut word)?;
                    let is_error = |error: &&str| {
                        comment.as_ref().is_some_and(|text| text.starts_with(error.as_bytes()))
                    };
                    if let Some(error) = SPREADSHEET_ERRORS.into_iter().find(is_error) {
                        return Err(self.not_a_symbol(&frame, format!("#{error}").as_bytes()));
                    }
                    return Ok((byte.is_some() || !frame.symbols.is_empty()).then_some(frame));
                }
                Some(byte) if comment.is_some() => comment
                    .iter_mut()
                    .filter(|text| text.len() < MAX_WORD)
                    .for_each(|text| text.push(byte)),
                Some(b'#') => comment = Some(Vec::new()),
                Some(byte @ (b' ' | b'\t' | b',' | b';' | b'"' | b'\'' | 0x1a)) => {
                    self.push(&mut frame, &mut word)?;
                    cells += usize::from(b",;".contains(&byte));
                }
                // Skipping an empty cell would move every later symbol.
                Some(_) if cells > frame.symbols.len() => {
                    return Err(Error::Input(format!(
                        "{}: symbol {} is missing between its separators",
                        frame.place,
                        frame.symbols.len() + 1
                    )));
                }
                Some(byte) => {
                    word.push(byte);
                    if let Some(rest) = word.strip_suffix("\u{a0}".as_bytes()) {
                        word.truncate(rest.len());
                        self.push(&mut frame, &mut word)?;
                    } else if word.len() > MAX_WORD {
                        return Err(self.not_a_symbol(&frame, &word));
                    }
                }
            }
        }
    }

    fn push(&self, frame: &mut Frame, word: &mut Vec<u8>) -> Result<()> {
        if word.is_empty() {
            return Ok(());
        }
        if frame.symbols.len() == self.longest {
            let (place, longest) = (&frame.place, self.longest);
            return Err(Error::Input(format!(
                "{place}: more than the {longest} symbols of a frame"
            )));
        }
        let digits = word.strip_prefix(b"?").unwrap_or(word);
        if digits.len() < word.len() {
            frame.erasures.push(frame.symbols.len());
        }
        let shift_in = |value: Symbol, &digit: &u8| {
            Some(value.checked_mul(16)? + char::from(digit).to_digit(16)? as Symbol)
        };
        let value = match digits {
            [b'0', b'x' | b'X'] => None,
            [b'0', b'x' | b'X', hex @ ..] | hex => hex.iter().try_fold(0, shift_in),
        };
        let value = value.filter(|&value| usize::from(value) < self.q);
        frame.symbols.push(value.ok_or_else(|| self.not_a_symbol(frame, word))?);
        word.clear();
        Ok(())
    }

    fn not_a_symbol(&self, frame: &Frame, word: &[u8]) -> Error {
        Error::Input(format!(
            "{}, symbol {}: `{}` is not a symbol of GF({}); write hex from 0 to {:x}, with space \
             between symbols, or pass --binary for raw bytes",
            frame.place,
            frame.symbols.len() + 1,
            excerpt(&String::from_utf8_lossy(word)),
            self.q,
            self.q - 1
        ))
    }
}

impl<R: BufRead> Iterator for TextFrames<R> {
    type Item = Result<Frame>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.line() {
                Ok(Some(frame)) if frame.symbols.is_empty() => {}
                other => return other.transpose(),
            }
        }
    }
}

/// Symbols as hex with a space between, without leading zeros.
pub fn to_text(symbols: &[Symbol]) -> String {
    let mut text = String::with_capacity(3 * symbols.len());
    for &symbol in symbols {
        let digits = (0..=symbol.max(1).ilog2() / 4)
            .rev()
            .map(|place| u32::from(symbol >> (4 * place) & 15));
        text.extend(digits.filter_map(|digit| char::from_digit(digit, 16)).chain([' ']));
    }
    text.pop();
    text
}

/// Packs symbols of `bits` bits, first bit highest, and fills the last byte with zeros.
pub fn to_bytes(symbols: &[Symbol], bits: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity((symbols.len() * bits).div_ceil(8));
    let (mut pending, mut count) = (0u32, 0);
    for &symbol in symbols {
        (pending, count) = (pending << bits | u32::from(symbol) & ((1 << bits) - 1), count + bits);
        while count >= 8 {
            count -= 8;
            bytes.push((pending >> count) as u8);
        }
    }
    bytes.extend((count > 0).then(|| (pending << (8 - count)) as u8));
    bytes
}

/// The first `len` symbols of `bits` bits that [`to_bytes`] packed.
fn from_bytes(bytes: &[u8], bits: usize, len: usize) -> Vec<Symbol> {
    let mut symbols = match bits {
        1 => bytes
            .iter()
            .flat_map(|&byte| std::array::from_fn::<_, 8, _>(|i| Symbol::from(byte >> (7 - i) & 1)))
            .collect(),
        8 => bytes.iter().map(|&byte| byte.into()).collect(),
        _ => {
            let (mut symbols, mut pending, mut count) = (Vec::with_capacity(len + 8), 0u32, 0);
            for &byte in bytes {
                (pending, count) = (pending << 8 | u32::from(byte), count + 8);
                while count >= bits {
                    count -= bits;
                    symbols.push((pending >> count & ((1 << bits) - 1)) as Symbol);
                }
            }
            symbols
        }
    };
    symbols.truncate(len);
    symbols
}

/// The frames of `len` symbols each that [`to_bytes`] wrote to `source`.
pub fn binary_frames(
    source: impl Read,
    bits: usize,
    len: usize,
) -> impl Iterator<Item = Result<Frame>> {
    let (mut source, size) = (BufReader::new(source), (len * bits).div_ceil(8));
    (1..).map_while(move |number: u64| {
        let (mut bytes, place) = (Vec::with_capacity(size), format!("frame {number}"));
        match source.by_ref().take(size as u64).read_to_end(&mut bytes) {
            Err(cause) => Some(Err(unreadable(cause))),
            Ok(0) => None,
            Ok(got) if got < size => Some(Err(Error::Input(format!(
                "{place}: the input ends after {got} of its {size} bytes"
            )))),
            Ok(_) => {
                Some(Ok(Frame { symbols: from_bytes(&bytes, bits, len), erasures: vec![], place }))
            }
        }
    })
}
