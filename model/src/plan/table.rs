//! Meggitt's decoder: a cyclic code needs to know only the patterns that touch one position.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::algebra::number::{bits, sphere};
use crate::algebra::poly;
use crate::bounds::sufficient;
use crate::structure::{Cyclic, Design};

/// The most patterns that a table stores.
pub const MAX_PATTERNS: usize = 65_536;
/// The most look-ups spent on proving a radius; an addition in odd characteristic counts for more.
const MAX_LOOKUPS: usize = 1 << 25;

/// For each pattern of up to t errors that touches position 0, the value there, by syndrome.
/// A syndrome is the remainder modulo the generator, packed with its lowest power lowest.
#[derive(Clone, Debug)]
pub struct Table {
    /// The code whose syndromes are the keys. Where those of the code itself are too wide, it has
    /// only enough of the zeros to tell the patterns apart, and the recheck sees to the others.
    pub code: Box<Cyclic>,
    values: FxHashMap<u128, u32>,
}

impl Table {
    /// The table for `t` errors; `None` if two patterns share a syndrome, so that the code
    /// cannot correct so many; an error with the reason if that is too costly to find out.
    pub(super) fn new(code: &Cyclic, t: usize) -> Result<Option<Self>, String> {
        let (q, n, checks) = (code.zeros.q(), code.zeros.n(), code.zeros.elements().len());
        let mut values = FxHashMap::default();
        if t == 0 {
            return Ok(Some(Self { code: code.clone().into(), values }));
        }
        if sphere(q, n, t) > BigUint::from(q).pow(checks as u32) {
            return Ok(None);
        }
        let patterns = sphere(q, n - 1, t - 1) * (q - 1);
        if patterns > MAX_PATTERNS.into() {
            let count =
                u64::try_from(&patterns).map_or("over 2^64".into(), |count| count.to_string());
            return Err(format!(
                "a Meggitt table for t={t} needs {count} patterns, past the limit of {MAX_PATTERNS}"
            ));
        }
        let fits = |checks: usize| checks * bits(q - 1) <= u128::BITS as usize;
        if !fits(checks) {
            let enough =
                sufficient(&code.zeros, 2 * t + 1).filter(|zeros| fits(zeros.elements().len()));
            let enough = enough.ok_or(format!(
                "no syndrome of up to 128 bits is proved enough for a table with t={t}"
            ))?;
            return Self::new(
                &Cyclic::new(code.embedding.clone(), enough, Design::Open)
                    .map_err(|cause| cause.to_string())?,
                t,
            );
        }

        let walk = Walk::new(code);
        for value in 1..q as u32 {
            let mut store = |syndrome| match values.insert(syndrome, value) {
                None => ControlFlow::Continue(()),
                Some(_) => ControlFlow::Break(()),
            };
            if walk.visit(walk.single(0, value), 1, t - 1, &mut store).is_break() {
                return Ok(None);
            }
        }
        // That the stored patterns differ is not enough: a word of weight 2t splits into one
        // pattern that touches position 0 and one that does not.
        let mut lookups =
            if q.is_power_of_two() { MAX_LOOKUPS } else { MAX_LOOKUPS / (2 * checks) };
        let mut miss = |syndrome| {
            lookups -= 1;
            if lookups == 0 || values.contains_key(&syndrome) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        match walk.visit(0, 1, t, &mut miss) {
            ControlFlow::Break(()) if lookups > 0 => Ok(None),
            ControlFlow::Break(()) if sufficient(&code.zeros, 2 * t + 1).is_none() => {
                Err(format!("no bound proves t={t}, and its patterns are too many to compare"))
            }
            _ => Ok(Some(Self { code: code.clone().into(), values })),
        }
    }

    /// The number of patterns.
    #[expect(clippy::len_without_is_empty, reason = "nothing asks whether a table is empty")]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Each stored remainder, lowest power first, with its value, in a fixed order.
    pub fn entries(&self) -> Vec<(Vec<u32>, u32)> {
        let mut entries: Vec<_> = self
            .values
            .iter()
            .map(|(&key, &value)| (unpack(&self.code, key).collect(), value))
            .collect();
        entries.sort();
        entries
    }

    /// The (position, value) of each error that the table sees in the first `length` positions.
    pub(crate) fn errors(&self, remainder: &[u32], length: usize) -> Vec<(usize, u32)> {
        let (code, mut errors) = (&self.code, Vec::new());
        let mut remainder = poly::div_rem(code.embedding.small(), remainder, &code.generator).1;
        remainder.resize(code.generator.len() - 1, 0);
        for position in (0..length).filter(|_| !self.values.is_empty()) {
            errors.extend(self.values.get(&pack(code, &remainder)).map(|&value| (position, value)));
            poly::divide_by_x(code.embedding.small(), &mut remainder, &code.generator);
        }
        errors
    }
}

fn pack(code: &Cyclic, remainder: &[u32]) -> u128 {
    let width = bits(code.zeros.q() - 1);
    remainder.iter().rev().fold(0, |key, &c| key << width | u128::from(c))
}

fn unpack(code: &Cyclic, key: u128) -> impl Iterator<Item = u32> + use<> {
    let width = bits(code.zeros.q() - 1);
    (0..code.generator.len() - 1).map(move |i| (key >> (i * width)) as u32 & ((1 << width) - 1))
}

/// Enumerates the syndromes of error patterns.
struct Walk<'a> {
    code: &'a Cyclic,
    /// x^i modulo the generator, for each position i.
    powers: Vec<u128>,
}

impl<'a> Walk<'a> {
    fn new(code: &'a Cyclic) -> Self {
        let times_x = |power: &Vec<u32>| {
            Some(
                poly::div_rem(
                    code.embedding.small(),
                    &[&[0], &power[..]].concat(),
                    &code.generator,
                )
                .1,
            )
        };
        let powers = std::iter::successors(Some(vec![1]), times_x).take(code.zeros.n());
        Self { code, powers: powers.map(|power| pack(code, &power)).collect() }
    }

    #[inline]
    fn single(&self, position: usize, value: u32) -> u128 {
        if value == 1 {
            return self.powers[position];
        }
        self.combine(self.powers[position], 0, |a, _| self.code.embedding.small().mul(a, value))
    }

    fn combine(&self, a: u128, b: u128, symbol: impl Fn(u32, u32) -> u32) -> u128 {
        let width = bits(self.code.zeros.q() - 1);
        let pairs = unpack(self.code, a).zip(unpack(self.code, b)).enumerate();
        pairs.fold(0, |key, (i, (a, b))| key | u128::from(symbol(a, b)) << (i * width))
    }

    /// Visits `syndrome` plus that of every pattern of up to `errors` errors from position `from`.
    fn visit(
        &self,
        syndrome: u128,
        from: usize,
        errors: usize,
        visitor: &mut impl FnMut(u128) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        visitor(syndrome)?;
        let field = self.code.embedding.small();
        for position in if errors == 0 { 0..0 } else { from..self.powers.len() } {
            for value in 1..field.size() as u32 {
                let sum = match (field.characteristic(), self.single(position, value)) {
                    (2, single) => syndrome ^ single,
                    (_, single) => self.combine(syndrome, single, |a, b| field.add(a, b)),
                };
                self.visit(sum, position + 1, errors - 1, visitor)?;
            }
        }
        ControlFlow::Continue(())
    }
}
