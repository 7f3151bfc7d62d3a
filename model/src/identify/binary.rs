//! The generator of a binary code: the greatest common divisor of the differences.

use num_bigint::BigUint;

use super::describe;
use crate::Symbol;
use crate::algebra::number::bits;
use crate::algebra::{Embedding, Field};
use crate::structure::{MAX_CHECKS, MAX_LENGTH};
use crate::zeros::Zeros;

/// The most errors of a long code whose check bits come first.
const MAX_LEADING_ERRORS: usize = 72;

/// The numbers of check bits that may stand before the message.
fn rotations(length: usize, parity_first: bool) -> Vec<usize> {
    let usual = |checks: &usize| {
        let fields = bits(length)..=(bits(length) + 2).min(16);
        length < 1024
            || fields
                .into_iter()
                .any(|m| checks.is_multiple_of(m) && checks / m <= MAX_LEADING_ERRORS)
    };
    if parity_first { (2..length.min(MAX_CHECKS)).filter(usual).collect() } else { vec![0] }
}

pub(super) fn cost(length: usize, parity_first: bool) -> usize {
    rotations(length, parity_first).len() * length * (length / 64 + 40)
}

/// A polynomial over GF(2), with x^i in bit i.
fn polynomial(bits: &[Symbol]) -> BigUint {
    let digits = Vec::from_iter(bits.iter().map(|&bit| bit as u8));
    BigUint::from_radix_be(&digits, 2).expect("the symbols are bits")
}

/// Without any factor x, which tells nothing.
fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let odd = |a: BigUint| a.trailing_zeros().map_or(BigUint::ZERO, |zeros| a >> zeros);
    let (mut a, mut b) = (odd(a.clone()), odd(b.clone()));
    while b.bits() > 0 {
        if a.bits() > b.bits() {
            std::mem::swap(&mut a, &mut b);
        }
        b ^= &a;
        if a.bits() == 0 {
            return b;
        }
        b = odd(b);
    }
    a
}

/// The codes that these words may be in, if the first three are undamaged.
pub(super) fn suggest(words: &[Vec<Symbol>], parity_first: bool) -> Vec<String> {
    let (length, mut names) = (words[0].len(), Vec::new());
    for checks in rotations(length, parity_first).into_iter().filter(|_| length <= MAX_LENGTH) {
        names.extend(shared(words, checks, length));
    }
    // An overall parity bit is no part of the polynomial.
    if !parity_first && names.is_empty() {
        names.extend(shared(words, 0, length - 1).into_iter().map(|name| name + ",extend=1"));
    }
    names
}

/// For the first `length` bits of words that start with so many check bits.
fn shared(words: &[Vec<Symbol>], checks: usize, length: usize) -> Vec<String> {
    let difference = |word: &Vec<Symbol>| {
        let mut bits = Vec::from_iter(word[..length].iter().zip(&words[0]).map(|(a, b)| a ^ b));
        bits.rotate_left(checks);
        polynomial(&bits)
    };
    let degree = |a: &BigUint| (a.bits() as usize).saturating_sub(1);
    let mut common = gcd(&difference(&words[1]), &difference(&words[2]));
    if degree(&common) < bits(length).max(checks) {
        return Vec::new();
    }
    // A factor that is there by chance is missing from half the others, and a damaged one has hardly any.
    let differences = Vec::from_iter(words[3..].iter().map(difference));
    let divisors =
        |common: &BigUint| Vec::from_iter(differences.iter().map(|other| gcd(common, other)));
    // Half of all the frames may be damaged, and the first three are not.
    let whole = words.len().div_ceil(2) - 3;
    loop {
        let mut all = divisors(&common);
        all.sort_by_key(|divisor| std::cmp::Reverse(divisor.bits()));
        let middle = all.swap_remove(whole - 1);
        if std::mem::replace(&mut common, middle) == common {
            break;
        }
    }
    let small = |divisor: &BigUint| degree(divisor) + bits(length) > degree(&common);
    let generator = divisors(&common)
        .iter()
        .filter(|it| small(it))
        .fold(common.clone(), |all, it| gcd(&all, it));
    if !(bits(length)..length.min(MAX_CHECKS)).contains(&degree(&generator))
        || (checks > 0 && degree(&generator) != checks)
    {
        return Vec::new();
    }
    let generator = Vec::from_iter(generator.to_radix_le(2).into_iter().map(u32::from));
    let splitting = (bits(length)..=16).find_map(|m| {
        let field = Field::new(2, m).ok()?;
        let zeros = Zeros::of_generator(
            &Embedding::new(&Field::new(2, 1).ok()?, &field),
            field.size() - 1,
            &generator,
        );
        (zeros.elements().len() + 1 == generator.len()).then_some((field, zeros))
    });
    splitting.map_or(Vec::new(), |(field, zeros)| describe::bch(&field, &zeros, length, checks > 0))
}
