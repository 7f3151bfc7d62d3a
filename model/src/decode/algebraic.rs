//! The interpreter of a [`KeyEquation`]: syndromes, solver, search, error values, recheck.

use super::chien::ChienSearch;
use crate::Solver;
use crate::algebra::poly;
use crate::algebra::recurrence::{berlekamp_massey, euclid};
use crate::plan::{Evaluations, KeyEquation};

/// Whether `errors` have the given value of one evaluation.
pub(super) fn reproduces(
    evaluations: &Evaluations,
    index: usize,
    value: u32,
    errors: &[(usize, u32)],
) -> bool {
    let (field, z) = (evaluations.field(), evaluations.zeros.leaders()[index]);
    let term = |&(position, error): &(usize, u32)| {
        field.mul(evaluations.embedding.up(error), evaluations.power((z * position) as i64))
    };
    field.sum(errors.iter().map(term)) == value
}

/// Λ and the length of its register, if that is short enough to be the only solution.
pub(super) fn solve(
    key: &KeyEquation,
    solver: Solver,
    sequence: &[u32],
    erased: &[usize],
) -> Option<(Vec<u32>, usize)> {
    let field = key.field();
    let mut known = vec![1];
    for (&position, &c) in
        erased.iter().flat_map(|p| key.erasure_factor.iter().map(move |c| (p, c)))
    {
        known =
            poly::mul(field, &[1, field.neg(field.mul(c, key.locator(position as i64)))], &known);
    }
    let (locator, length) = match solver {
        Solver::Euclid => euclid(field, sequence, &known),
        _ => berlekamp_massey(field, sequence, &known, key.squares),
    };
    (2 * length < sequence.len() + known.len()).then_some((locator, length))
}

/// The (position, value) of each error in a word of `length` symbols with these evaluations.
pub(super) fn errors(
    key: &KeyEquation,
    search: &ChienSearch,
    solver: Solver,
    values: &[u32],
    erased: &[usize],
    length: usize,
) -> Option<Vec<(usize, u32)>> {
    let (field, embedding) = (key.field(), &key.evaluations.embedding);
    let sequence = key.sequence(values);
    let (locator, degree) = solve(key, solver, &sequence, erased)?;
    let (evaluator, derivative) = match key.forney {
        true => (
            poly::mul_truncated(field, &locator, &sequence, degree),
            poly::hasse(field, &locator, key.multiplicity),
        ),
        false => Default::default(),
    };
    let forney = |position: usize, root: u32| {
        let x = field.mul(root, key.locator(-(position as i64)));
        let numerator = field.mul(
            poly::eval(field, &evaluator, x),
            key.evaluations.power(-((position * key.first) as i64)),
        );
        field.div(
            numerator,
            field.mul(poly::eval(field, &derivative, x), field.pow(x, key.multiplicity as i64)),
        )
    };

    let mut errors: Vec<(usize, u32)> = Vec::with_capacity(degree);
    for probe in &key.probes {
        for position in search.roots(key, &locator, probe.root, length) {
            let value = if key.forney {
                field.mul(probe.scale, forney(position, probe.root))
            } else {
                probe.scale
            };
            match errors.iter_mut().find(|error| error.0 == position) {
                Some(error) => error.1 = field.add(error.1, value),
                None => errors.push((position, value)),
            }
        }
    }
    // With several probes the degree depends on the error values, and the recheck stands alone.
    if key.probes.len() == 1 && errors.len() * key.degree_per_error != degree {
        return None;
    }
    for error in &mut errors {
        error.1 = embedding.down(error.1)?;
    }
    errors.retain(|error| error.1 != 0);
    key.recheck
        .iter()
        .all(|&i| reproduces(&key.evaluations, i, values[i], &errors))
        .then_some(errors)
}
