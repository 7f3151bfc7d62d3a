//! Lines that are no frames, and frames that are probably not meant as hex.

use super::dump::starts_dump;
use super::lines::Line;
use super::words::{unprefixed, words};

/// So many numbers of several digits without a letter among them are unlikely to be hex.
const MIN_DECIMAL_WORDS: usize = 40;

/// Whether a line is words, or a rule under some, and not numbers with a slip among them.
pub(super) fn is_title(line: &Line) -> bool {
    let foreign = |c: &char| c.is_alphabetic() && !c.is_ascii_hexdigit();
    let is_text = |word: &&str| {
        let word = unprefixed(word, b'x').unwrap_or(word).replace("\\x", "");
        let rule = word.chars().all(|c| "-=_~+|:".contains(c));
        rule || word.starts_with(|c| foreign(&c))
            || 3 * word.chars().filter(foreign).count() >= word.chars().count()
    };
    let (words, raw) =
        (words(line), |c: char| (c.is_control() && c != '\t') || c == char::REPLACEMENT_CHARACTER);
    !words.is_empty()
        && !starts_dump(line)
        && line.text.chars().filter(|&c| raw(c)).count() * 8 < line.text.len()
        && 2 * words.iter().copied().filter(is_text).count() >= words.len()
}

/// Whether a line names the columns of a table, as `a,b,c` and `d0,d1,d2` do.
pub(super) fn names_columns(line: &Line) -> bool {
    let names = Vec::from_iter(words(line).into_iter().map(str::to_ascii_lowercase));
    let lettered = names.iter().zip('a'..='z').all(|(name, letter)| *name == letter.to_string());
    let numbered = |first: usize| {
        let stem = names[0].trim_end_matches(|c: char| c.is_ascii_digit());
        stem.starts_with(char::is_alphabetic)
            && names.iter().zip(first..).all(|(name, i)| *name == format!("{stem}{i}"))
    };
    names.len() > 1
        && line.text.contains([',', ';', '\t'])
        && (lettered || numbered(0) || numbered(1))
}

/// A warning about the first lines of an input that is read as hex.
pub(super) fn doubt(lines: &[Line]) -> Option<String> {
    let first = lines.first()?;
    let all = Vec::from_iter(lines.iter().take(64).flat_map(words));
    let is_bits = |word: &&str| {
        unprefixed(word, b'b').is_some_and(|bits| bits.bytes().all(|bit| b"01".contains(&bit)))
    };
    let long = Vec::from_iter(all.iter().filter(|word| word.len() > 1));
    let decimal = all.iter().all(|word| word.bytes().all(|digit| digit.is_ascii_digit()))
        && !long.iter().any(|word| word.starts_with('0'))
        && long.len() >= if first.text.contains('[') { 1 } else { MIN_DECIMAL_WORDS };
    let (what, remedy) = if starts_dump(first) {
        ("the offset of a dump is read as a symbol", "--format packed reads a dump")
    } else if names_columns(first) {
        (
            "what looks like a heading is read as a frame",
            "delete it, or pass --format decimal if the rest is that",
        )
    } else if !all.is_empty() && all.iter().all(is_bits) {
        ("numbers that start with 0b are read as hex", "--format bits reads them as bits")
    } else if decimal {
        ("what looks like decimal is read as hex", "--format decimal reads that")
    } else {
        return None;
    };
    Some(format!(
        "warning: {}: {what}; {remedy}, and --format hex keeps this reading",
        first.place()
    ))
}
