//! Bursts: errors that lie within some consecutive symbols of a frame, as it is sent.

use super::columns::ParityCheck;
use super::keys::Pattern;
use crate::Code;
use crate::algebra::{matrix, poly};
use crate::code::Layout;
use crate::error::{Error, Result};
use crate::wire::Order;

/// The most field operations spent on finding the longest burst.
const MAX_WORK: usize = 1 << 30;

/// A decoder of one burst.
#[derive(Clone, Debug)]
pub struct Bursts {
    /// The matrix. It has its generator only if neighbours on the wire are neighbours in that.
    pub check: ParityCheck,
    /// The symbols that a burst may span.
    pub length: usize,
    order: Order,
}

impl Bursts {
    /// The decoder of the longest bursts that all have different syndromes.
    pub fn longest(code: &Code) -> Result<Self> {
        let (n, checks, order) = (code.n(), code.n() - code.k(), Layout::of(code).wire.order);
        let too_large = || {
            Error::Unsupported(format!(
                "finding the longest burst of {code} is past the limit of {MAX_WORK} steps"
            ))
        };
        let mut check = Some(code)
            .filter(|_| n * checks * checks <= MAX_WORK)
            .map_or(Err(too_large()), ParityCheck::new)?;
        check.generator.take_if(|_| order == Order::ParityFirst);
        let mut this = Self { check, length: checks / 2, order };
        this.length = match &this.check.generator {
            Some(generator) => this.longest_by_euclid(generator),
            None => this.longest_by_rank().ok_or_else(too_large)?,
        };
        Ok(this)
    }

    /// Two bursts a and x^d·b have one syndrome if a = x^d·b modulo the generator. Euclid's algorithm
    /// on that and x^d passes through the smallest such pairs.
    fn longest_by_euclid(&self, generator: &[u32]) -> usize {
        let (field, n, mut longest) = (&self.check.field, self.check.columns.len(), self.length);
        for (d, power) in self.check.columns.iter().enumerate().skip(1) {
            let (mut old, mut new) =
                ((generator.to_vec(), Vec::new()), (poly::trim(power.clone()), vec![1]));
            while new.1.len() <= longest.min(n - d) && !new.0.is_empty() {
                // Below the generator's degree, the first pair is one burst twice.
                if d + new.1.len() >= generator.len() {
                    longest = longest.min(new.0.len().max(new.1.len()) - 1);
                }
                while let Some(shift) = old.0.len().checked_sub(new.0.len()) {
                    let factor =
                        field.neg(field.div(old.0[old.0.len() - 1], new.0[new.0.len() - 1]));
                    old.1.resize(old.1.len().max(new.1.len() + shift), 0);
                    poly::add_scaled(field, &mut old.0[shift..], factor, &new.0);
                    poly::add_scaled(field, &mut old.1[shift..], factor, &new.1);
                    old.0 = poly::trim(old.0);
                }
                std::mem::swap(&mut old, &mut new);
            }
        }
        longest
    }

    /// The positions of a frame of so many symbols, in the order of the wire.
    fn positions(&self, symbols: usize) -> Vec<usize> {
        let mut positions = Vec::from_iter((0..symbols).rev());
        self.order.arrange(&mut positions, self.check.height());
        positions
    }

    /// The columns of any two bursts must be independent.
    fn longest_by_rank(&self) -> Option<usize> {
        let (positions, mut work) = (self.positions(self.check.columns.len()), 0);
        for length in 1..=self.length {
            let windows = Vec::from_iter(positions.windows(length));
            for (first, second) in (0..windows.len()).flat_map(|first| {
                (first + length..windows.len()).map(move |second| (first, second))
            }) {
                work += (4 * length * length + 32) * self.check.height();
                let both = windows[first].iter().chain(windows[second]);
                let mut columns =
                    Vec::from_iter(both.map(|&position| self.check.columns[position].clone()));
                if matrix::reduce(&self.check.field, &mut columns).len() < 2 * length {
                    return Some(length - 1);
                } else if work > MAX_WORK {
                    return None;
                }
            }
        }
        Some(self.length)
    }

    /// The burst with this syndrome, in a frame of so many symbols.
    pub(crate) fn errors(&self, syndrome: &[u32], symbols: usize) -> Option<Pattern> {
        let (field, height) = (&self.check.field, syndrome.len());
        let burst = |positions: &mut dyn Iterator<Item = usize>, values: &[u32]| {
            positions.zip(values.iter().copied()).filter(|error| error.1 != 0).collect()
        };
        if let Some(generator) = &self.check.generator {
            // Error trapping: once it is shifted to the end of the word, a burst is its own remainder.
            let mut remainder = syndrome.to_vec();
            for first in 0..=symbols - self.length {
                if remainder[self.length..].iter().all(|&symbol| symbol == 0) {
                    return Some(burst(&mut (first..), &remainder));
                }
                poly::divide_by_x(field, &mut remainder, generator);
            }
            return None;
        }
        self.positions(symbols).windows(self.length).find_map(|window| {
            let equation = |row: usize| {
                window
                    .iter()
                    .map(|&position| self.check.columns[position][row])
                    .chain([syndrome[row]])
                    .collect()
            };
            let mut rows: Vec<Vec<u32>> = (0..height).map(equation).collect();
            let solved = matrix::reduce(field, &mut rows).into_iter().eq(0..self.length);
            solved.then(|| {
                burst(
                    &mut window.iter().copied(),
                    &Vec::from_iter(rows.iter().map(|row| row[self.length])),
                )
            })
        })
    }
}
