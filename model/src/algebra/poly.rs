//! Polynomials over a field, as coefficient slices with the lowest power first.
//!
//! Results carry no leading zeros, so the zero polynomial is empty.

use super::Field;

/// `a` without its leading zeros.
pub fn trim(mut a: Vec<u32>) -> Vec<u32> {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    a
}

/// a(x).
#[inline]
pub fn eval(field: &Field, a: &[u32], x: u32) -> u32 {
    let Some(step) = field.log(x).filter(|_| field.characteristic() == 2) else {
        return a.iter().rev().fold(0, |value, &c| field.add(field.mul(value, x), c));
    };
    // With logarithms no product waits for the one before, as it does in Horner's rule.
    let (order, mut log, mut value) = (field.size() - 1, 0, 0);
    for &c in a {
        value ^= field.mul_log(c, log);
        log = (log + step).min((log + step).wrapping_sub(order));
    }
    value
}

/// Adds c·b to the front of `a`.
#[inline]
pub fn add_scaled(field: &Field, a: &mut [u32], c: u32, b: &[u32]) {
    match c {
        0 => {}
        1 if field.characteristic() == 2 => a.iter_mut().zip(b).for_each(|(a, b)| *a ^= b),
        _ => a.iter_mut().zip(b).for_each(|(a, &b)| *a = field.add(*a, field.mul(c, b))),
    }
}

/// c·a.
pub fn scale(field: &Field, a: &[u32], c: u32) -> Vec<u32> {
    a.iter().map(|&a| field.mul(a, c)).collect()
}

/// a − b.
pub fn sub(field: &Field, a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut difference = a.to_vec();
    difference.resize(a.len().max(b.len()), 0);
    add_scaled(field, &mut difference, field.neg(1), b);
    trim(difference)
}

/// a·b.
pub fn mul(field: &Field, a: &[u32], b: &[u32]) -> Vec<u32> {
    mul_truncated(field, a, b, a.len() + b.len())
}

/// a·b modulo x^`len`.
pub fn mul_truncated(field: &Field, a: &[u32], b: &[u32], len: usize) -> Vec<u32> {
    let mut product = vec![0; len];
    for (i, &c) in a.iter().enumerate().take(len) {
        add_scaled(field, &mut product[i..], c, b);
    }
    trim(product)
}

/// The quotient and remainder of `a` by `b`, whose leading coefficient must not be zero.
pub fn div_rem(field: &Field, a: &[u32], b: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let inverse_of_leading = field.inv(b[b.len() - 1]);
    let mut remainder = a.to_vec();
    let mut quotient = vec![0; (a.len() + 1).saturating_sub(b.len())];
    for i in (0..quotient.len()).rev() {
        quotient[i] = field.mul(remainder[i + b.len() - 1], inverse_of_leading);
        add_scaled(field, &mut remainder[i..], field.neg(quotient[i]), b);
    }
    (trim(quotient), trim(remainder))
}

/// Divides a remainder by x, modulo a polynomial with a constant term. It keeps its leading zeros.
pub fn divide_by_x(field: &Field, remainder: &mut Vec<u32>, modulus: &[u32]) {
    let factor = field.neg(field.div(remainder[0], modulus[0]));
    remainder.push(0);
    add_scaled(field, remainder, factor, modulus);
    remainder.remove(0);
}

/// The way back, for a monic modulus.
pub fn multiply_by_x(field: &Field, remainder: &mut Vec<u32>, modulus: &[u32]) {
    let factor = field.neg(remainder.pop().unwrap_or(0));
    remainder.insert(0, 0);
    add_scaled(field, remainder, factor, modulus);
}

/// The monic polynomial with these roots.
pub fn from_roots(field: &Field, roots: impl IntoIterator<Item = u32>) -> Vec<u32> {
    roots.into_iter().fold(vec![1], |product, root| mul(field, &[field.neg(root), 1], &product))
}

/// The binomial coefficient C(n, k) modulo the prime `p`, by Lucas's theorem.
pub fn binomial(n: usize, k: usize, p: u32) -> u32 {
    let p = p as usize;
    if k == 0 || k % p > n % p {
        return u32::from(k == 0);
    }
    let low = (0..k % p).fold(1, |c, i| c * (n % p - i) % p * super::number::inverse(i + 1, p) % p);
    (low * binomial(n / p, k / p, p as u32) as usize % p) as u32
}

/// The Hasse derivative of the given order. Unlike the ordinary one, it does not vanish at a
/// root whose multiplicity the characteristic divides.
pub fn hasse(field: &Field, a: &[u32], order: usize) -> Vec<u32> {
    let p = field.characteristic();
    trim((order..a.len()).map(|j| field.mul(a[j], binomial(j, order, p))).collect())
}

/// The first `len` coefficients of the power series h/f, where f(0) = 1.
pub fn series(field: &Field, h: &[u32], f: &[u32], len: usize) -> Vec<u32> {
    let mut terms = h.to_vec();
    terms.resize(len, 0);
    for j in 0..len {
        let term = field.neg(terms[j]);
        add_scaled(field, &mut terms[j + 1..], term, &f[1..]);
    }
    terms
}
