//! Roth and Zeh's cyclic codes, built so that concatenation turns them into BCH codes.

use std::cmp::Reverse;

use super::construction::{Family, full_length, splitting_field};
use crate::algebra::number::{coset, gcd, order};
use crate::error::Result;
use crate::inner::Inner;
use crate::input::keys::Keys;
use crate::structure::{Design, MAX_LENGTH, MAX_SEARCHED_ERRORS, Structure};

pub(super) const FAMILY: Family =
    Family { name: "roth-zeh", keys: &["q", "n", "d", "b", "w", "ell", "r", "poly"], build };

/// The most zeros of the concatenated code, D − 1: enough for t = 128 over GF(8).
const MAX_RUN: usize = 1024;
/// The longest inner code.
const MAX_INNER_LENGTH: usize = 255;

fn build(keys: &Keys) -> Result<(Structure, usize)> {
    let (p, degree) = keys.alphabet()?.ok_or_else(|| keys.missing("`q`"))?;
    let q = (p as usize).pow(degree as u32);
    if degree == 1 || q > MAX_INNER_LENGTH + 1 {
        return Err(keys.refuse("q", "must be a square or higher power of a prime, from 4 to 256"));
    }
    let n = keys.required("n", 3..=MAX_LENGTH)?;
    let d = keys.required("d", 2..=(n - 1).min(2 * MAX_SEARCHED_ERRORS + 2))?;
    let ell = keys.optional("ell", 2..=q - 1)?.unwrap_or(q - 1);
    if gcd(n, ell * q) != 1 {
        return Err(keys.refuse("n", format!(
            "must be coprime to q={q} and ell={ell}, like 85, 341 or 683 over GF(4) and 73 or 585 over GF(8)"
        )));
    }
    let asked = keys.optional("r", 2..=q)?;
    let subfields =
        (1..degree).filter(|a| degree % a == 0).map(|a| ((p as usize).pow(a as u32), degree / a));
    let (r, h) = subfields
        .filter(|&(r, _)| asked.is_none_or(|asked| asked == r))
        .find(|&(r, h)| gcd(r, ell) == 1 && order(r, ell) == h)
        .ok_or_else(|| keys.refuse("ell", format!("needs a subfield GF(r) with q = r^h, where r has order h modulo ell; ell={} always has one", q - 1)))?;
    let embedding = splitting_field(keys, (p, degree), n)?;

    let shape = Inner { q, n, distance: d, r, h, ell, b: 0, w: 1 };
    let run = shape.run();
    if run > MAX_RUN {
        return Err(keys.refuse("d", format!("needs {run} syndromes, past the limit of {MAX_RUN}")));
    }
    let lowest = 1 - run as i64;
    let (b, w) = (keys.signed("b")?, keys.optional("w", 1..=ell - 1)?);
    if b.is_some_and(|b| !(lowest..=0).contains(&b)) {
        return Err(keys.refuse("b", format!("expected an integer from {lowest} to 0")));
    }
    if w.is_some_and(|w| gcd(w, ell) != 1) {
        return Err(keys.refuse("w", format!("must be coprime to ell={ell}")));
    }
    let inner = best(shape, b, w);
    full_length(embedding, inner.zeros(), Design::Concatenated(inner))
}

/// The choice of whichever of b and w is open with the fewest check symbols. Ties go to the
/// longest run for list decoding, then to the least w, then to the least b: this order fixes
/// the codewords of every CODE string without `b` or `w`.
pub(crate) fn best(shape: Inner, b: Option<i64>, w: Option<usize>) -> Inner {
    // Conjugate values of w give equivalent codes.
    let Inner { r, ell, .. } = shape;
    let leaders = (1..ell).filter(|&w| gcd(w, ell) == 1 && coset(w, r, ell).min() == Some(w));
    let ws = w.map_or_else(|| leaders.collect(), |w| vec![w]).into_iter();
    let bs = b.map_or(1 - shape.run() as i64..=0, |b| b..=b);
    ws.flat_map(|w| bs.clone().map(move |b| Inner { b, w, ..shape }))
        .min_by_key(|inner| {
            let zeros = inner.zeros();
            (zeros.elements().len(), Reverse(inner.widened(&zeros).1))
        })
        .expect("w = 1 and b = 0 are always admitted")
}
