//! A folded solver whose multipliers have a register inside, and take several clocks where there is time.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::solver::{Bookkeeping, LoadedRing, Operands, Pick, PipelinedRing};

use super::array::{Algorithm, Array, SavedSeed};
use super::demand::Demand;
use super::interface::{KeySolver, Problem, Schedule};
use super::multiplier::Multiplier;
use super::seed;
use super::sequencer::Sequencer;
use crate::hdl::{Module, bus};
use crate::parts::delay;
use crate::target::DEVICE;

/// A row is in the multipliers while the two below it are read.
const MIN_ROWS: usize = 3;

/// The cells pass through `lanes` pairs of multipliers in `rows` steps.
#[derive(Debug)]
struct Pipelined {
    array: Array,
    lanes: usize,
    rows: usize,
    multiplier: Multiplier,
    /// Whether `start` loads all of `work`. That is a multiplexer for each syndrome bit in place of its copy.
    at_once: bool,
}

pub(super) fn offer(demand: &Demand) -> Option<Box<dyn KeySolver>> {
    let (array, field) = (Array::new(demand), demand.key.field());
    let clocks = array.most_rows(demand);
    // The other arrays start their second row from the first, which comes a step late here.
    let suits = field.characteristic() == 2 && array.saved_seed != SavedSeed::Work;
    if !suits || array.iterations < 2 || clocks < MIN_ROWS {
        return None;
    }
    let lanes = array.cells.div_ceil(clocks);
    let rows = array.cells.div_ceil(lanes).max(MIN_ROWS);
    let multiplier = Multiplier::within(field.degree(), if lanes == 1 { clocks / rows } else { 1 });
    let mut solver = Pipelined { array, lanes, rows, multiplier, at_once: false };
    // The results must have left before the next syndromes take their place.
    let binary = array.algorithm == Algorithm::BinaryBerlekampMassey;
    solver.at_once =
        demand.narrow && binary && multiplier.phases > 1 && solver.latency() <= demand.interval;
    Some(Box::new(solver))
}

impl KeySolver for Pipelined {
    fn describe(&self) -> String {
        let kind = if self.multiplier.phases > 1 { "digit-serial " } else { "" };
        format!("{}, folded onto {} {kind}multipliers", self.array.name(), 2 * self.lanes)
    }

    fn estimated_luts(&self, key: &KeyEquation, multiplier: usize) -> usize {
        2 * self.lanes * multiplier / self.multiplier.phases
            + self.array.cells * key.field().degree() / 2
    }

    fn latency(&self) -> usize {
        (self.array.iterations + 1) * self.rows * self.multiplier.phases + 1
    }

    fn array(&self) -> Option<&Array> {
        Some(&self.array)
    }

    fn spare_bits(&self, _: &KeyEquation) -> usize {
        1
    }

    fn loads_at_once(&self) -> bool {
        self.at_once
    }

    fn keeps_tag(&self) -> bool {
        !self.at_once
    }

    fn build(&self, problem: &Problem, module: &mut Module) -> Schedule {
        let Self { array, lanes, rows, multiplier, at_once } = *self;
        let loading = match at_once {
            true => "`start` loads `work`, one pass loads `saved` from that,",
            false => "One pass loads them, while the inputs must hold,",
        };
        module.header = array.explain(false)
            + &format!(
                "The {} cells circulate as {rows} rows of {lanes}. {loading} and {} more iterate. The results hold for \
                 the clock of `done` only.",
                array.cells, array.iterations
            );
        problem.add_element_bits(module);
        module.constant("LANES", lanes, "cells in a row");
        module.constant("ROWS", rows, "");
        module.constant("ROW", "LANES*M", "bits in a row");
        let sequencer = Sequencer { passes: array.iterations + 1, rows, phases: multiplier.phases };
        let invariants = [
            sequencer.add(module, "", "start", 0),
            problem.carries(rows, rows * multiplier.phases),
        ]
        .concat();
        module.function(Pick {});
        module.instantiate(seed::work(problem, &array, lanes * rows));
        module.logic(Operands {});
        multiplier.add(problem, lanes, module);
        if at_once {
            module.logic(LoadedRing {});
        } else {
            self.add_ring(problem, module);
        }
        self.add_saved(problem, module);
        self.add_bookkeeping(problem, module);
        module.logic(array.results(problem.key));
        Schedule { interval: self.latency() - usize::from(!at_once), invariants }
    }
}

impl Pipelined {
    /// The signal on which the rows move; empty if they do on every clock.
    fn step(&self) -> &'static str {
        if self.multiplier.phases > 1 { "step" } else { "" }
    }

    fn add_ring(&self, problem: &Problem, module: &mut Module) {
        module.comment("The starting rows come in place of products, and are zero at other times.");
        let row = bus("work_seed", self.lanes * problem.element_bits());
        let idle = if self.multiplier.phases > 1 { "step && !loading" } else { "!loading" };
        module.registers([row
            .clone()
            .takes("pick(work_seeds, row)")
            .when(self.step())
            .set_by(idle, row.zero())]);
        module.logic(PipelinedRing { step: self.step() });
    }

    /// Returns what the row that `saved` starts from is called.
    fn add_saved_seed(&self, problem: &Problem, module: &mut Module) -> &'static str {
        if self.array.saved_seed == SavedSeed::Zero {
            return "{ROW{1'b0}}";
        }
        module.comment("`saved` starts from the even syndromes, each the square of the one with half its index.");
        let source = if self.at_once { "cells" } else { "work_seeds" };
        module.instantiate(seed::halves(problem, self.lanes * self.rows).with("work", source));
        let fetch = if self.multiplier.phases > 1 { "row" } else { "{row[ROWS-2:0], start}" };
        let half = bus("half", self.lanes * problem.element_bits());
        module.registers([half.takes(format!("pick(halves, {fetch})"))]);
        module.instantiate(seed::squares(problem, self.lanes).with("elements", "half"));
        "squares"
    }

    fn add_saved(&self, problem: &Problem, module: &mut Module) {
        let (row, seed) = (
            bus("saved_row", self.lanes * problem.element_bits()),
            self.add_saved_seed(problem, module),
        );
        module.comment("No result is read from `saved`, so it is only a delay of one pass.");
        module.define(row.clone(), format!("loading ? {seed} : swap ? above : saved"));
        let delayed = match self.rows >= DEVICE.solver.ram_rows {
            true => delay::add(module, &row, self.rows, self.step()),
            false => delay::in_registers(module, &row, self.rows, self.step()),
        };
        module.assign("saved", delayed);
    }

    fn add_bookkeeping(&self, problem: &Problem, module: &mut Module) {
        let pairs = self.array.counts_pairs();
        let first = if self.multiplier.phases > 1 { "step && row[0]" } else { "row[0]" };
        let spare = bus("spare_syndromes", bits(self.array.iterations) + 1);
        module.reg(spare.clone().about(if pairs { "in pairs" } else { "" }));
        module.logic(Bookkeeping {
            bits: spare.bits,
            turned: if pairs { '-' } else { '~' },
            first,
            first_spare: problem.first_spare(spare.bits),
        });
        let carried = bus("carried", problem.tag.bits());
        let taken = if self.at_once { "start" } else { "loading && row[0]" };
        module.registers([carried.clone().takes("start_tag").when(taken)]);
        problem.conclude(module, &self.array, &spare, carried);
    }
}
