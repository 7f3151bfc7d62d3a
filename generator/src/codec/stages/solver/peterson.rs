//! Peterson's closed form for two errors.

use cyclotome_model::Solver;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::solver::{Evaluator, Locator, LocatorBinary, MinorBinary, Minors};

use super::array::Array;
use super::demand::Demand;
use super::interface::{KeySolver, Problem, Schedule};
use super::seed;
use crate::hdl::{Module, Record, bit, bus};
use crate::stream::facts::Invariant;

const LATENCY: usize = 2;

#[derive(Debug)]
struct Peterson;

/// It takes nine multipliers unless the code is binary, so a solver that can be folded is smaller.
pub(super) fn offer(demand: &Demand) -> Option<Box<dyn KeySolver>> {
    let (key, open) = (demand.key, demand.choice == Solver::Auto && !demand.erasures);
    let smallest = key.squares || Array::new(demand).most_rows(demand) < 2;
    (open && key.terms.len() == 4 && key.degree_per_error == 1 && smallest)
        .then(|| Box::new(Peterson) as _)
}

impl KeySolver for Peterson {
    fn describe(&self) -> String {
        "Peterson's closed form".into()
    }

    fn estimated_luts(&self, key: &KeyEquation, multiplier: usize) -> usize {
        multiplier * if key.squares { 1 } else { 9 }
    }

    fn latency(&self) -> usize {
        LATENCY
    }

    fn array(&self) -> Option<&Array> {
        None
    }

    fn build(&self, problem: &Problem, module: &mut Module) -> Schedule {
        problem.add_element_bits(module);
        let (field, timing, m) = (problem.arithmetic(), problem.timing, problem.element_bits());
        module.header = "Peterson's closed form for two errors, scaled so that nothing is divided:\n\n    \
            locator(x) = (s1^2 - s0*s2) + (s0*s3 - s1*s2) * x + (s2^2 - s1*s3) * x^2\n\n\
            If that vanishes there is at most one error, and the locator is s0 - s1 * x. `too_many` is set when \
            the syndromes fit no locator of degree 2 or less."
            .into();
        field.add_mul(module);
        field.add_sub(module);
        module.literal(bus("ZERO", m), format!("{m}'d0"));
        module.literal(bus("ONE", m), format!("{m}'d1"));
        module.instantiate(seed::network(problem, None, 4));
        let terms = Record::new(["s3", "s2", "s1", "s0"].map(|name| bus(name, m)));
        terms.unpack(module, "work_seeds", |_| true);

        let [s0, s1] = ["s0", "s1"].map(|name| module.delayed(&bus(name, m), 1));
        let carried = bus("start_tag", problem.tag.bits());
        let carried = carried.renamed(module.delayed(&carried, LATENCY));
        if problem.key.squares {
            module.logic(MinorBinary { timing });
            module.logic(LocatorBinary { timing, s0: s0.clone(), s1: s1.clone() });
        } else {
            module.logic(Minors { timing });
            module.logic(Locator { timing, s0: s0.clone(), s1: s1.clone() });
        }
        if problem.key.forney {
            module.logic(Evaluator { s0, s1 });
        }
        module.pipe(
            problem.polynomials(),
            if problem.key.forney { "{evaluator, locator}" } else { "locator" },
        );
        module.assign("tag", Record::new([carried, bus("degree", 2), bit("too_many")]).names());
        if timing.clocked {
            module.history("age", "start", LATENCY);
            module.assign("done", format!("age[{LATENCY}]"));
        }
        let keyed = (1..=LATENCY).filter_map(|i| {
            Invariant::keyed(&format!("start_tag_{i}"), problem.tag, 0, i as i64, 1)
        });
        Schedule {
            interval: 1,
            invariants: keyed.chain([Invariant::shift("age", LATENCY, 1, 1)]).collect(),
        }
    }
}
