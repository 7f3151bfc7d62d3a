//! The network that lays the syndrome sequence into a solver's cells.

use super::array::{Algorithm, Array, SavedSeed};
use super::interface::Problem;
use crate::codec::checks::Kind;
use crate::hdl::Instance;
use crate::linear::{LinearMap, Space};

/// Fills `cells` cells of `work_seeds`, and `saved_seeds` and `factor_seeds` where the array has
/// them. Without an array the sequence lies in its own order, and there is no 1 for the locator to
/// grow from.
pub(super) fn network(problem: &Problem, array: Option<&Array>, cells: usize) -> Instance {
    seeds(problem, array, cells, array.is_some_and(|array| array.saved_seed == SavedSeed::Own))
}

/// The same with only `work_seeds`.
pub(super) fn work(problem: &Problem, array: &Array, cells: usize) -> Instance {
    seeds(problem, Some(array), cells, false)
}

/// For a binary code, from the `cells` starting cells of `work` to the square roots of those of `saved`.
pub(super) fn halves(problem: &Problem, cells: usize) -> Instance {
    let (field, t) = (problem.key.field(), problem.key.capacity);
    let (space, width) = (Space::full(field), cells * field.degree());
    let mut map =
        LinearMap::new(problem.checks.frame.bus.digits, &[("work", width)], &[("halves", width)]);
    for index in 1..t {
        // Cell i of `work` is syndrome 2i + 1.
        let twos = index.trailing_zeros() as usize;
        map.add(space.at("halves", index - 1), space.at("work", index >> (twos + 1)), |a| {
            field.frobenius(a, twos)
        });
    }
    map.add_constant(space.at("halves", t + t / 2 * 2), 1);
    map.network(
        "halves",
        "The syndromes 1, 2, 3, ... from the odd ones, and the 1 that the locator grows from.",
    )
}

pub(super) fn squares(problem: &Problem, count: usize) -> Instance {
    let field = problem.key.field();
    let (space, width) = (Space::full(field), count * field.degree());
    let mut map = LinearMap::new(
        problem.checks.frame.bus.digits,
        &[("elements", width)],
        &[("squares", width)],
    );
    (0..count).for_each(|i| {
        map.add(space.at("squares", i), space.at("elements", i), |a| field.mul(a, a))
    });
    map.network("square", "The square of each element.")
}

fn seeds(problem: &Problem, array: Option<&Array>, cells: usize, with_saved: bool) -> Instance {
    let (key, parts, algorithm) =
        (problem.key, &problem.checks.all, array.map(|array| array.algorithm));
    let (field, space) = (key.field(), Space::full(key.field()));
    let (m, terms, t, u) =
        (field.degree(), key.terms.len(), key.capacity, key.erasure_factor.len());
    let saved = if with_saved { cells } else { 0 };
    let mut map = LinearMap::new(
        problem.checks.frame.bus.digits,
        &[("syndromes", parts.digits()), ("erasures", problem.erasures * m)],
        &[
            ("work_seeds", cells * m),
            ("saved_seeds", saved * m),
            ("factor_seeds", problem.erasures * u * m),
        ],
    );

    for (j, term) in key.terms.iter().enumerate().filter_map(|(j, term)| Some((j, (*term)?))) {
        let to = match algorithm {
            Some(Algorithm::Euclid) => space.at("work_seeds", terms - 1 - j),
            // The last syndrome would only reach a discrepancy that is never needed.
            Some(Algorithm::BinaryBerlekampMassey)
                if j + 1 == terms || (j % 2 == 1 && !with_saved) =>
            {
                continue;
            }
            Some(Algorithm::BinaryBerlekampMassey) => {
                space.at(["work_seeds", "saved_seeds"][j % 2], j / 2)
            }
            Some(Algorithm::BerlekampMassey) | None => space.at("work_seeds", j),
        };
        let part = parts
            .0
            .iter()
            .find(|part| matches!(part.kind, Kind::Zero { index, .. } if index == term.evaluation));
        map.add(to, parts.slot("syndromes", 0, part.expect("every evaluation has a part")), |a| {
            term.apply(field, a)
        });
    }
    match algorithm {
        Some(Algorithm::BinaryBerlekampMassey) => {
            map.add_constant(space.at("work_seeds", t + t / 2), 1);
            if with_saved {
                map.add_constant(space.at("saved_seeds", t + t / 2 * 2), 1);
            }
        }
        Some(Algorithm::BerlekampMassey | Algorithm::Euclid) => {
            map.add_constant(space.at("work_seeds", terms + t), 1)
        }
        None => {}
    }
    for j in 0..problem.erasures * u {
        let factor =
            field.pow(key.erasure_factor[j % u], array.map_or(1, Array::erasure_direction));
        map.add(space.at("factor_seeds", j), space.at("erasures", j / u), |a| field.mul(a, factor));
    }
    let header = "The solver's starting cells. Each term of the syndrome sequence is zero, or a constant times a \
                  Frobenius power of one syndrome.";
    map.network("seed", header)
}
