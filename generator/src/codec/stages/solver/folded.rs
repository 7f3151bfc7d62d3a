//! A few multipliers that visit all cells in turn.

use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::solver::{Cells, Control, ControlWithErasures, Pick, Ring};

use super::array::{Array, SavedSeed};
use super::demand::Demand;
use super::interface::{KeySolver, Problem, Schedule};
use super::seed;
use super::sequencer::Sequencer;
use crate::hdl::{Module, Record, bit, bus};

/// The cells pass through `lanes` pairs of multipliers in `rows` clocks.
#[derive(Debug)]
struct Folded {
    array: Array,
    lanes: usize,
    rows: usize,
}

/// Folds as far as still finishes in time. Each pass needs two clocks to prepare the next.
pub(super) fn offer(demand: &Demand) -> Option<Box<dyn KeySolver>> {
    let array = Array::new(demand);
    let lanes = array.cells.div_ceil(Some(array.most_rows(demand)).filter(|&rows| rows >= 2)?);
    Some(Box::new(Folded { array, lanes, rows: array.cells.div_ceil(lanes).max(2) }))
}

impl KeySolver for Folded {
    fn describe(&self) -> String {
        format!("{}, folded onto {} multipliers", self.array.name(), 2 * self.lanes)
    }

    fn estimated_luts(&self, key: &KeyEquation, multiplier: usize) -> usize {
        2 * self.lanes * multiplier + self.array.cells * key.field().degree() / 2
    }

    fn latency(&self) -> usize {
        (self.array.iterations + 1) * self.rows + 1
    }

    fn array(&self) -> Option<&Array> {
        Some(&self.array)
    }

    fn keeps_tag(&self) -> bool {
        true
    }

    fn build(&self, problem: &Problem, module: &mut Module) -> Schedule {
        problem.add_element_bits(module);
        let Self { array, lanes, rows } = *self;
        module.header = array.explain(problem.erasures > 0)
            + &format!(
                "The {} cells circulate as {rows} rows of {lanes}. One pass loads them and {} more iterate. The inputs must \
                 hold during the first, and the results hold for the clock of `done` only.",
                array.cells, array.iterations
            );
        module.constant("LANES", lanes, "cells in a row");
        module.constant("ROWS", rows, "");
        module.constant("ROW", "LANES*M", "bits in a row");

        let sequencer = Sequencer { passes: array.iterations + 1, rows, phases: 1 };
        let invariants =
            [sequencer.add(module, "", "start", 0), problem.carries(rows, rows)].concat();
        self.add_seeds(problem, module);
        self.add_cells(problem, module);
        self.add_control(problem, module);
        module.logic(array.results(problem.key));

        Schedule { interval: sequencer.clocks(), invariants }
    }
}

impl Folded {
    fn add_seeds(&self, problem: &Problem, module: &mut Module) {
        module.function(Pick {});
        module.comment("The starting rows, a clock before they are due.");
        module.instantiate(seed::network(problem, Some(&self.array), self.lanes * self.rows));
        module.define(bus("fetch", self.rows), "{row[ROWS-2:0], start}");
        let row = bus("work_seed", self.lanes * problem.element_bits());
        let saved = row.renamed("saved_seed").only_if(self.array.saved_seed == SavedSeed::Own);
        module.registers([
            row.takes("pick(work_seeds, fetch)"),
            saved.takes("pick(saved_seeds, fetch)"),
        ]);
    }

    fn add_cells(&self, problem: &Problem, module: &mut Module) {
        let (field, erasures) = (problem.arithmetic(), problem.erasures > 0);
        field.add_matrix(module);
        module.logic(Cells { matrix_bits: field.matrix_bits() });
        problem.add_products(module, "pivot", "discrepancy", false);
        let loaded = match self.array.saved_seed {
            _ if erasures => "loading || erasing ? work_row",
            SavedSeed::Zero => "loading ? {ROW{1'b0}}",
            SavedSeed::Work => "loading ? work_seed",
            SavedSeed::Own => "loading ? saved_seed",
        };
        let row = bus("work_row", self.lanes * field.bits());
        module.reg(bit("erasing").only_if(erasures));
        module.define(row.clone(), "loading ? work_seed : product");
        module
            .define(row.renamed("saved_row"), format!("{loaded} : swap ? above : saved[ROW-1:0]"));
        module.logic(Ring {});
    }

    fn add_control(&self, problem: &Problem, module: &mut Module) {
        let (lengths, one) =
            (self.array.lengths(problem.key), format!("{}'d1", problem.element_bits()));
        let carried = bus("carried", problem.tag.bits());
        problem.lengths(self).into_iter().chain([carried.clone()]).for_each(|it| module.reg(it));
        if problem.erasures > 0 {
            module.reg(
                bus("factors", self.array.iterations * problem.element_bits())
                    .about("of the erasures to come"),
            );
            module.logic(ControlWithErasures { lengths, one, erasing: problem.erasing() });
        } else {
            module.logic(Control {
                first_spare: problem.first_spare(lengths.spare_bits),
                lengths,
                one,
            });
        }

        module.registers([carried.clone().takes("start_tag").when("loading && row[0]")]);
        module.assign("tag", Record::new([carried]).and(problem.lengths(self)).names());
    }
}
