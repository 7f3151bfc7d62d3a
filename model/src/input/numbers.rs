//! Integers and polynomials, as the values of keys spell them.

use num_bigint::BigUint;

use crate::algebra::number::prime_power;

/// Long enough for the mask of the largest code in hex, short enough to convert in an instant.
const MAX_DIGITS: usize = 40_000;

pub(super) fn natural(text: &str) -> Option<BigUint> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (text, 10),
    };
    let plausible = digits.len() <= MAX_DIGITS && digits.starts_with(char::is_alphanumeric);
    plausible.then(|| BigUint::parse_bytes(digits.as_bytes(), radix))?
}

pub(super) fn integer(text: &str) -> Option<i64> {
    let magnitude = natural(text.strip_prefix(['-', '+']).unwrap_or(text))?;
    let magnitude = i64::from(i32::try_from(magnitude).ok()?);
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

pub(super) fn digits(mut number: BigUint, base: usize) -> Vec<u32> {
    if base <= 256 {
        let digits = number.to_radix_le(base as u32).into_iter().map(u32::from).collect();
        return crate::algebra::poly::trim(digits);
    }
    let mut digits = Vec::new();
    while number.bits() > 0 {
        digits.push((&number % base).iter_u32_digits().next().unwrap_or(0));
        number /= base;
    }
    digits
}

/// Terms `c`, `x`, `cx^e` or `c*x**e` with signs between, and each power at most once.
pub(super) fn polynomial(text: &str, q: usize) -> Option<Vec<u32>> {
    let (mut coefficients, text) = (Vec::new(), text.replace("**", "^").replace('-', "+-"));
    for term in
        text.strip_prefix('+').filter(|rest| rest.starts_with('-')).unwrap_or(&text).split('+')
    {
        let (negative, term) = term.strip_prefix('-').map_or((false, term), |term| (true, term));
        let (factor, power) = match term.rsplit_once('x') {
            None => (term, 0),
            Some((factor, "")) => (factor, 1),
            Some((factor, power)) => (factor, power.strip_prefix('^')?.parse::<u16>().ok()?.into()),
        };
        let factor = factor.strip_suffix('*').unwrap_or(factor);
        let factor = if factor.is_empty() && !term.is_empty() { 1 } else { integer(factor)? };
        coefficients.resize(coefficients.len().max(power + 1), 0);
        if coefficients[power] != 0 || !(1..q as i64).contains(&factor) {
            return None;
        }
        coefficients[power] = if negative { negated(factor as u32, q)? } else { factor as u32 };
    }
    Some(coefficients)
}

/// The negative of an element of GF(q), digit by digit.
fn negated(element: u32, q: usize) -> Option<u32> {
    let (p, degree) = prime_power(q)?;
    let places = (0..degree as u32).map(|i| p.pow(i));
    Some(places.map(|place| (p - element / place % p) % p * place).sum())
}
