//! A chain of links, each with multipliers for all cells.

use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::Timing;
use cyclotome_rtl_templates::solver::{Decide, DecideWithErasures};

use super::array::{Array, SavedSeed};
use super::demand::Demand;
use super::interface::{KeySolver, Problem, Schedule};
use super::seed;
use crate::hdl::{Instance, Module, Record, Signal, bit, bus};
use crate::stream::facts::Invariant;

/// Each link does `stride` iterations, one a clock.
#[derive(Clone, Copy, Debug)]
struct Unrolled {
    array: Array,
    stride: usize,
}

pub(super) fn offer(demand: &Demand) -> Option<Box<dyn KeySolver>> {
    let array = Array::new(demand);
    Some(Box::new(Unrolled { array, stride: demand.interval.min(array.iterations) }))
}

impl KeySolver for Unrolled {
    fn describe(&self) -> String {
        format!("{}, unrolled", self.array.name())
    }

    fn estimated_luts(&self, key: &KeyEquation, multiplier: usize) -> usize {
        self.links() * self.array.cells * 2 * (multiplier + key.field().degree())
    }

    fn latency(&self) -> usize {
        self.array.iterations + 1
    }

    fn iterates_every_clock(&self) -> bool {
        true
    }

    fn array(&self) -> Option<&Array> {
        Some(&self.array)
    }

    fn build(&self, problem: &Problem, module: &mut Module) -> Schedule {
        problem.add_element_bits(module);
        let (Self { array, stride }, links, clocked) =
            (*self, self.links(), problem.timing.clocked);
        let (iterations, state) = (array.iterations, self.state(problem));
        module.header = array.explain(problem.erasures > 0)
            + &match clocked {
                true => format!(
                    "The {iterations} iterations run on a chain of {links} links, and each link does up to {stride}."
                ),
                false => {
                    format!("The {iterations} iterations follow one another without registers.")
                }
            };
        module.instantiate(seed::network(problem, Some(&array), array.cells));
        let seed = state.pack(|field| match (field.name.as_str(), array.saved_seed) {
            ("carried", _) => "start_tag".into(),
            ("spare_syndromes", _) => problem.first_spare(field.bits),
            ("factors", _) => "factor_seeds".into(),
            ("pivot", _) => format!("{}'d1", field.bits),
            ("saved", SavedSeed::Own) => "saved_seeds".into(),
            ("work", _) | ("saved", SavedSeed::Work) => "work_seeds".into(),
            _ => field.zero(),
        });
        module.comment(format!("A state is {}.", state.names()));
        let mut entering = module.define(bus("seed", state.bits()), seed);
        if clocked {
            module.comment("Bit i is set i clocks after `start`.");
            module.history("age", "start", iterations + 1);
            module.assign("done", format!("age[{}]", iterations + 1));
        }

        let (factors, iteration) = (self.factors(problem, &state), self.iteration(problem, &state));
        for link in 0..links {
            let next = format!("next{link}");
            let due = if link == 0 { "start".into() } else { format!("age[{}]", link * stride) };
            module.wire(bus(&next, state.bits()));
            let chosen = if stride > 1 { format!("{due} ? {entering} : {next}") } else { entering };
            let chosen = module.define(bus(format!("chosen{link}"), state.bits()), chosen);
            let (coming, matrices) = (format!("coming{link}"), Self::matrices(problem));
            let instance = Instance::of(factors.clone()).labelled(format!("factors{link}"));
            module.instantiate(instance.with("state", &chosen).with("matrices", &coming));
            let held = module.pipe(bus(format!("state{link}"), state.bits()), chosen);
            let matrices = module.pipe(matrices.signal(&format!("matrices{link}")), coming);
            let instance = Instance::of(iteration.clone()).labelled(format!("iteration{link}"));
            module.instantiate(
                instance.with("state", held).with("matrices", matrices).with("next", &next),
            );
            entering = next;
        }

        let result = module.pipe(bus("result", state.bits()), entering);
        let cells = bus("cells", state.offset("spare_syndromes"));
        Record::new([bus("tag", state.bits() - cells.bits), cells])
            .unpack(module, &result, |_| true);
        module.logic(array.results(problem.key));
        let mut invariants = vec![Invariant::shift("age", iterations + 1, 1, 1)];
        let holders = (0..links)
            .map(|link| (format!("state{link}"), link * stride + 1, stride))
            .chain([(result, iterations + 1, 1)]);
        let keyed = |(signal, from, clocks): (String, usize, _)| {
            Invariant::keyed(&signal, problem.tag, state.offset("carried"), from as i64, clocks)
        };
        invariants.extend(holders.filter_map(keyed));
        Schedule { interval: stride, invariants }
    }
}

impl Unrolled {
    fn links(&self) -> usize {
        self.array.iterations.div_ceil(self.stride)
    }

    fn state(&self, problem: &Problem) -> Record {
        let (m, Array { cells, iterations, .. }) = (problem.element_bits(), self.array);
        let factors = bus("factors", iterations * m).only_if(problem.erasures > 0);
        let rows = [factors, bus("pivot", m), bus("saved", cells * m), bus("work", cells * m)];
        Record::new([bus("carried", problem.tag.bits())]).and(problem.lengths(self)).and(rows)
    }

    fn matrices(problem: &Problem) -> Record {
        Record::new(
            ["pivot_matrix", "discrepancy_matrix"]
                .map(|name| bus(name, problem.arithmetic().matrix_bits())),
        )
    }

    /// A module that has taken a state apart, and has its `discrepancy`.
    fn begin(name: &str, header: &str, problem: &Problem, state: &Record) -> Module {
        let mut module = Module::new(name, header, Timing::COMBINATIONAL);
        module.ports([bus("state", state.bits()).input()]);
        problem.add_element_bits(&mut module);
        state.unpack(&mut module, "state", |_| true);
        module.define(bit("erasing").only_if(problem.erasures > 0), problem.erasing());
        let discrepancy = if problem.erasures > 0 {
            "erasing ? factors[M-1:0] : work[M-1:0]"
        } else {
            "work[M-1:0]"
        };
        module.define(bus("discrepancy", problem.element_bits()), discrepancy);
        module
    }

    /// They come before the register, so the many multipliers start from it directly.
    fn factors(&self, problem: &Problem, state: &Record) -> Module {
        let header = "The matrices of the two factors that all cells of a state share.";
        let mut module = Self::begin("factors", header, problem, state);
        module.ports([Self::matrices(problem).signal("matrices").output()]);
        problem.arithmetic().add_matrix(&mut module);
        module.assign("matrices", "{gf_matrix(pivot), gf_matrix(discrepancy)}");
        module
            .ignore("rest", &Vec::from_iter(state.fields().iter().map(|field| field.name.clone())));
        module
    }

    fn iteration(&self, problem: &Problem, state: &Record) -> Module {
        let (lengths, matrices) = (self.array.lengths(problem.key), Self::matrices(problem));
        let mut module = Self::begin(
            "iteration",
            "One iteration of the solver, on all cells at once.",
            problem,
            state,
        );
        module.ports([matrices.signal("matrices").input(), bus("next", state.bits()).output()]);
        module.constant("LANES", self.array.cells, "cells");
        matrices.unpack(&mut module, "matrices", |_| true);
        let row = bus("product", self.array.cells * problem.element_bits());
        module.define(row.renamed("above"), "work >> M");
        module.wire(row);
        let seeded = self.stride == 1 || !problem.timing.clocked;
        problem.add_products(&mut module, "pivot_matrix", "discrepancy_matrix", seeded);
        if problem.erasures > 0 {
            module.logic(DecideWithErasures { lengths });
        } else {
            module.logic(Decide { lengths });
        }
        let next = |field: &Signal| match field.name.as_str() {
            "carried" => "carried".into(),
            "factors" => "factors >> M".into(),
            "work" => "product".into(),
            name => format!("{name}_next"),
        };
        module.assign("next", state.pack(next));
        module
    }
}
