//! Hsiao's codes, which correct one error and detect two: every column has odd weight, the ones are
//! as few as can be, and the rows have the same number of them to within one.

use super::construction::Family;
use crate::error::Result;
use crate::input::keys::Keys;
use crate::linear::LinearCode;
use crate::structure::{MAX_LENGTH, Structure};

pub(super) const FAMILY: Family = Family { name: "hsiao", keys: &["k"], build };

fn build(keys: &Keys) -> Result<(Structure, usize)> {
    let k = keys.required("k", 1..=MAX_LENGTH - 17)?;
    let checks = (3..).find(|&checks| (1 << (checks - 1)) - checks >= k).expect("17 are enough");
    let mut columns = Vec::new();
    for weight in (3..=checks as u32).step_by(2) {
        let all = (0..1u32 << checks).filter(|column| column.count_ones() == weight);
        columns.extend(balanced(all.take(k - columns.len()).collect(), checks));
    }
    let bits = columns.into_iter().map(|column| (0..checks).map(|row| column >> row & 1).collect());
    Ok((Structure::Linear(LinearCode::of_columns(bits).into()), k + checks))
}

/// Moves ones from the fullest row to the emptiest. The order of these moves fixes the codewords
/// of every CODE string.
fn balanced(mut columns: Vec<u32>, checks: usize) -> Vec<u32> {
    let mut used = vec![false; 1 << checks];
    columns.iter().for_each(|&column| used[column as usize] = true);
    let count = |row: usize| columns.iter().filter(|&column| column >> row & 1 == 1).count();
    let (mut ones, mut index) = (Vec::from_iter((0..checks).map(count)), 0);
    loop {
        let fullest = (0..checks).max_by_key(|&row| ones[row]).unwrap_or(0);
        let emptiest = (0..checks).min_by_key(|&row| ones[row]).unwrap_or(0);
        if ones[fullest] <= ones[emptiest] + 1 {
            columns.sort_unstable();
            return columns;
        }
        // More columns have only the one of these rows than only the other, so some move is free.
        let both = 1 << fullest | 1 << emptiest;
        while columns[index] & both != 1 << fullest || used[(columns[index] ^ both) as usize] {
            index = (index + 1) % columns.len();
        }
        used.swap(columns[index] as usize, (columns[index] ^ both) as usize);
        columns[index] ^= both;
        (ones[fullest], ones[emptiest]) = (ones[fullest] - 1, ones[emptiest] + 1);
    }
}
