//! Finds the numbers in lines of text: between separators, outside comments, and within the
//! brackets that C, MATLAB and Python put around them.

use super::lines::Line;
use crate::error::Result;

/// What follows the `#` of a broken cell, which must not pass for a comment and drop its frame.
const SPREADSHEET_ERRORS: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];

pub(super) enum Token<'a> {
    /// `listed` if it stands within brackets.
    Word { text: &'a str, listed: bool },
    /// What follows an `@` at the start of a line.
    At(&'a str),
    /// A closing bracket, a semicolon within brackets, or the end of a line outside them.
    RowEnd,
}

#[derive(Clone, Default)]
pub(super) struct Scanner {
    depth: usize,
    in_comment: bool,
    /// Whether there has been a bracket.
    pub has_listed: bool,
}

fn ends_word(byte: u8) -> bool {
    matches!(
        byte,
        b' ' | b'\t'
            | b'"'
            | b'\''
            | 0x1a
            | b','
            | b';'
            | b'#'
            | b'%'
            | b'/'
            | b'('
            | b')'
            | b'['
            | b']'
            | b'{'
            | b'}'
    )
}

/// The length of the word that `text` starts with. A quote between two of its letters is part of it,
/// as in `8'd1` and `x"01"`, which must not fall apart into two numbers.
fn word_length(text: &[u8]) -> usize {
    let from = |start: usize| {
        text[start..].iter().position(|&byte| ends_word(byte)).map_or(text.len(), |it| start + it)
    };
    match (from(1), &text[from(1)..]) {
        (end, [b'\'', next, ..]) if next.is_ascii_alphanumeric() => from(end + 1),
        (end, [b'"', next, ..]) if next.is_ascii_alphanumeric() => {
            from(end + 1) + usize::from(text.get(from(end + 1)) == Some(&b'"'))
        }
        (end, _) => end,
    }
}

/// Whether the single quotes of a line enclose text. If not, they begin Verilog's numbers.
fn has_quotations(text: &str) -> bool {
    text.split('\'')
        .skip(1)
        .any(|after| !after.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '{'))
}

impl Scanner {
    pub fn is_open(&self) -> bool {
        self.depth > 0
    }

    /// What follows `name =` in a declaration. After an array, one of a number gives its length.
    fn value<'a>(&self, text: &'a str) -> &'a str {
        let Some((name, rest)) =
            text.split_once('=').filter(|_| !self.is_open() && !self.in_comment)
        else {
            return text;
        };
        let named = name.trim_start().starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        let call = rest
            .trim_start()
            .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "._'".contains(c));
        match named && !name.contains(['#', '%', '/']) {
            true if rest.trim().is_empty() || call.starts_with(['(', '[', '{']) => rest,
            true if self.has_listed && call.trim() == ";" => "",
            _ => text,
        }
    }

    pub fn scan<'a>(
        &mut self,
        line: &'a Line,
        mut take: impl FnMut(Token<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut text = line.text.as_str();
        if let Some(marked) = text.trim_start().strip_prefix('@').filter(|_| !self.in_comment) {
            let number;
            (number, text) = marked.split_once([' ', '\t', ',', ';', ':']).unwrap_or((marked, ""));
            take(Token::At(number))?;
        }
        let (mut rest, mut words, mut cells) = (self.value(text), 0, 0);
        let mut quotations = None;
        loop {
            if self.in_comment {
                let after = rest.split_once("*/").map(|split| split.1);
                (rest, self.in_comment) = (after.unwrap_or_default(), after.is_none());
            }
            let mut length = 1;
            match rest.as_bytes() {
                [b'#', ..] => match SPREADSHEET_ERRORS
                    .iter()
                    .find(|error| rest[1..].starts_with(**error))
                {
                    Some(error) => return Err(line.refuse(format!("`#{error}` is not a symbol"))),
                    None => break,
                },
                [] | [b'%', ..] | [b'/', b'/', ..] => break,
                [b'/', b'*', ..] => (self.in_comment, length) = (true, 2),
                [b'(' | b'[' | b'{', ..] => {
                    (self.depth, self.has_listed, words, cells) = (self.depth + 1, true, 0, 0)
                }
                [byte @ (b')' | b']' | b'}' | b';'), ..] if self.is_open() => {
                    (self.depth, words, cells) = (self.depth - usize::from(*byte != b';'), 0, 0);
                    take(Token::RowEnd)?;
                }
                [b',' | b';', ..] => cells += 1,
                [b' ' | b'\t' | b'"' | 0x1a, ..] | [b'\'', b'{', ..] => {}
                [b'\'', ..] if *quotations.get_or_insert_with(|| has_quotations(&line.text)) => {}
                bytes => {
                    length = word_length(bytes);
                    let (text, after) = rest.split_at(length);
                    // MATLAB ends a line that goes on with the same dots.
                    let goes_on = after.trim().is_empty() && line.text.trim() != text;
                    if text == "..." && !(self.is_open() && goes_on) {
                        return Err(line.refuse(
                            "`...` stands for numbers that were left out; have NumPy write them all, with \
                             savetxt or set_printoptions(threshold=sys.maxsize)",
                        ));
                    }
                    if after.trim_start().starts_with('{')
                        && self.is_open()
                        && text.parse::<usize>().is_ok()
                    {
                        return Err(line.refuse(format!(
                            "a repetition such as `{text}{{...}}` is not read; write each symbol"
                        )));
                    }
                    let is_call = after.starts_with('(')
                        && text.starts_with(|c: char| c.is_ascii_alphabetic());
                    let is_syntax = self.is_open() && (text.contains('=') || text == "...");
                    if !is_call && !is_syntax {
                        // Skipping an empty cell would move every later symbol.
                        if cells > words {
                            return Err(line.refuse(format!(
                                "symbol {} is missing between its separators",
                                words + 1
                            )));
                        }
                        words += 1;
                        take(Token::Word { text, listed: self.is_open() })?;
                    }
                }
            }
            rest = &rest[length..];
        }
        if self.is_open() { Ok(()) } else { take(Token::RowEnd) }
    }
}

/// Whether a line has nothing but spaces, separators and comments that end on it.
pub(super) fn is_blank(line: &Line) -> bool {
    let (mut scanner, mut blank) = (Scanner::default(), true);
    let scanned = scanner.scan(line, |token| {
        blank &= matches!(token, Token::RowEnd);
        Ok(())
    });
    scanned.is_ok() && blank && !scanner.is_open() && !scanner.in_comment
}

/// The words of a line that is taken by itself; none if it cannot be read.
pub(super) fn words(line: &Line) -> Vec<&str> {
    let mut all = Vec::new();
    let scanned = Scanner::default().scan(line, |token| {
        if let Token::Word { text, .. } = token {
            all.push(text);
        }
        Ok(())
    });
    scanned.map_or(Vec::new(), |()| all)
}

/// `word` without a prefix such as `0x`, in either case.
pub(super) fn unprefixed(word: &str, letter: u8) -> Option<&str> {
    matches!(word.as_bytes(), [b'0', second, _, ..] if second.to_ascii_lowercase() == letter)
        .then(|| &word[2..])
}
