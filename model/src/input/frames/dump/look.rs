//! Knows a dump by its first line.

use super::super::lines::Line;

/// Whether a line looks like the first of a dump.
pub(in super::super) fn starts_dump(line: &Line) -> bool {
    let Some((offset, rest)) = line.text.trim_start().split_once([' ', '\t']) else { return false };
    let digits = offset.strip_suffix(':').unwrap_or(offset);
    let (zero, next) =
        (digits.bytes().all(|digit| digit == b'0'), rest.split_whitespace().next().unwrap_or("#"));
    let apart = match digits.len() {
        _ if digits.len() < offset.len() => true,
        4 => zero && rest.starts_with(' ') && next.len() == 2,
        // A few groups of ones and zeros are more likely bits.
        6 if next.len() > 2 => zero && (rest.len() >= 32 || rest.contains(|c| !" 01".contains(c))),
        6 => zero && next.len() == 2,
        7 => true,
        8 => next.len() == 2 && rest.starts_with(' '),
        _ => false,
    };
    apart
        && digits.len() >= 4
        && digits.bytes().chain(next.bytes()).all(|digit| digit.is_ascii_hexdigit())
}

/// Why a line that looks like one of `od -An` cannot be read, unless it is of single bytes in hex.
/// Such a line has a space before each group, and all groups have one length.
pub(in super::super) fn ambiguous_groups(line: &Line) -> Option<String> {
    let groups = Vec::from_iter(line.text.strip_prefix(' ')?.split(' '));
    let all = |radix| {
        groups
            .iter()
            .all(|group| group.len() == groups[0].len() && group.chars().all(|c| c.is_digit(radix)))
    };
    let doubt = match groups[0].len() {
        4 | 8 | 16 if all(16) => "have their bytes in the reverse order",
        3 | 6
            if all(8)
                && (groups.len() >= 16 || groups.iter().any(|group| group.starts_with('0'))) =>
        {
            "are octal"
        }
        _ => return None,
    };
    Some(format!(
        "this is ambiguous: if it is from `od -An`, its groups {doubt}. Dump with `od -An -t x1`; or, if they are \
         meant as they stand, remove the space before the first"
    ))
}
