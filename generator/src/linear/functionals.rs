//! Shares the sums that rows take of single symbols.
//!
//! A row of a network over many symbols takes one sum of the bits of each. Modulo a trinomial, the
//! bits of a·x^e for neighbouring e are mostly the same sums, so few are needed. Each is one LUT:
//! either of up to four bits, or of up to four bits and sums of the first kind, in which some bits
//! may cancel. That is two levels of logic.

use std::collections::BTreeMap;

use super::subexpressions::LUT;

/// The most operands that a sum of the second kind is sought among. The search is quadratic in them.
const MAX_OPERANDS: usize = 64;

/// As `subexpressions::share`, for columns that are symbols of so many `bits`. A term may have
/// earlier terms among its members.
pub(super) fn share(rows: &mut [Vec<u32>], columns: usize, bits: usize) -> Vec<Vec<u32>> {
    let symbol = |column: &u32| *column as usize / bits;
    let mask =
        |run: &[u32]| run.iter().fold(0u32, |mask, &column| mask | 1 << (column as usize % bits));
    let mut uses = vec![BTreeMap::<u32, usize>::new(); columns.div_ceil(bits)];
    for run in rows.iter().flat_map(|row| row.chunk_by(|a, b| symbol(a) == symbol(b))) {
        *uses[symbol(&run[0])].entry(mask(run)).or_default() += 1;
    }
    let mut terms = Vec::new();
    let known = uses.iter().enumerate().map(|(index, uses)| {
        // A LUT takes three terms out of a row, so a sum must save that many to pay.
        let paying =
            uses.iter().filter(|(mask, uses)| *uses * (mask.count_ones() as usize - 1) >= LUT - 1);
        let own = (index * bits..columns.min((index + 1) * bits)).map(|column| column as u32);
        build(own, &Vec::from_iter(paying.map(|it| *it.0)), &mut terms, columns)
    });
    let known = Vec::from_iter(known);
    for row in rows {
        let operands = |run: &[u32]| {
            known[symbol(&run[0])].get(&mask(run)).map_or(run.to_vec(), |&term| vec![term])
        };
        *row = row.chunk_by(|a, b| symbol(a) == symbol(b)).flat_map(operands).collect();
    }
    terms
}

/// Adds terms for those of the `wanted` sums of one symbol's `bits` that one LUT can make, and
/// returns the column of each.
fn build(
    bits: impl Iterator<Item = u32>,
    wanted: &[u32],
    terms: &mut Vec<Vec<u32>>,
    columns: usize,
) -> BTreeMap<u32, u32> {
    let mut operands = Vec::from_iter(bits.zip(0..).map(|(column, bit)| (1u32 << bit, column)));
    let (inputs, mut known) = (operands.clone(), BTreeMap::new());
    let mut add = |mask: u32, members: Vec<u32>| {
        terms.push(members);
        *known.entry(mask).or_insert((columns + terms.len() - 1) as u32)
    };
    let (light, heavy): (Vec<u32>, Vec<u32>) =
        wanted.iter().partition(|mask| mask.count_ones() as usize <= LUT);
    for mask in light {
        let members = inputs.iter().filter(|input| mask & input.0 != 0).map(|input| input.1);
        operands.push((mask, add(mask, members.collect())));
    }
    operands.truncate(MAX_OPERANDS);

    // Every sum of up to two operands, by the fewest.
    let mut pairs =
        BTreeMap::from_iter(operands.iter().map(|&(mask, column)| (mask, vec![column])));
    for (i, a) in operands.iter().enumerate() {
        for b in &operands[..i] {
            pairs.entry(a.0 ^ b.0).or_insert(vec![b.1, a.1]);
        }
    }
    pairs.insert(0, Vec::new());
    for mask in heavy {
        let ways = pairs.iter().filter_map(|(half, members)| {
            Some([&members[..], pairs.get(&(mask ^ half))?].concat())
        });
        if let Some(members) = ways.min_by_key(Vec::len) {
            add(mask, members);
        }
    }
    known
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
        fn every_row_keeps_its_sum(sets in vec(btree_set(0..50u32, 0..40), 1..200), bits in 2..=16usize) {
            let mut rows: Vec<Vec<u32>> = sets.iter().map(|set| set.iter().copied().collect()).collect();
            let terms = share(&mut rows, 50, bits);
            let mut masks = Vec::from_iter((0..50).map(|column| 1u64 << column));
            let sum = |masks: &[u64], members: &[u32]| members.iter().fold(0, |sum, &it| sum ^ masks[it as usize]);
            for term in &terms {
                prop_assert!(term.len() <= LUT);
                masks.push(sum(&masks, term));
            }
            for (row, set) in rows.iter().zip(&sets) {
                prop_assert_eq!(sum(&masks, row), set.iter().fold(0, |sum, column| sum | 1 << column));
            }
        }
    }
}
