//! A solver that divides each discrepancy by its pivot, so that a cell needs one multiplier and not
//! two. Where a frame is too short for all iterations, links in a chain do a few each.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::solver::{Pick, Results};

use super::array::{Array, SavedSeed};
use super::demand::Demand;
use super::interface::{KeySolver, Problem, Schedule};
use super::link::{Link, MIN_ROWS};
use super::seed;
use super::sequencer::Sequencer;
use crate::hdl::{Instance, Module, bit, bus, concatenation, slice};
use crate::parts::inverter::Inverter;
use crate::stream::facts::Invariant;
use crate::target::DEVICE;

#[derive(Debug)]
struct Dividing {
    array: Array,
    link: Link,
    /// The passes that fit into the time of a frame.
    passes: usize,
    /// The rows in which the results lie.
    result_rows: usize,
    interval: usize,
}

pub(super) fn offer(demand: &Demand) -> Option<Box<dyn KeySolver>> {
    let (array, key) = (Array::new(demand), demand.key);
    if key.field().characteristic() != 2
        || array.saved_seed != SavedSeed::Zero
        || array.iterations < 4
    {
        return None;
    }
    // The top cell is empty once the first iteration has moved all down.
    let (cells, m) = (array.cells - 1, key.field().degree());
    let with_lanes = |lanes: usize| {
        let rows = cells.div_ceil(lanes).max(MIN_ROWS);
        // The first link must load and iterate, and load while its inputs are sure to hold.
        let passes = Some(demand.interval / rows).filter(|&passes| passes >= 2)?;
        let tables = rows < DEVICE.solver.table_rows
            && array.iterations.div_ceil(passes) <= DEVICE.solver.table_links;
        let link = Link {
            lanes,
            rows,
            inverter: Inverter::choose(m, tables)?,
            spare_bits: bits(array.iterations) + 1,
        };
        let result_rows = (2 * key.capacity + 1).div_ceil(lanes);
        let solver = Dividing { array, link, passes, result_rows, interval: demand.interval };
        let loads = demand.steady || 2 * (link.lead() + rows + 1) <= demand.interval;
        (loads && result_rows < rows && solver.latency() <= demand.deadline).then_some(solver)
    };
    let solvers = (1..=cells.div_ceil(MIN_ROWS)).filter_map(with_lanes);
    Some(Box::new(
        solvers.min_by_key(|solver| solver.estimated_luts(key, DEVICE.multiplier_luts(m)))?,
    ))
}

impl KeySolver for Dividing {
    fn describe(&self) -> String {
        let multipliers = self.links() * (self.link.lanes + 1);
        format!("{} with a division, folded onto {multipliers} multipliers", self.array.name())
    }

    fn estimated_luts(&self, key: &KeyEquation, multiplier: usize) -> usize {
        let (m, Link { lanes, inverter, .. }) = (key.field().degree(), self.link);
        let link = lanes * (multiplier + m) + multiplier + inverter.estimated_luts(m) + 7 * m + 15;
        // Every link but the first has multiplexers for the rows that it is handed.
        self.links() * link
            + (self.links() - 1) * (lanes * 3 * m / 2 + 20)
            + self.array.cells * m / 2
    }

    fn latency(&self) -> usize {
        self.finishing() + self.result_rows + 1
    }

    fn array(&self) -> Option<&Array> {
        Some(&self.array)
    }

    fn spare_bits(&self, _: &KeyEquation) -> usize {
        1
    }

    fn build(&self, problem: &Problem, module: &mut Module) -> Schedule {
        let (Link { lanes, rows, .. }, links) = (self.link, self.links());
        module.header = self
            .array
            .explain_with("work[i + 1] - discrepancy / pivot * saved[i]", false)
            + &format!(
                "The cells circulate as {rows} rows of {lanes}, with one pass for each of the {} iterations. {}The inputs \
                 must hold during the first pass, and the results hold for the clock of `done` only.",
                self.array.iterations,
                if links > 1 {
                    format!("A chain of {links} links does up to {} each. ", self.passes)
                } else {
                    String::new()
                }
            );
        problem.add_element_bits(module);
        module.constant("ROWS", rows, "");
        module.constant("ROW", format!("{lanes}*M"), "bits in a row");

        let mut invariants = self.begin(problem, module);
        let alone = if links == 1 { self.result_rows } else { 0 };
        let kinds = [self.link.module(problem, true, alone), self.link.module(problem, false, 0)];
        for index in 0..links {
            invariants.extend(self.add_link(problem, module, &kinds[index.min(1)], index));
        }
        invariants.extend(self.end(problem, module));
        Schedule { interval: self.passes.min(self.array.iterations) * rows, invariants }
    }
}

impl Dividing {
    fn links(&self) -> usize {
        self.array.iterations.div_ceil(self.passes)
    }

    /// The clocks from `start` to that of a link, or to the last pass if it is the one after the last.
    fn starts(&self, link: usize) -> usize {
        let iterations = (link * self.passes).min(self.array.iterations);
        self.link.lead() + iterations.saturating_sub(1) * self.link.rows
    }

    fn finishing(&self) -> usize {
        self.starts(self.links())
    }

    /// Drives what the first link is given.
    fn begin(&self, problem: &Problem, module: &mut Module) -> Vec<Invariant> {
        let (Link { lanes, rows, spare_bits, .. }, m) = (self.link, problem.element_bits());
        let seeds = bus("work_seeds", (lanes * rows + 1) * m);
        module.instantiate(seed::work(problem, &self.array, lanes * rows + 1));
        module.function(Pick {});
        module.alias("take0", "start");
        module.define(bus("pivot0", m), slice(&seeds, 0, m));
        let start = if self.link.lead() == 0 { "start" } else { "start0" };
        module.registers([bit("start0").only_if(self.link.lead() > 0).takes("start").reset()]);
        module.registers([bus("fetch", rows)
            .about("marks the row that is loaded")
            .takes(format!("{{fetch[ROWS-2:0], {start}}}"))
            .reset()]);
        module.define(
            bus("work0", lanes * m),
            format!("pick({}, fetch)", slice(&seeds, m, seeds.bits - m)),
        );
        let spare = bus(
            module.define(bus("first_spare", spare_bits), problem.first_spare(spare_bits)),
            spare_bits,
        );
        module.define(bit("swap0"), format!("|pivot0 && !{}", slice(&spare, spare_bits - 1, 1)));
        module.define(
            bus("spare0", spare_bits),
            format!("swap0 ? ~first_spare : first_spare + {}", spare.number(1)),
        );
        module.alias("tag0", "start_tag");
        module.alias("start0", start);
        Vec::from_iter((self.link.lead() > 0).then(|| Invariant::window("start0", 1, 1)))
    }

    fn add_link(
        &self,
        problem: &Problem,
        module: &mut Module,
        link: &Module,
        index: usize,
    ) -> Vec<Invariant> {
        let (own, next) =
            (|name: &str| format!("{name}{index}"), |name: &str| format!("{name}{}", index + 1));
        let (rows, after) = (self.link.rows, self.starts(index));
        let sequencer =
            Sequencer { passes: (self.starts(index + 1) - after) / rows, rows, phases: 1 };
        module.comment(format!("Link {index}"));
        let lemmas = sequencer.add(module, &index.to_string(), &own("start"), after);
        let link = Instance::of(link.clone()).labelled(own("link")).with("in_swap", "swap0");
        let link = ["take", "start", "row", "loading"]
            .iter()
            .fold(link, |link, port| link.with(port, own(port)));
        let hand_on = |link: Instance, name: &&str| {
            link.with(&format!("in_{name}"), own(name)).with(&format!("out_{name}"), next(name))
        };
        module.instantiate(["work", "saved", "pivot", "spare"].iter().fold(link, hand_on));
        module.alias(&next("start"), &own("finishing"));
        module.define(bit(next("take")), format!("{}[ROWS-2] && {}", own("row"), own("last_pass")));
        let taken = if index == 0 { 0 } else { after - 1 };
        lemmas.into_iter().chain(self.carry(problem, module, index, taken)).collect()
    }

    /// Gives the tag a register in a link, which takes it so many clocks after `start`.
    fn carry(
        &self,
        problem: &Problem,
        module: &mut Module,
        index: usize,
        taken: usize,
    ) -> Option<Invariant> {
        let [tag, take] = ["tag", "take"].map(|name| module.resolve(&format!("{name}{index}")));
        let held = bus(format!("tag{}", index + 1), problem.tag.bits());
        module.registers([held.clone().takes(tag).when(&take)]);
        Invariant::keyed(&held.name, problem.tag, 0, taken as i64 + 1, self.interval)
    }

    /// Drives the outputs from what leaves the last link.
    fn end(&self, problem: &Problem, module: &mut Module) -> Vec<Invariant> {
        let (links, row) = (self.links(), bus("", self.link.lanes * problem.element_bits()));
        let last = |name: &str| format!("{name}{links}");
        module.comment("The results");
        module.ignore("rest", &["work", "saved", "pivot"].map(last));
        let keyed = self.carry(problem, module, links, self.finishing() - 1);
        let spare = bus("spare_syndromes", self.link.spare_bits);
        module.registers([spare.clone().takes(last("spare")).when(&last("take"))]);
        let carried = bus(format!("tag{}", links + 1), problem.tag.bits());
        problem.conclude(module, &self.array, &spare, carried);

        if links > 1 {
            let newest = row.renamed(last("work"));
            module.delayed(&newest, self.result_rows - 1);
            let earlier = (1..self.result_rows).map(|age| format!("{}_{age}", newest.name));
            module.define(
                row.renamed("cells").times(self.result_rows),
                concatenation([newest.name.clone()].into_iter().chain(earlier)),
            );
        }
        module
            .logic(Results { one: Some(problem.key.capacity), ..self.array.results(problem.key) });
        module.history("age", &module.resolve(&last("start")), self.result_rows + 1);
        module.assign("done", format!("age[{}]", self.result_rows + 1));
        let aged = Invariant::shift("age", self.result_rows + 1, self.finishing() as i64 + 1, 1);
        keyed.into_iter().chain([aged]).collect()
    }
}
