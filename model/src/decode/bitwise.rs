//! Binary BCH decoding on packed words. Carry-less products fold a word to a few bytes, whose
//! syndromes are a sum of table rows, and the solver works on logarithms.

use super::chien::ChienSearch;
use crate::code::Layout;
use crate::divider::Divider;
use crate::plan::KeyEquation;
use crate::structure::Structure;
use crate::vector::Vectors;

/// Eight syndromes side by side.
type Row = [u16; 8];

/// The rows grow as the square of the radius, and past this they no longer stay in the cache.
const MAX_ERRORS: usize = 64;

#[derive(Debug)]
pub(super) struct Bitwise {
    vectors: Vectors,
    divider: Divider,
    t: usize,
    /// The odd syndromes of each value of each nibble of a folded word, the lowest nibble first.
    nibbles: Vec<Row>,
    /// Those of the mask on the check bits.
    mask: [Row; MAX_ERRORS / 8],
}

impl Bitwise {
    /// `None` unless the key equation is that of a narrow-sense binary code, and proves its own result.
    pub fn new(vectors: Vectors, layout: &Layout, key: &KeyEquation) -> Option<Self> {
        let (field, t) = (key.field(), key.terms.len() / 2);
        let simple = key.squares && key.recheck.is_empty() && key.terms.len() == 2 * t;
        let fits = field.degree() <= 16 && (1..=MAX_ERRORS).contains(&t);
        let (Structure::Cyclic(code), true) = (&layout.structure, simple && fits) else {
            return None;
        };
        let syndromes = |positions: &[usize]| {
            let mut rows = [[0; 8]; MAX_ERRORS / 8];
            for (j, syndrome) in rows.as_flattened_mut()[..t].iter_mut().enumerate() {
                let terms = positions.iter().map(|&i| key.locator((i * (2 * j + 1)) as i64));
                *syndrome = field.sum(terms) as u16;
            }
            rows
        };
        let rows = |entry: usize| {
            let set = (0..4).filter(|bit| entry >> bit & 1 == 1).map(|bit| entry / 16 * 4 + bit);
            syndromes(&Vec::from_iter(set)).into_iter().take(t.div_ceil(8))
        };
        let masked = layout.offset.iter().rev().enumerate().filter(|mask| *mask.1 != 0);
        Some(Self {
            vectors,
            divider: code.divider.clone(),
            t,
            nibbles: (0..code.divider.folded_words() * 16 * 16).flat_map(rows).collect(),
            mask: syndromes(&Vec::from_iter(masked.map(|mask| mask.0))),
        })
    }

    /// The position of each error in so many bits of the cyclic code, which are in `words`.
    pub fn errors(
        &self,
        key: &KeyEquation,
        search: &ChienSearch,
        words: Vec<u64>,
        length: usize,
    ) -> Option<Vec<usize>> {
        let (mut sums, width) = (self.mask, self.t.div_ceil(8));
        for (index, bits) in self.divider.fold(self.vectors, words).iter().rev().enumerate() {
            for (column, sum) in sums[..width].iter_mut().enumerate() {
                for nibble in 0..16 {
                    let entry = (index * 16 + nibble) * 16 + (bits >> (4 * nibble) & 15) as usize;
                    let row = &self.nibbles[entry * width + column];
                    *sum = std::array::from_fn(|i| sum[i] ^ row[i]);
                }
            }
        }
        let odd = &sums.as_flattened()[..self.t];
        if odd.iter().all(|&syndrome| syndrome == 0) {
            return Some(Vec::new());
        }
        let (locator, degree) = solve(key, odd)?;
        let roots = search.roots(key, &locator[..=degree], key.probes[0].root, length);
        (roots.len() == degree).then_some(roots)
    }
}

/// Berlekamp's algorithm for a binary code. Returns the locator and its degree.
fn solve(key: &KeyEquation, odd: &[u16]) -> Option<([u32; MAX_ERRORS + 1], usize)> {
    let ((log, exp), t) = (key.field().tables(), odd.len());
    let (order, nothing) = (log.len() as u32 - 1, log[0]);
    let reduced = |sum: u32| sum.min(sum.wrapping_sub(order));
    let mut syndromes = [nothing; 2 * MAX_ERRORS];
    for j in 0..t {
        syndromes[2 * j] = log[usize::from(odd[j])];
        if syndromes[j] != nothing {
            syndromes[2 * j + 1] = reduced(2 * syndromes[j]);
        }
    }
    let (mut locator, mut both) = ([0; MAX_ERRORS + 1], [[nothing; MAX_ERRORS + 1]; 2]);
    (locator[0], both[0][0], both[1][0]) = (1, 0, 0);
    let [mut logs, mut saved] = both.each_mut();
    let (mut degree, mut saved_degree, mut pivot, mut shift) = (0, 0, 0, 1);
    for r in (0..2 * t).step_by(2) {
        let products = logs[..=degree].iter().zip(syndromes[..=r].iter().rev());
        let discrepancy = products.fold(0, |sum, (a, b)| sum ^ exp[(a + b) as usize]);
        if discrepancy != 0 {
            let (discrepancy, grown) = (log[discrepancy as usize], degree.max(r + 1 - degree));
            if grown > t {
                return None;
            }
            let factor = reduced(discrepancy + order - pivot);
            for (sum, term) in locator[shift..].iter_mut().zip(&saved[..=saved_degree]) {
                *sum ^= exp[(factor + term) as usize];
            }
            if grown > degree {
                std::mem::swap(&mut logs, &mut saved);
                (saved_degree, degree, pivot, shift) = (degree, grown, discrepancy, 0);
            }
            logs.iter_mut().zip(&locator[..=degree]).for_each(|(to, &a)| *to = log[a as usize]);
        }
        shift += 2;
    }
    Some((locator, degree))
}
