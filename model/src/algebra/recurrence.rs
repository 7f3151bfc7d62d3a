//! The shortest linear recurrence of a sequence: the two solvers of the key equation.

use super::{Field, poly};

/// The Berlekamp-Massey algorithm. Returns the connection polynomial Λ, with Λ(0) = 1, and the
/// length of its register, among the multiples of the `known` factor.
///
/// With `squares`, every second discrepancy is known to vanish and is skipped.
pub fn berlekamp_massey(
    field: &Field,
    sequence: &[u32],
    known: &[u32],
    squares: bool,
) -> (Vec<u32>, usize) {
    let erased = known.len() - 1;
    let mut locator = known.to_vec();
    locator.resize(sequence.len().max(erased) + 1, 0);
    let (mut saved, mut spare) = (known.to_vec(), Vec::with_capacity(locator.len()));
    let (mut length, mut saved_discrepancy, mut saved_at) = (erased, 1, erased as isize - 1);
    for r in (erased..sequence.len()).step_by(1 + usize::from(squares)) {
        let products = locator[..=length].iter().zip(sequence[..=r].iter().rev());
        let discrepancy = field.sum(products.map(|(&a, &b)| field.mul(a, b)));
        if discrepancy == 0 {
            continue;
        }
        let grows = 2 * length <= r + erased;
        if grows {
            spare.clear();
            spare.extend_from_slice(&locator[..=length]);
        }
        let factor = field.neg(field.div(discrepancy, saved_discrepancy));
        poly::add_scaled(field, &mut locator[(r as isize - saved_at) as usize..], factor, &saved);
        if grows {
            std::mem::swap(&mut saved, &mut spare);
            (length, saved_discrepancy, saved_at) =
                (r + 1 + erased - length, discrepancy, r as isize);
        }
    }
    (poly::trim(locator), length)
}

/// The extended Euclidean algorithm on x^L and the sequence times the `known` factor, stopped
/// halfway. Returns what [`berlekamp_massey`] does whenever the register is short enough to be
/// unique, and otherwise a length too large to accept.
pub fn euclid(field: &Field, sequence: &[u32], known: &[u32]) -> (Vec<u32>, usize) {
    let (terms, erased) = (sequence.len(), known.len() - 1);
    let mut modulus = vec![0; terms];
    modulus.push(1);
    let mut old = (modulus, Vec::new());
    let mut new = (poly::mul_truncated(field, sequence, known, terms), known.to_vec());
    while 2 * new.0.len() > terms + erased {
        let (quotient, remainder) = poly::div_rem(field, &old.0, &new.0);
        let cofactor = poly::sub(field, &old.1, &poly::mul(field, &quotient, &new.1));
        old = std::mem::replace(&mut new, (remainder, cofactor));
    }
    let (evaluator, locator) = new;
    if locator[0] == 0 {
        return (vec![1], terms + 1);
    }
    (poly::scale(field, &locator, field.inv(locator[0])), evaluator.len().max(locator.len() - 1))
}
