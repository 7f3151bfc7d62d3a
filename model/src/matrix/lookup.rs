//! Decodes any linear code of small radius. The table has the weight of each light pattern by its
//! syndrome, so an error is whatever takes a syndrome to a lighter one.

use rustc_hash::FxHashMap;

use super::columns::ParityCheck;
use super::keys::{Keys, Pattern, patterns, stop_if};
use crate::algebra::poly;

/// The most patterns in a table that reaches to within one error of the radius, as hardware needs.
const MAX_PATTERNS: usize = 65_537;
/// Otherwise the heavier half of the errors is tried against the table. These bound each half.
const MAX_STORED: usize = 1 << 20;
const MAX_TRIED: usize = 1 << 24;

/// A decoder of up to t errors, which the code's distance must allow.
#[derive(Clone, Debug)]
pub struct Lookup {
    /// The matrix.
    pub check: ParityCheck,
    t: usize,
    /// The heaviest patterns in the table.
    stored: usize,
    /// There are none in a decoder that only detects.
    keys: Option<Keys>,
    weights: FxHashMap<u128, usize>,
}

impl Lookup {
    /// Whether `t` errors are found by trying one position at a time.
    pub(crate) fn is_direct(q: usize, n: usize, t: usize) -> bool {
        t == 0 || patterns(q, n, t - 1) <= MAX_PATTERNS
    }

    /// Whether they can be found at all, in about a second at most.
    pub(crate) fn is_feasible(q: usize, n: usize, t: usize) -> bool {
        let tried = MAX_TRIED / if q.is_power_of_two() { 1 } else { 32 };
        Self::is_direct(q, n, t)
            || (patterns(q, n, t / 2) <= MAX_STORED && patterns(q, n, t.div_ceil(2)) <= tried)
    }

    /// `None` if there are too many single errors to tabulate.
    pub(crate) fn new(check: ParityCheck, t: usize) -> Option<Self> {
        let direct = Self::is_direct(check.field.size(), check.columns.len(), t);
        let (stored, keys) = (
            if direct { t.saturating_sub(1) } else { t / 2 },
            if t > 0 { Some(Keys::new(&check)?) } else { None },
        );
        let mut weights = FxHashMap::default();
        for (keys, weight) in
            keys.iter().flat_map(|keys| (0..=stored).map(move |weight| (keys, weight)))
        {
            keys.shell(0, 0, weight, &mut |key| stop_if(weights.insert(key, weight).is_some()));
        }
        Some(Self { check, t, stored, keys, weights })
    }

    /// Whether every position can be decided by itself, from a table of whole syndromes.
    pub fn suits_hardware(&self) -> bool {
        self.t <= 1 || (self.stored + 1 == self.t && self.keys.as_ref().is_some_and(Keys::is_exact))
    }

    /// The digits of each syndrome in the table side by side, with its weight, in a fixed order.
    pub fn entries(&self) -> Vec<(u128, usize)> {
        let mut entries = Vec::from_iter(self.weights.iter().map(|(&key, &weight)| (key, weight)));
        entries.sort_unstable();
        entries
    }

    /// One line for people.
    pub fn describe(&self) -> String {
        match self.t - self.stored {
            _ if self.t == 1 => "comparing the syndrome with each column".into(),
            1 => format!("a table of the {} patterns of fewer errors", self.weights.len()),
            _ => format!("meeting in the middle, with a table of {} patterns", self.weights.len()),
        }
    }

    /// The errors that have a syndrome which is not zero.
    pub(crate) fn errors(&self, syndrome: &[u32]) -> Option<Pattern> {
        let (keys, field) = (self.keys.as_ref()?, &self.check.field);
        let (mut rest, mut errors) =
            (keys.of(&self.check, syndrome.iter().copied()), Pattern::new());
        // The first step is to a syndrome that the table has, and each further one to a lighter one.
        let (mut below, mut most) = (self.stored + 1, self.t - self.stored);
        while below > 0 {
            let mut reached = (rest, below);
            let mut is_lighter = |key: u128| {
                reached = (key, self.weights.get(&key).copied().unwrap_or(below));
                stop_if(reached.1 < below)
            };
            errors.extend(
                (0..=most).find_map(|weight| keys.shell(rest, 0, weight, &mut is_lighter))?,
            );
            ((rest, below), most) = (reached, 1);
        }
        errors.sort_unstable();
        let sum = |same: &[(usize, u32)]| (same[0].0, field.sum(same.iter().map(|error| error.1)));
        let errors = Vec::from_iter(
            errors.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|error| error.1 != 0),
        );
        // A key may be only a projection.
        let mut left = syndrome.to_vec();
        errors.iter().for_each(|&(position, value)| {
            poly::add_scaled(field, &mut left, field.neg(value), &self.check.columns[position])
        });
        left.iter().all(|&symbol| symbol == 0).then_some(errors)
    }
}
