//! From the roots of a generator to the keys that name it.

use crate::algebra::number::{coset, gcd, inverse, residue};
use crate::algebra::{Field, poly};
use crate::zeros::Zeros;

/// The orders to name, each with the sign of its roots. A word that is read backwards has the
/// inverse roots, so nothing in the algebra tells the two apart.
fn orders(parity_first: bool, cyclic: bool) -> Vec<(&'static str, i64)> {
    let all = [("", 1), (",order=reversed", -1), (",order=parity-first", 1)];
    all[if parity_first { 2 } else { 0 }..if parity_first || cyclic { 3 } else { 2 }].to_vec()
}

/// The keys for the roots α^(start + i·step), if `start` is a multiple of `step` modulo `order`.
fn run_keys(start: usize, step: usize, order: usize) -> Option<String> {
    let shared = gcd(step, order);
    let first = start / shared * inverse(step / shared, order / shared) % (order / shared);
    let keys = [("first", first), ("step", step)].into_iter().filter(|key| key.1 != 1);
    start
        .is_multiple_of(shared)
        .then(|| keys.map(|(key, value)| format!(",{key}={value}")).collect())
}

/// `roots` are logarithms in the field of `poly`.
pub(super) fn reed_solomon(
    poly: u32,
    roots: &[usize],
    n: usize,
    parity_first: bool,
) -> Vec<String> {
    let order = (1 << poly.ilog2()) - 1;
    let name = |(key, sign): (&str, i64)| {
        let mut member = vec![false; order];
        let roots = Vec::from_iter(roots.iter().map(|&z| residue(sign * z as i64, order)));
        roots.iter().for_each(|&z| member[z] = true);
        let keys = (1..=order / 2).find_map(|step| {
            let starts = || roots.iter().filter(|&&z| !member[(z + order - step) % order]);
            let (start, whole) =
                (*starts().next()?, starts().nth(1).is_none() && n <= order / gcd(step, order));
            whole.then(|| run_keys(start, step, order))?
        })?;
        Some(format!("rs:n={n},k={},poly={poly:#x}{keys}{key}", n - roots.len()))
    };
    orders(parity_first, n == order).into_iter().filter_map(name).collect()
}

/// How plain a description is: its t, and whether it is narrow-sense, starts at 0, and has a primitive step.
type Rank = (usize, bool, bool, bool);

/// `zeros` are logarithms in `field`.
pub(super) fn bch(field: &Field, zeros: &Zeros, n: usize, parity_first: bool) -> Vec<String> {
    let order = zeros.n();
    let name = |(key, sign): (&str, i64)| {
        let zeros =
            Zeros::new(2, order, zeros.leaders().iter().map(|&z| residue(sign * z as i64, order)));
        let mut best: Option<(Rank, usize, usize)> = None;
        for &step in Zeros::new(2, order, 1..order)
            .leaders()
            .iter()
            .filter(|&&step| n <= order / gcd(step, order))
        {
            for run in zeros.runs(step).filter(|run| run.length > 1) {
                // An odd run may lose either end.
                for start in (0..=run.length % 2).map(|skip| (run.first + skip * step) % order) {
                    let t = run.length / 2;
                    let rank = (t, start == step, start == 0, gcd(step, order) == 1);
                    let spanned = || {
                        Zeros::new(2, order, (0..2 * t).map(|i| start + i * step)).marks()
                            == zeros.marks()
                    };
                    if best.is_none_or(|(best, ..)| rank > best)
                        && start.is_multiple_of(gcd(step, order))
                        && spanned()
                    {
                        best = Some((rank, start, step));
                    }
                }
            }
        }
        let ((t, .., primitive), start, step) = best?;
        // A primitive step is itself the x of some polynomial.
        let (poly, keys) = match primitive {
            true => {
                let minimal =
                    poly::from_roots(field, coset(step, 2, order).map(|z| field.exp(z as i64)));
                (field.element(&minimal), run_keys(start * inverse(step, order) % order, 1, order)?)
            }
            false => (field.poly(), run_keys(start, step, order)?),
        };
        Some(format!("bch:n={n},k={},t={t},poly={poly:#x}{keys}{key}", n - zeros.elements().len()))
    };
    let cyclic = zeros.leaders().iter().all(|z| (z * n).is_multiple_of(order));
    orders(parity_first, cyclic).into_iter().filter_map(name).collect()
}
