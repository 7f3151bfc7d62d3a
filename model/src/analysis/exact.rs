//! The true minimum distance, by enumerating a code or its dual.

use num_bigint::{BigInt, Sign};

use crate::algebra::{Field, poly};
use crate::code::Layout;
use crate::error::{Error, Result};
use crate::{Code, Symbol};

/// The most symbols that are visited, in characteristic 2 and in the slower odd ones.
const MAX_SYMBOLS: [u64; 2] = [1 << 34, 1 << 29];

/// Whether the enumeration takes no more than a moment.
pub(super) fn is_quick(code: &Code) -> bool {
    let words = (code.q() as u64).checked_pow(code.k().min(code.n() - code.k()) as u32);
    words.is_some_and(|words| {
        words
            <= (MAX_SYMBOLS[usize::from(code.field().characteristic() != 2)] >> 5)
                / code.n().max(64) as u64
    })
}

/// The least weight of a nonzero codeword, or an error if code and dual are both too large.
pub fn minimum_distance(code: &Code) -> Result<usize> {
    let (layout, field, n, k) = (Layout::of(code), code.field(), code.n(), code.k());
    let dimension = k.min(n - k);
    let limit = MAX_SYMBOLS[usize::from(field.characteristic() != 2)] / n.max(64) as u64;
    if (code.q() as u64).checked_pow(dimension as u32).is_none_or(|words| words > limit) {
        return Err(Error::Unsupported(format!(
            "--exact: the smaller of {code} and its dual has {}^{dimension} words; at this length the limit is {limit}",
            code.q()
        )));
    }
    let parities = Vec::from_iter(layout.rows());
    if dimension == k {
        let counts = weight_counts(field, &parities);
        return Ok((1..=n).find(|&weight| counts[weight] > 0).expect("a code has a nonzero word"));
    }
    // Signs do not change weights, so the transpose serves for the dual.
    let transposed: Vec<Vec<u32>> =
        (0..n - k).map(|j| parities.iter().map(|row| row[j]).collect()).collect();
    Ok(mac_williams(code.q(), &weight_counts(field, &transposed)))
}

/// How many words of each weight the matrix [I | `rows`] spans.
fn weight_counts(field: &Field, rows: &[Vec<u32>]) -> Vec<u64> {
    let mut generators: Vec<Vec<Symbol>> = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let full: Vec<u32> =
            (0..rows.len()).map(|j| u32::from(i == j)).chain(row.iter().copied()).collect();
        generators.extend(
            field
                .basis()
                .map(|unit| poly::scale(field, &full, unit).iter().map(|&a| a as Symbol).collect()),
        );
    }
    let (p, n) = (u64::from(field.characteristic()), generators[0].len());
    let (mut word, mut counts) = (vec![0; n], vec![0; n + 1]);
    counts[0] = 1;
    // A Gray code: each word is the one before plus a single generator.
    for index in 1..p.pow(generators.len() as u32) {
        if p == 2 {
            word.iter_mut()
                .zip(&generators[index.trailing_zeros() as usize])
                .for_each(|(a, b)| *a ^= b);
        } else {
            let generator = &generators[(1..).take_while(|&e| index % p.pow(e) == 0).count()];
            word.iter_mut()
                .zip(generator)
                .for_each(|(a, &b)| *a = field.add((*a).into(), b.into()) as Symbol);
        }
        counts[word.iter().fold(0u32, |weight, &symbol| weight.wrapping_add(u32::from(symbol != 0)))
            as usize] += 1;
    }
    counts
}

/// The least nonzero weight in the dual of a code with these weight counts.
fn mac_williams(q: usize, counts: &[u64]) -> usize {
    let (q, n) = (q as i64, counts.len() as i64 - 1);
    // For each weight x that occurs, the Krawtchouk values K(w − 1, x) and K(w, x).
    let weights = (0..=n).filter(|&x| counts[x as usize] > 0);
    let mut values: Vec<_> = weights.map(|x| (x, BigInt::ZERO, BigInt::from(1))).collect();
    let occurs = |w: &i64| {
        let mut total = BigInt::ZERO;
        for (x, before, last) in &mut values {
            let next = (&*last * ((n - w + 1) * (q - 1) + w - 1 - q * *x)
                - &*before * ((q - 1) * (n - w + 2)))
                / w;
            *before = std::mem::replace(last, next);
            total += &*last * counts[*x as usize];
        }
        total.sign() == Sign::Plus
    };
    (1..=n).find(occurs).expect("a code has a nonzero word") as usize
}
