//! Lines that are no frames, and frames that are probably not meant as hex.

use super::dump::starts_dump;
use super::lines::Line;
use super::literal::{Literal, without_suffix};
use super::words::{unprefixed, words};

/// So many numbers of several digits without a letter among them are unlikely to be hex.
const MIN_DECIMAL_WORDS: usize = 40;

/// Whether a word is letters, or a rule under some, and not a number with a slip in it.
fn is_text(word: &str) -> bool {
    let foreign = |c: &char| c.is_alphabetic() && !c.is_ascii_hexdigit();
    let digits = unprefixed(word, b'x').map_or(word, without_suffix).replace("\\x", "");
    let rule = digits.chars().all(|c| "-=_~+|:".contains(c));
    let number = Literal::read(word).is_some() || without_suffix(word).parse::<u64>().is_ok();
    !number
        && (rule
            || digits.starts_with(|c| foreign(&c))
            || 3 * digits.chars().filter(foreign).count() >= digits.chars().count())
}

/// Whether a line is words or a time stamp, and no frame.
pub(super) fn is_title(line: &Line) -> bool {
    let (words, raw) =
        (words(line), |c: char| (c.is_control() && c != '\t') || c == char::REPLACEMENT_CHARACTER);
    let texts = words.iter().filter(|word| is_text(word)).count();
    !words.is_empty()
        && !starts_dump(line)
        && line.text.chars().filter(|&c| raw(c)).count() * 8 < line.text.len()
        && (2 * texts >= words.len() || is_time_stamp(line))
}

/// Whether a line is a date or a time, with nothing beside it that could be symbols.
fn is_time_stamp(line: &Line) -> bool {
    // Each digit is a 9 here, and each separator of a date a dash.
    let outline =
        |word: &str| word.replace(|c: char| c.is_ascii_digit(), "9").replace(['/', '.'], "-");
    let is_date = |word: &&str| {
        let outline = outline(word.split(['T', '_']).next().unwrap_or(word));
        let lengths = Vec::from_iter(
            outline.split('-').map(|part| part.bytes().all(|it| it == b'9').then_some(part.len())),
        );
        matches!(
            lengths[..],
            [Some(4), Some(1..=2), Some(1..=2)] | [Some(1..=2), Some(1..=2), Some(4)]
        ) || (word.contains(['/', '.'])
            && matches!(lengths[..], [Some(1..=2), Some(1..=2), Some(2)]))
    };
    let is_time = |word: &&str| {
        let outline = outline(word);
        let seconds = outline.strip_prefix("99:99").or(outline.strip_prefix("9:99"));
        seconds.is_some_and(|rest| !rest.starts_with(":99:") && !rest.starts_with('9'))
    };
    let words = Vec::from_iter(
        line.text.split([' ', '\t', ',', ';', '"', '[', ']']).filter(|word| !word.is_empty()),
    );
    let is_month = |word: &&str| {
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
            .iter()
            .any(|month| {
                word.to_ascii_lowercase().starts_with(month) && (word.len() == 3 || is_text(word))
            })
    };
    let dated = words.iter().any(|word| is_date(word) || is_month(word));
    let others = words.iter().filter(|word| {
        !(is_date(word)
            || is_time(word)
            || is_month(word)
            || is_text(word)
            || word.starts_with(['+', '-']))
    });
    // A month by its name brings a day and a year.
    (dated || (words.iter().any(is_time) && words.iter().any(|word| is_text(word))))
        && others.count() <= if words.iter().any(is_month) { 2 } else { 0 }
}

/// Whether a line is only a time of day, which reads as three bytes too.
pub(super) fn is_time_of_day(line: &Line) -> bool {
    let outline = line.text.trim().replace(|c: char| c.is_ascii_digit(), "9");
    outline == "99:99:99" || outline.starts_with("99:99:99.")
}

/// Whether a line numbers the columns of a table from 0, as pandas does. It may be a frame too.
pub(super) fn numbers_columns(line: &Line) -> bool {
    let names = words(line);
    names.len() > 1
        && line.text.contains([',', ';', '\t'])
        && !line.text.contains(['[', '{', '(', '@'])
        && names.iter().zip(0..).all(|(name, i)| *name == i.to_string())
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
        && !line.text.starts_with('@')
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
