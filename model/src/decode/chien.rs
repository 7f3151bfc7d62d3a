//! Chien's search for the positions where the locator vanishes.

use crate::algebra::number::{gcd, inverse};
use crate::algebra::poly;
use crate::plan::KeyEquation;
use crate::vector::Vectors;

/// The most memory for the sieve.
const MAX_SIEVE_BYTES: usize = 32 << 20;
/// The positions whose sums stay in vector registers together.
const BLOCK: usize = 128;

/// In characteristic 2, the term Λ(j)·X^(−j) runs through a fixed cycle as the position advances.
/// Adding up the low bytes of those cycles tests whole vectors of positions at a time and leaves
/// one false candidate in 256. The next bytes then decide, in a field of up to 16 bits.
#[derive(Debug)]
pub(super) struct ChienSearch {
    /// One for each power of x from 1; empty if the field or the frame is too large.
    cycles: Vec<Cycles>,
    length: usize,
    vectors: Option<Vectors>,
}

#[derive(Debug)]
struct Cycles {
    count: usize,
    period: usize,
    /// Turns a logarithm into a place in its cycle.
    unstride: usize,
    /// Each cycle, repeated for one more frame: the low byte of its elements, and the next.
    bytes: [Vec<u8>; 2],
}

impl ChienSearch {
    pub fn new(key: &KeyEquation, length: usize, vectors: Option<Vectors>) -> Self {
        let (field, order) = (key.field(), key.field().size() - 1);
        let length = length.next_multiple_of(BLOCK);
        let mut search = Self { cycles: Vec::new(), length, vectors };
        let Some(step) = field.log(key.locator(-1)).filter(|_| field.characteristic() == 2) else {
            return search;
        };

        let strides = (1..=key.capacity).map(|j| j * step % order);
        if strides.clone().map(|stride| 2 * (order + gcd(stride, order) * length)).sum::<usize>()
            > MAX_SIEVE_BYTES
        {
            return search;
        }
        for stride in strides {
            let count = gcd(stride, order);
            let (period, factor) = (order / count, field.exp(stride as i64));
            let cycle = |start| {
                let elements = std::iter::successors(Some(field.exp(start as i64)), |&a| {
                    Some(field.mul(a, factor))
                });
                elements.take(period + length)
            };
            let elements = Vec::from_iter((0..count).flat_map(cycle));
            let bytes = [0, 8].map(|shift| elements.iter().map(|a| (a >> shift) as u8).collect());
            search.cycles.push(Cycles {
                count,
                period,
                unstride: inverse(stride / count, period),
                bytes,
            });
        }
        search
    }

    /// Each position below `length` with Λ(root/X) = 0.
    pub fn roots(
        &self,
        key: &KeyEquation,
        locator: &[u32],
        root: u32,
        length: usize,
    ) -> Vec<usize> {
        let field = key.field();
        if self.cycles.is_empty() {
            let step = key.locator(-1);
            let points = std::iter::successors(Some(root), |&x| Some(field.mul(x, step)));
            let roots =
                (0..length).zip(points).filter(|&(_, x)| poly::eval(field, locator, x) == 0);
            return roots.map(|(position, _)| position).collect();
        }
        let ([mut low, mut high], mut power) =
            ([0; 2].map(|_| Vec::with_capacity(locator.len())), 1);
        for (&coefficient, cycles) in locator[1..].iter().zip(&self.cycles) {
            let term = match root {
                1 => coefficient,
                _ => {
                    power = field.mul(power, root);
                    field.mul(coefficient, power)
                }
            };
            let Some(log) = field.log(term) else { continue };
            let place = log / cycles.count * cycles.unstride % cycles.period;
            let start = log % cycles.count * (cycles.period + self.length) + place;
            low.push(&cycles.bytes[0][start..]);
            high.push(&cycles.bytes[1][start..]);
        }
        // All candidates are found first, so that their tests overlap.
        let mut candidates = match self.vectors {
            Some(vectors) => vectors.vanishing(locator[0] as u8, &low, length),
            None => vanishing(locator[0] as u8, &low, length),
        };
        // No branch depends on these bytes, so all their loads are under way together.
        let mut kept = 0;
        for index in 0..candidates.len() {
            let position = candidates[index];
            let sum = high.iter().fold((locator[0] >> 8) as u8, |sum, row| sum ^ row[position]);
            candidates[kept] = position;
            kept += usize::from(sum == 0);
        }
        candidates.truncate(kept);
        if field.degree() > 16 {
            let point = |position: usize| field.div(root, key.locator(position as i64));
            candidates.retain(|&position| poly::eval(field, locator, point(position)) == 0);
        }
        candidates
    }
}

/// The portable form of [`Vectors::vanishing`].
fn vanishing(constant: u8, rows: &[&[u8]], length: usize) -> Vec<usize> {
    let block = |index: usize| {
        let mut sums = [constant; BLOCK];
        for row in rows {
            sums.iter_mut()
                .zip(&row.as_chunks::<BLOCK>().0[index])
                .for_each(|(sum, byte)| *sum ^= byte);
        }
        sums
    };
    let sums: Vec<_> = (0..length.div_ceil(BLOCK)).map(block).collect();
    memchr::memchr_iter(0, &sums.as_flattened()[..length]).collect()
}
