//! BCH codes over any field.

use super::construction::{Family, designed, designed_zeros, fields, poly_degree};
use crate::algebra::MAX_FIELD_SIZE;
use crate::error::{Error, Result};
use crate::input::keys::Keys;
use crate::structure::{MAX_ERRORS, MAX_LENGTH, Structure};

pub(super) const FAMILY: Family =
    Family { name: "bch", keys: &["n", "k", "t", "q", "m", "poly", "first", "step"], build };

fn build(keys: &Keys) -> Result<(Structure, usize)> {
    let (p, h) = keys.alphabet()?.unwrap_or((2, 1));
    let q = (p as usize).pow(h as u32);

    let (n, k) = (keys.optional("n", 2..=MAX_LENGTH)?, keys.optional("k", 1..=MAX_LENGTH)?);
    if n.or(k).is_none() {
        return Err(keys.missing("`n` or `k`"));
    }

    let largest = MAX_FIELD_SIZE.ilog(q) as usize;
    let given = keys.optional("m", 1..=largest)?.or(poly_degree(keys, p)?.map(|d| (d / h).max(1)));
    let t = match (keys.optional("t", 1..=MAX_ERRORS)?, n.zip(k)) {
        (Some(t), _) => t,
        (None, Some((n, k))) => {
            let m = given.unwrap_or(n.ilog(q) as usize + 1);
            radius(keys, q, fields(keys, (p, h), m)?.large().size(), n, k)?
        }
        (None, None) => return Err(keys.missing("`t`, or both `n` and `k`")),
    };
    // The check symbols depend on the field, and with `k` alone so does the length.
    let checks = |size| Ok::<_, Error>(designed_zeros(keys, q, size, 2 * t)?.0.elements().len());
    let length = |checks: usize| n.unwrap_or(k.unwrap_or(0) + checks);
    let mut m = given.unwrap_or(1);
    while given.is_none() && length(checks(q.pow(m as u32))?) >= q.pow(m as u32) {
        m += 1;
    }
    let embedding = fields(keys, (p, h), m)?;
    let checks = checks(embedding.large().size())?;
    let n = length(checks);
    if n > MAX_LENGTH {
        let most = MAX_LENGTH - checks;
        return Err(keys.refuse(
            "k",
            format!("needs n={n}, past the limit of {MAX_LENGTH}; take k={most} or less"),
        ));
    }
    if checks >= n {
        return Err(keys.refuse(
            "t",
            format!("needs {checks} check symbols, which leaves no message at n={n}"),
        ));
    }
    if k.is_some_and(|k| k != n - checks) {
        return Err(keys.refuse("k", format!("n={n} and t={t} give k={}", n - checks)));
    }
    designed(keys, embedding, 2 * t, n)
}

/// The largest designed radius that leaves `k` of `n` symbols, in a field of `size` elements.
fn radius(keys: &Keys, q: usize, size: usize, n: usize, k: usize) -> Result<usize> {
    let (mut zeros, run) = designed_zeros(keys, q, size, 0)?;
    let dimension = |t: usize| {
        (2 * t - 2..2 * t).for_each(|i| zeros.insert((run.first + i * run.step) % zeros.n()));
        (n.saturating_sub(zeros.elements().len()), t)
    };
    let all = Vec::from_iter((1..=MAX_ERRORS).map(dimension).take_while(|found| found.0 > 0));
    let (above, below) = all.split_at(all.partition_point(|found| found.0 >= k));
    match above.last() {
        Some(&(dimension, t)) if dimension == k => Ok(t),
        nearest => {
            let near = nearest.into_iter().chain(below.first());
            let near = Vec::from_iter(near.map(|(k, t)| format!("; t={t} gives k={k}")));
            Err(keys.refuse("k", format!("no BCH code of length {n} has it{}", near.concat())))
        }
    }
}
