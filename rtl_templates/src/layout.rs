//! The look of the generated text: literals, line breaks and alignment.

use std::fmt::Write;

/// A sized hex literal of these bits, lowest first.
pub fn hex(bits: &[bool]) -> String {
    if !bits.contains(&true) {
        return format!("{}'d0", bits.len());
    }
    format!("{}'h{}", bits.len(), hex_digits(bits))
}

/// The hex digits of these bits, which come lowest first.
pub fn hex_digits(bits: &[bool]) -> String {
    bits.chunks(4).rev().filter_map(|bits| char::from_digit(number(bits) as u32, 16)).collect()
}

/// The number with these bits, lowest first.
pub fn number(bits: &[bool]) -> u128 {
    bits.iter().rev().fold(0, |number, &bit| number << 1 | u128::from(bit))
}

/// Breaks a long expression before each `separator` that would pass the margin.
pub fn wrap(text: &str, separator: &str) -> String {
    let (mut wrapped, mut column) = (String::with_capacity(text.len()), 24);
    for (i, part) in text.split(separator).enumerate() {
        if i > 0 && column + part.len() > 96 {
            let (before, after) =
                if separator == ", " { (",", "") } else { ("", separator.trim_start()) };
            let _ = write!(wrapped, "{before}\n        {after}");
            column = 8;
        } else if i > 0 {
            wrapped.push_str(separator);
        }
        wrapped.push_str(part);
        column += part.len() + separator.len();
    }
    wrapped
}

/// Aligns port lists and connections, drops the comma after the last of each, and leaves at
/// most one blank line anywhere, so that templates need not care.
pub fn tidy(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut list = None;
    for line in text.trim().lines().map(str::trim_end) {
        let previous = lines.last().map_or("", String::as_str);
        if line.is_empty()
            && (previous.is_empty() || previous.ends_with('(') || previous.ends_with("begin"))
        {
            continue;
        }
        if let (");", Some(start)) = (line.trim_start(), list) {
            align(&mut lines[start..]);
            list = None;
        }
        lines.push(line.into());
        if line.ends_with(" (") {
            list = Some(lines.len());
        }
    }
    lines.join("\n") + "\n"
}

fn align(lines: &mut [String]) {
    let mut rows: Vec<(&mut String, Vec<String>)> = Vec::new();
    for line in lines {
        let (code, comment) = line
            .split_once("  //")
            .filter(|split| !split.0.trim().is_empty())
            .unwrap_or((line, ""));
        let comment = if comment.is_empty() { String::new() } else { format!(" //{comment}") };
        let cells = match code.split_whitespace().collect::<Vec<_>>()[..] {
            [direction @ ("input" | "output"), kind, name] => {
                vec![format!("    {direction}"), kind.into(), String::new(), name.into(), comment]
            }
            [direction @ ("input" | "output"), kind, range, name] => {
                vec![format!("    {direction}"), kind.into(), range.into(), name.into(), comment]
            }
            [first, ..] if first.starts_with('.') => {
                let (port, signal) = code.split_at(code.find('(').unwrap_or(0));
                vec![port.into(), signal.into()]
            }
            _ => continue,
        };
        rows.push((line, cells));
    }
    if let Some(cell) =
        rows.last_mut().and_then(|row| row.1.iter_mut().find(|cell| cell.ends_with(',')))
    {
        cell.pop();
    }
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.1.get(column)).map(String::len).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..5).map(width).collect();
    for (line, cells) in rows {
        let padded = cells
            .iter()
            .zip(&widths)
            .filter(|cell| *cell.1 > 0)
            .map(|(cell, width)| format!("{cell:width$}"));
        *line = padded.collect::<Vec<_>>().join(" ").trim_end().into();
    }
}
