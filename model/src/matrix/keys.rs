//! Syndromes as single numbers, which add quickly and can be looked up.

use std::ops::ControlFlow;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::columns::ParityCheck;
use crate::algebra::number::{bits, sphere};

/// The most single errors whose keys are kept.
const MAX_SINGLES: usize = 1 << 20;

/// The digits of a syndrome side by side, the first lowest. If they are too many, a key is a fixed
/// random projection of them, so that different keys still mean different syndromes.
#[derive(Clone, Debug)]
pub(super) struct Keys {
    p: u32,
    digit_bits: usize,
    /// The key of each digit of a syndrome.
    units: Vec<u128>,
    /// The key of each nonzero value at each position.
    singles: Vec<u128>,
    pub values: usize,
}

/// The errors of a pattern, each a position and a value.
pub(super) type Pattern = Vec<(usize, u32)>;

/// The patterns of up to `weight` errors in `n` symbols, or more than any limit.
pub(super) fn patterns(q: usize, n: usize, weight: usize) -> usize {
    usize::try_from(sphere(q, n, weight)).unwrap_or(usize::MAX)
}

impl Keys {
    pub fn new(check: &ParityCheck) -> Option<Self> {
        let (field, values) = (&check.field, check.field.size() - 1);
        let (p, digits) = (field.characteristic(), check.height() * field.degree());
        let (digit_bits, mut rng) = (bits(p as usize - 1), ChaCha8Rng::seed_from_u64(0));
        let room = 128 / digit_bits;
        let unit = |digit: usize| match digits <= room {
            true => 1 << (digit * digit_bits),
            false => {
                (0..room).fold(0, |key, _| key << digit_bits | u128::from(rng.random_range(0..p)))
            }
        };
        let mut keys = Self {
            p,
            digit_bits,
            units: (0..digits).map(unit).collect(),
            singles: Vec::new(),
            values,
        };
        let singles = check.columns.len() * values;
        if singles > MAX_SINGLES
            || singles * digits > 64 * MAX_SINGLES / if p == 2 { 1 } else { room }
        {
            return None;
        }
        let all = check
            .columns
            .iter()
            .flat_map(|column| (1..=values as u32).map(move |value| (column, value)));
        keys.singles = all
            .map(|(column, value)| {
                keys.of(check, column.iter().map(|&entry| field.mul(entry, value)))
            })
            .collect();
        Some(keys)
    }

    /// Whether a key is the whole syndrome.
    pub fn is_exact(&self) -> bool {
        self.units.len() * self.digit_bits <= 128
    }

    /// The work of one sum, if that of an XOR is 1.
    pub fn cost(&self) -> usize {
        if self.p == 2 { 1 } else { self.units.len().min(128 / self.digit_bits) }
    }

    pub fn of(&self, check: &ParityCheck, syndrome: impl Iterator<Item = u32>) -> u128 {
        let digits = syndrome.flat_map(|symbol| check.field.digits(symbol)).zip(&self.units);
        digits
            .filter(|digit| digit.0 != 0)
            .fold(0, |key, (digit, &unit)| self.add_scaled(key, digit, unit))
    }

    #[inline]
    fn add_scaled(&self, a: u128, factor: u32, b: u128) -> u128 {
        if self.p == 2 {
            return a ^ b;
        }
        let digit = |key: u128, place: usize| (key >> place) as u32 & ((1 << self.digit_bits) - 1);
        let sum = |place: usize| {
            u128::from((digit(a, place) + factor * digit(b, place)) % self.p) << place
        };
        (0..self.cost()).map(|index| sum(index * self.digit_bits)).sum()
    }

    /// `key` less that of one error.
    #[inline]
    pub fn without(&self, key: u128, position: usize, value: u32) -> u128 {
        self.add_scaled(key, self.p - 1, self.singles[position * self.values + value as usize - 1])
    }

    /// Visits `key` less that of each pattern of exactly `weight` errors from position `from`. Returns
    /// the pattern at which the visitor breaks off.
    pub fn shell(
        &self,
        key: u128,
        from: usize,
        weight: usize,
        visit: &mut impl FnMut(u128) -> ControlFlow<()>,
    ) -> Option<Pattern> {
        if weight == 0 {
            return visit(key).is_break().then(Vec::new);
        }
        for position in from..self.singles.len() / self.values {
            for value in 1..=self.values as u32 {
                let rest = self.without(key, position, value);
                let found = match weight {
                    1 => visit(rest).is_break().then(Vec::new),
                    _ => self.shell(rest, position + 1, weight - 1, visit),
                };
                if let Some(mut pattern) = found {
                    pattern.push((position, value));
                    return Some(pattern);
                }
            }
        }
        None
    }
}

/// Breaks off if `found`.
pub(super) fn stop_if(found: bool) -> ControlFlow<()> {
    if found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
