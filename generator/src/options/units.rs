//! Rates and times as people write them.

/// The multiple that each prefix stands for.
const RATES: [(&str, f64); 5] = [("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3), ("", 1.0)];
const TIMES: [(&str, f64); 5] =
    [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9), ("ps", 1e-12)];

/// A number, and the unit after it.
fn split(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
    Some((number.parse().ok()?, text[number.len()..].trim_start()))
}

/// The bits a second in a text such as `1G` or `2.5 Gb/s`.
pub fn rate(text: &str) -> Result<f64, String> {
    let expected = "expected a rate in bits a second, such as 1G, 2.5Gb/s or 800Mb/s";
    let (number, unit) = split(text).ok_or(expected)?;
    if ["B/s", "Bps", "B"].iter().any(|bytes| unit.ends_with(bytes)) {
        return Err(
            "a capital B means bytes; give the rate in bits a second, such as 8Gb/s for 1GB/s"
                .into(),
        );
    }
    let prefix =
        ["bit/s", "b/s", "bps"].iter().find_map(|bits| unit.strip_suffix(bits)).unwrap_or(unit);
    let (_, multiple) =
        RATES.iter().find(|it| it.0.eq_ignore_ascii_case(prefix)).ok_or(expected)?;
    Some(number * multiple)
        .filter(|rate| (1.0..=1e14).contains(rate))
        .ok_or("expected 1 b/s to 100 Tb/s".into())
}

/// The seconds in a text such as `2us` or `800 ns`.
pub fn time(text: &str) -> Result<f64, String> {
    let expected = "expected a time with its unit, such as 2us, 800ns or 1.5ms";
    let (number, unit) = split(text).ok_or(expected)?;
    let unit = unit.replace(['u', 'μ'], "µ");
    let (_, multiple) = TIMES.iter().find(|it| it.0 == unit).ok_or(expected)?;
    Some(number * multiple)
        .filter(|time| (1e-12..=1e3).contains(time))
        .ok_or("expected 1 ps to 1000 s".into())
}

/// With four digits at most, in the largest of the `units` that it reaches.
fn written(value: f64, units: &[(&str, f64)]) -> String {
    let (unit, multiple) =
        units.iter().find(|it| value >= it.1 * 0.99995).unwrap_or(&units[units.len() - 1]);
    let number = value / multiple;
    let digits =
        format!("{number:.*}", 3usize.saturating_sub(number.max(1.0).log10() as usize).max(1));
    format!("{} {unit}", digits.trim_end_matches('0').trim_end_matches('.'))
}

pub fn rate_text(rate: f64) -> String {
    written(rate, &RATES) + "b/s"
}

pub fn time_text(seconds: f64) -> String {
    written(seconds, &TIMES)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_read_and_written() {
        for (text, due) in
            [("1G", 1e9), ("2.5Gb/s", 2.5e9), (" 800 mbps", 8e8), ("1e6", 1e6), ("64kbit/s", 64e3)]
        {
            assert_eq!(rate(text), Ok(due));
        }
        for (text, due) in [
            ("2us", "2 µs"),
            ("800 ns", "800 ns"),
            ("1500μs", "1.5 ms"),
            ("1e-6s", "1 µs"),
            ("0.99999ms", "1 ms"),
        ] {
            assert_eq!(time_text(time(text).unwrap()), due);
        }
        assert_eq!(rate_text(25.78125e9), "25.78 Gb/s");
        assert_eq!(rate_text(1e8), "100 Mb/s");
        for text in ["", "G", "-1G", "0", "1GB/s", "1Gs", "1e99", "nan", "1,5G"] {
            assert!(rate(text).is_err(), "{text}");
        }
        for text in ["2", "2 Us", "2Ms", "-2us", "0ns", "1e9s", "us"] {
            assert!(time(text).is_err(), "{text}");
        }
    }
}
