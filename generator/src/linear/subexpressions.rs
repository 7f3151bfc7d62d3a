//! Finds the XORs that several outputs have in common, with four-input LUTs in mind.
//!
//! A shared term is the XOR of two to four inputs, so it is one LUT, and terms are not built from
//! other terms, so sharing adds at most one level to any path.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::target::DEVICE;

pub(super) const LUT: usize = DEVICE.lut_inputs;
/// The columns that are searched together. More find little more, and the time grows with them.
const BLOCK: usize = 256;
/// Up to this many entries, every column is tried as the seed of every term.
const THOROUGH: usize = 3_000;

/// Rewrites `rows`, each a list of columns below `columns`, and returns the shared terms.
/// Term i appears in the rows as column `columns` + i.
pub(super) fn share(rows: &mut [Vec<u32>], columns: usize, reserved: usize) -> Vec<Vec<u32>> {
    let tabled = [3, LUT].map(|size| {
        let mut rows = rows.to_vec();
        (by_tables(&mut rows, columns, size), rows)
    });
    let greedy = (by_growing(rows, columns, reserved), rows.to_vec());
    let cost = |(terms, rows): &(Vec<_>, Vec<_>)| luts(terms, rows, reserved);
    let (terms, best) =
        [greedy].into_iter().chain(tabled).min_by_key(cost).expect("there are three");
    rows.clone_from_slice(&best);
    terms
}

/// The LUTs of some terms, and of the rows that are left.
pub(super) fn luts(terms: &[Vec<u32>], rows: &[Vec<u32>], reserved: usize) -> usize {
    let of_row = |row: &Vec<u32>| (row.len() + reserved).saturating_sub(1).div_ceil(LUT - 1);
    terms.len() + rows.iter().map(of_row).sum::<usize>()
}

/// Cuts the columns that several rows use into groups of `size`, and shares every sum within a
/// group that some row needs. That wins when many rows have few columns.
fn by_tables(rows: &mut [Vec<u32>], columns: usize, size: usize) -> Vec<Vec<u32>> {
    let mut uses = vec![0; columns];
    rows.iter().flatten().for_each(|&column| uses[column as usize] += 1);
    let mut group = vec![None; columns];
    (0..columns)
        .filter(|&column| uses[column] > 1)
        .enumerate()
        .for_each(|(i, column)| group[column] = Some(i / size));
    let (mut terms, mut known) = (Vec::new(), BTreeMap::new());
    for row in rows.iter_mut().filter(|row| row.len() > LUT) {
        let together = |a: &u32, b: &u32| {
            group[*a as usize].is_some() && group[*a as usize] == group[*b as usize]
        };
        let operand = |members: &[u32]| match members {
            [column] => *column,
            _ => *known.entry(members.to_vec()).or_insert_with(|| {
                terms.push(members.to_vec());
                (columns + terms.len() - 1) as u32
            }),
        };
        *row = row.chunk_by(together).map(operand).collect();
    }
    terms
}

/// Takes the term that saves the most, again and again.
fn by_growing(rows: &mut [Vec<u32>], columns: usize, reserved: usize) -> Vec<Vec<u32>> {
    let thorough = rows.iter().map(Vec::len).sum::<usize>() <= THOROUGH;
    let mut terms = Vec::new();
    for first in (0..columns).step_by(BLOCK) {
        let mut block = Block::new(rows, first..columns.min(first + BLOCK), reserved);
        while let Some(term) = block.next_term(thorough) {
            let members: Vec<u32> = term.iter().map(|&column| (first + column) as u32).collect();
            for row in block.take(&term) {
                rows[row].retain(|column| !members.contains(column));
                rows[row].push((columns + terms.len()) as u32);
            }
            terms.push(members);
        }
    }
    terms
}

type Rows = Vec<u64>;

fn members(rows: &[u64]) -> impl Iterator<Item = usize> {
    let set_bits = |word: u64| {
        std::iter::successors(Some(word), |w| Some(w & w.wrapping_sub(1))).take_while(|&w| w != 0)
    };
    rows.iter().enumerate().flat_map(move |(i, &word)| {
        set_bits(word).map(move |w| 64 * i + w.trailing_zeros() as usize)
    })
}

fn overlap(a: &[u64], b: &[u64]) -> u32 {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum()
}

struct Block {
    /// For each column, the rows that use it and need more than one LUT.
    uses: Vec<Rows>,
    /// The LUT inputs that each row needs.
    weights: Vec<usize>,
    /// The columns that may still seed a term.
    seeds: Vec<usize>,
}

impl Block {
    fn new(rows: &[Vec<u32>], columns: std::ops::Range<usize>, reserved: usize) -> Self {
        let weights: Vec<usize> = rows.iter().map(|row| row.len() + reserved).collect();
        let mut uses = vec![vec![0; rows.len().div_ceil(64)]; columns.len()];
        for (i, row) in rows.iter().enumerate().filter(|&(i, _)| weights[i] > LUT) {
            for column in
                row.iter().map(|&column| column as usize).filter(|column| columns.contains(column))
            {
                uses[column - columns.start][i / 64] |= 1 << (i % 64);
            }
        }
        Self { seeds: (0..uses.len()).collect(), uses, weights }
    }

    /// The saving, in sixths of a LUT, of a term of `size` inputs that `rows` would use. A row of
    /// w inputs takes ⌈(w − 1)/3⌉ LUTs; the rounding matters in short rows and evens out in long ones.
    fn saving(&self, rows: &[u64], size: usize) -> isize {
        let luts = |weight: usize| (weight - 1).div_ceil(LUT - 1).max(1);
        let row = |weight: usize| match weight {
            ..=10 => 3 * (luts(weight) - luts(weight + 1 - size)) + (size - 1).min(weight - LUT),
            _ => 2 * (size - 1),
        };
        members(rows).map(|i| row(self.weights[i])).sum::<usize>() as isize - 6
    }

    /// The best term that grows from `seed` by always adding the column that keeps the most rows.
    fn grow(&self, seed: usize) -> Option<(isize, Vec<usize>)> {
        let (mut term, mut rows, mut best) = (vec![seed], self.uses[seed].clone(), None);
        while term.len() < LUT {
            let others = (0..self.uses.len()).filter(|column| !term.contains(column));
            let Some((2.., Reverse(next))) =
                others.map(|column| (overlap(&rows, &self.uses[column]), Reverse(column))).max()
            else {
                break;
            };
            rows.iter_mut().zip(&self.uses[next]).for_each(|(rows, uses)| *rows &= uses);
            term.push(next);
            let saving = self.saving(&rows, term.len());
            if saving > best.as_ref().map_or(0, |best: &(isize, _)| best.0) {
                best = Some((saving, term.clone()));
            }
        }
        best
    }

    fn next_term(&mut self, thorough: bool) -> Option<Vec<usize>> {
        let mut best = if thorough {
            self.seeds.iter().filter_map(|&seed| self.grow(seed)).min_by_key(|term| Reverse(term.0))
        } else {
            None
        };
        while best.is_none() && !thorough {
            let busiest = (0..self.seeds.len())
                .max_by_key(|&i| overlap(&self.uses[self.seeds[i]], &self.uses[self.seeds[i]]))?;
            best = self.grow(self.seeds[busiest]);
            if best.is_none() {
                self.seeds.remove(busiest);
            }
        }
        best.map(|(_, mut term)| {
            term.sort_unstable();
            term
        })
    }

    /// Removes a term's columns from the rows that have them all, and returns those rows.
    fn take(&mut self, term: &[usize]) -> Vec<usize> {
        let common =
            |word: usize| term.iter().fold(!0, |rows, &column| rows & self.uses[column][word]);
        let rows: Vec<usize> =
            members(&Rows::from_iter((0..self.uses[0].len()).map(common))).collect();
        for &row in &rows {
            self.weights[row] -= term.len() - 1;
            let done = self.weights[row] <= LUT;
            for column in (0..self.uses.len()).filter(|column| done || term.contains(column)) {
                self.uses[column][row / 64] &= !(1 << (row % 64));
            }
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

        #[test]
        fn sharing_keeps_every_sum(sets in vec(btree_set(0..300u32, 0..150), 1..70), reserved in 0..3usize) {
            let mut rows: Vec<Vec<u32>> = sets.iter().map(|set| set.iter().copied().collect()).collect();
            let terms = share(&mut rows, 300, reserved);
            prop_assert!(terms.iter().all(|term| (2..=LUT).contains(&term.len()) && term.iter().all(|&c| c < 300)));
            for (row, set) in rows.iter().zip(&sets) {
                let expand = |&column: &u32| column.checked_sub(300).map_or(vec![column], |i| terms[i as usize].clone());
                let mut expanded: Vec<u32> = row.iter().flat_map(expand).collect();
                expanded.sort_unstable();
                prop_assert!(expanded.iter().eq(set));
            }
        }
    }

    #[test]
    fn all_sums_of_a_byte_take_little_more_than_a_lut_each() {
        let mut rows: Vec<Vec<u32>> = (1..256)
            .map(|sum| (0..8).filter(|bit| sum >> bit & 1 == 1).chain([7 + sum]).collect())
            .collect();
        let alone = luts(&[], &rows, 0);
        let terms = share(&mut rows, 8 + 255, 0);
        assert_eq!(alone, 427);
        assert!(luts(&terms, &rows, 0) < 300, "{}", luts(&terms, &rows, 0));
    }
}
