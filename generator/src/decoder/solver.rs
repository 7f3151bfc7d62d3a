//! The key-equation solvers: what their cells start from, and where the results end up.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::parts::{Counter, FieldFunctions, Timing};
use cyclotome_rtl_templates::solver::{
    Algorithm, Array, Closed, Direct, Folded, Iteration, Scheduler, Seed, SolverPorts, Tap,
    Unrolled,
};

use super::checks::{Checks, Kind};
use super::erasures;
use crate::architecture::{Architecture, Locate, array_size};
use crate::linear::{LinearMap, Space};
use crate::modules::{Modules, counter, functions};
use crate::ports::Side;

/// The solver's ports, but for the tag, which the verdict defines.
pub(super) fn ports(design: &Architecture, checks: &Checks) -> SolverPorts {
    let syndrome_bits = checks.locating.digits() * design.digits().bits;
    let direct = SolverPorts {
        module: format!("{}_solver", design.top(Side::Decoder)),
        timing: Timing { clocked: false },
        syndrome_bits,
        erasure_bits: 0,
        tag_bits: 0,
        polynomial_bits: syndrome_bits,
        contents: "the syndromes themselves",
        degree_bits: usize::from(design.locate != Locate::Table && design.model.t() <= 1),
        slack_bits: 0,
    };
    let Some(key) = design.key_equation() else { return direct };
    let element = key.field().degree() * design.digits().bits;
    SolverPorts {
        timing: design.timing(),
        erasure_bits: if design.options.decoding.erasures {
            (design.model.distance() - 1) * element
        } else {
            0
        },
        polynomial_bits: (key.capacity + 1 + if key.forney { key.capacity } else { 0 }) * element,
        contents: if key.forney {
            "{evaluator, locator}, each with its lowest power lowest"
        } else {
            "the locator, lowest power lowest"
        },
        // With several probes the degree depends on the error values, and says nothing.
        degree_bits: if key.probes.len() == 1 { bits(key.capacity) } else { 0 },
        slack_bits: if design.locate == Locate::Peterson {
            1
        } else {
            bits(key.terms.len() + 1) + 1
        },
        ..direct
    }
}

/// Adds the solver, and returns its latency.
pub(super) fn build(
    design: &Architecture,
    checks: &Checks,
    modules: &mut Modules,
    ports: &SolverPorts,
) -> usize {
    let (module, ports) = (ports.module.clone(), ports.clone());
    let Some(key) = design.key_equation() else {
        modules.add(&module, Direct { ports });
        return 0;
    };
    let field = FieldFunctions {
        mul: design.locate == Locate::Peterson,
        sub: true,
        ..functions(design.digits(), key.field())
    };
    match design.locate {
        Locate::Folded { algorithm, lanes, rows } => {
            let odd = design.digits().p != 2;
            let field = FieldFunctions { apply: odd, sub: odd, ..field };
            let array = array(design, key, algorithm);
            seed(design, checks, key, modules, &ports, lanes * rows);
            let passes = passes(design).expect("the solver is folded");
            let latency = passes.period * rows + 1;
            modules.add(&module, Folded { ports, field, array, lanes, rows, passes });
            latency
        }
        Locate::Unrolled { algorithm, stride } => {
            let array = array(design, key, algorithm);
            seed(design, checks, key, modules, &ports, array.cells);
            let chain = Unrolled { ports, field, array, stride };
            modules.add(&format!("{module}_iteration"), Iteration { chain: &chain });
            modules.add(&module, &chain);
            chain.array.iterations + 1
        }
        _ => {
            seed(design, checks, key, modules, &ports, key.terms.len());
            modules
                .add(&module, Closed { ports, field, binary: key.squares, evaluator: key.forney });
            2
        }
    }
}

/// Adds the stage that shares the solver among interleaved codewords, and returns what it adds
/// to the latency.
pub(super) fn schedule(
    design: &Architecture,
    modules: &mut Modules,
    solver: &SolverPorts,
) -> usize {
    let (depth, module) = (design.frame.depth, format!("{}_scheduler", design.top(Side::Decoder)));
    let interval = design.frame.beats() / depth;
    let pace = counter("pace", "busy", interval, "turn_over", &[]);
    modules.add(&module.clone(), Scheduler { module, solver: solver.clone(), depth, pace });
    (depth - 1) * interval + 2
}

/// The counter of a folded solver's passes: one to load, and one for each iteration.
pub(super) fn passes(design: &Architecture) -> Option<Counter> {
    let Locate::Folded { algorithm, .. } = design.locate else { return None };
    Some(counter(
        "pass",
        "turn",
        array_size(design.key_equation()?, algorithm).1 + 1,
        "last_pass",
        &[],
    ))
}

fn saved_seed(design: &Architecture) -> Seed {
    match design.algorithm() {
        Some(Algorithm::BinaryBerlekampMassey) => Seed::Own,
        Some(Algorithm::Euclid) if !design.options.decoding.erasures => Seed::Zero,
        _ => Seed::Work,
    }
}

fn array(design: &Architecture, key: &KeyEquation, algorithm: Algorithm) -> Array {
    let (t, (cells, iterations)) = (key.capacity, array_size(key, algorithm));
    let locator = (0..=t).map(|j| {
        let cell = match algorithm {
            Algorithm::BerlekampMassey => t + j,
            Algorithm::BinaryBerlekampMassey => t / 2 + j / 2 + j % 2 * (t / 2 + 1),
            Algorithm::Euclid => 2 * t - j,
        };
        Tap { name: format!("locator, x^{j}"), cell }
    });
    let evaluator = (0..t).filter(|_| key.forney).map(|j| Tap {
        name: format!("evaluator, x^{}", j + evaluator_offset(design, key)),
        cell: if algorithm == Algorithm::Euclid { t - 1 - j } else { j },
    });
    Array {
        algorithm,
        cells,
        iterations,
        saved_seed: saved_seed(design),
        taps: locator.chain(evaluator).collect(),
    }
}

/// The lowest power in the evaluator. Berlekamp-Massey leaves the part of Λ·S from x^L up,
/// which at a root of Λ is the negative of Ω.
pub(super) fn evaluator_offset(design: &Architecture, key: &KeyEquation) -> usize {
    if design.algorithm() == Some(Algorithm::BerlekampMassey) { key.terms.len() } else { 0 }
}

/// The network that lays the syndrome sequence, and the 1 from which the locator grows, into `cells`.
fn seed(
    design: &Architecture,
    checks: &Checks,
    key: &KeyEquation,
    modules: &mut Modules,
    ports: &SolverPorts,
    cells: usize,
) {
    let (field, space, parts) = (key.field(), Space::full(key.field()), &checks.locating);
    let (m, terms, t, u) =
        (field.degree(), key.terms.len(), key.capacity, key.erasure_factor.len());
    let listed = ports.erasure_bits / design.digits().bits;
    let saved = if saved_seed(design) == Seed::Own { cells * m } else { 0 };
    let inputs = [("syndromes", parts.digits()), ("erasures", listed)];
    let mut map = LinearMap::new(
        design.digits(),
        &inputs,
        &[("work", cells * m), ("saved", saved), ("factors", listed * u)],
    );

    for (j, term) in key.terms.iter().enumerate().filter_map(|(j, term)| Some((j, (*term)?))) {
        let to = match design.algorithm() {
            Some(Algorithm::Euclid) => space.at("work", terms - 1 - j),
            // The last syndrome would only reach a discrepancy that is never needed.
            Some(Algorithm::BinaryBerlekampMassey) if j + 1 == terms => continue,
            Some(Algorithm::BinaryBerlekampMassey) => space.at(["work", "saved"][j % 2], j / 2),
            _ => space.at("work", j),
        };
        let part = parts
            .0
            .iter()
            .find(|part| matches!(part.kind, Kind::Zero { index, .. } if index == term.evaluation));
        map.add(to, parts.slot("syndromes", 0, part.expect("every evaluation has a part")), |a| {
            term.apply(field, a)
        });
    }
    match design.algorithm() {
        Some(Algorithm::BinaryBerlekampMassey) => {
            map.add_constant(space.at("work", t + t / 2), 1);
            map.add_constant(space.at("saved", t + t / 2 * 2), 1);
        }
        Some(_) => map.add_constant(space.at("work", terms + t), 1),
        None => {}
    }
    for j in 0..listed * u / m {
        let factor = field.pow(key.erasure_factor[j % u], erasures::direction(design));
        map.add(space.at("factors", j), space.at("erasures", j / u), |a| field.mul(a, factor));
    }
    let purpose = "The solver's starting cells. Each term of the syndrome sequence is zero, or a constant times a\nFrobenius power of one syndrome.";
    modules.network(format!("{}_seed", ports.module), purpose, map);
}
