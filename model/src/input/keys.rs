//! Typed access to the keys of a [`CodeSpec`].

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::numbers::{digits, integer, natural, polynomial};
use super::spec::CodeSpec;
use crate::algebra::number::prime_power;
use crate::error::{Error, Result, did_you_mean, excerpt};

pub(crate) struct Keys<'a>(&'a CodeSpec);

impl<'a> Keys<'a> {
    /// Refuses a spec with any key outside `known`.
    pub fn new(spec: &'a CodeSpec, known: &[&str]) -> Result<Self> {
        match spec.keys.iter().find(|(key, _)| !known.contains(&key.as_str())) {
            None => Ok(Self(spec)),
            Some((key, value)) => {
                let hint = did_you_mean(key, known.iter().copied());
                let reason =
                    format!("unknown key{hint}; {} takes {}", spec.family, known.join(", "));
                Err(Error::key(&excerpt(key), value, reason))
            }
        }
    }

    pub fn text(&self, key: &str) -> Option<&'a str> {
        self.0.keys.iter().find(|(known, _)| known == key).map(|(_, value)| value.as_str())
    }

    /// An error that quotes the key as it was written.
    pub fn refuse(&self, key: &str, reason: impl Into<String>) -> Error {
        Error::key(key, self.text(key).unwrap_or("(default)"), reason)
    }

    pub fn missing(&self, what: &str) -> Error {
        Error::Input(format!("the family {} needs the key {what}", self.0.family))
    }

    fn parse<T>(
        &self,
        key: &str,
        read: impl Fn(&str) -> Option<T>,
        expected: &str,
    ) -> Result<Option<T>> {
        let parse =
            |text| read(text).ok_or_else(|| self.refuse(key, format!("expected {expected}")));
        self.text(key).map(parse).transpose()
    }

    pub fn signed(&self, key: &str) -> Result<Option<i64>> {
        self.parse(key, integer, "a decimal, 0x or 0b integer between -2^31 and 2^31")
    }

    pub fn list(&self, key: &str) -> Result<Option<Vec<i64>>> {
        let read = |text: &str| text.split(',').map(integer).collect();
        self.parse(key, read, "integers with commas between them")
    }

    /// Up to `most` integers of any size.
    pub fn masks(&self, key: &str, most: usize) -> Result<Option<Vec<BigUint>>> {
        let read = |text: &str| {
            (text.split(',').count() <= most).then(|| text.split(',').map(natural).collect())?
        };
        self.parse(key, read, &format!("1 to {most} masks with commas between them"))
    }

    pub fn optional(&self, key: &str, range: RangeInclusive<usize>) -> Result<Option<usize>> {
        let read = |text: &str| usize::try_from(integer(text)?).ok().filter(|n| range.contains(n));
        self.parse(key, read, &format!("an integer from {} to {}", range.start(), range.end()))
    }

    pub fn required(&self, key: &str, range: RangeInclusive<usize>) -> Result<usize> {
        self.optional(key, range)?.ok_or_else(|| self.missing(&format!("`{key}`")))
    }

    pub fn flag(&self, key: &str) -> Result<bool> {
        let read = |text: &str| match text {
            "true" | "false" => Some(text == "true"),
            _ => integer(text).filter(|n| (0..2).contains(n)).map(|n| n == 1),
        };
        Ok(self.parse(key, read, "0 or 1")?.unwrap_or(false))
    }

    /// The alphabet size `q` as (p, h), with q = p^h.
    pub fn alphabet(&self) -> Result<Option<(u32, usize)>> {
        let split = |q: usize| {
            prime_power(q).ok_or_else(|| {
                let below = (2..q).rfind(|&q| prime_power(q).is_some()).unwrap_or(2);
                self.refuse("q", format!("a field has a prime power of elements, such as {below}"))
            })
        };
        self.optional("q", 2..=1 << 16)?.map(split).transpose()
    }

    /// The base-`q` digits of an integer, or the coefficients of `x^3+x+1`; lowest first.
    pub fn coefficients(&self, key: &str, q: usize) -> Result<Option<Vec<u32>>> {
        let read = |text: &str| natural(text).map(|n| digits(n, q)).or_else(|| polynomial(text, q));
        let expected = format!("an integer, or a polynomial like x^4+x+1 over GF({q})");
        self.parse(key, read, &expected)
    }

    /// The field polynomial, as an integer in base `p`.
    pub fn poly(&self, p: u32) -> Result<Option<u64>> {
        let pack = |digits: Vec<u32>| {
            let push =
                |poly: u64, &digit: &u32| poly.checked_mul(p.into())?.checked_add(digit.into());
            digits.iter().rev().try_fold(0, push).ok_or_else(|| {
                let degree = digits.len() - 1;
                self.refuse("poly", format!("has degree {degree}; fields stop at 2^24 elements"))
            })
        };
        self.coefficients("poly", p as usize)?.map(pack).transpose()
    }
}
