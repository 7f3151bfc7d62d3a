//! What every solver is asked, and what it looks like from outside.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::Timing;
use cyclotome_rtl_templates::solver::{ProductsBinary, ProductsOdd};

use super::array::Array;
use crate::codec::checks::Checks;
use crate::hdl::{Instance, Module, Record, Signal, bit, bus, slice};
use crate::options::Target;
use crate::parts::arithmetic::Arithmetic;
use crate::stream::facts::{Invariant, Quantity, condition};
use crate::stream::stage::Stage;

/// What a solver is built for.
pub(crate) struct Problem<'a> {
    pub key: &'a KeyEquation,
    pub checks: &'a Checks,
    pub timing: Timing,
    pub target: Option<Target>,
    /// The most erasures in a codeword; 0 without any.
    pub erasures: usize,
    /// What passes through unchanged, as `start_tag`.
    pub tag: &'a Record,
}

/// When a solver does what, counted from `start`.
pub(crate) struct Schedule {
    pub interval: usize,
    pub invariants: Vec<Invariant>,
}

pub(crate) trait KeySolver: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// A few words for people.
    fn describe(&self) -> String;

    /// Its four-input LUTs, roughly, if a multiplier takes so many.
    fn estimated_luts(&self, key: &KeyEquation, multiplier: usize) -> usize;

    /// The clocks from `start` to `done`.
    fn latency(&self) -> usize;

    /// The cells that it iterates on, unless it is a closed form.
    fn array(&self) -> Option<&Array>;

    /// Whether it takes all its inputs on the clock of `start`, and is the smaller for that.
    fn loads_at_once(&self) -> bool {
        false
    }

    /// Whether a whole iteration lies between two registers, which slows the clock.
    fn iterates_every_clock(&self) -> bool {
        false
    }

    /// Whether its tag holds from `done` until the clock after the next `start`.
    fn keeps_tag(&self) -> bool {
        false
    }

    /// The lowest power in the evaluator that it leaves. Above 0 that is a part of Λ·S, which at a
    /// root of Λ is the negative of Ω.
    fn evaluator_offset(&self, key: &KeyEquation) -> usize {
        self.array().map_or(0, |array| array.evaluator_offset(key))
    }

    /// −1 if it wants the locators of erasures inverted, and otherwise 1.
    fn erasure_direction(&self) -> i64 {
        self.array().map_or(1, Array::erasure_direction)
    }

    /// The width of `spare_syndromes`, whose top bit says that there are too many errors.
    fn spare_bits(&self, key: &KeyEquation) -> usize {
        self.array().map_or(1, |array| array.lengths(key).spare_bits)
    }

    /// Gives a module that has the ports its header and its logic. The tag that it drives is
    /// {`start_tag`, degree, spare syndromes}.
    fn build(&self, problem: &Problem, module: &mut Module) -> Schedule;
}

impl Problem<'_> {
    pub fn arithmetic(&self) -> Arithmetic {
        Arithmetic::of(self.checks.frame.bus.digits, self.key.field())
    }

    pub fn element_bits(&self) -> usize {
        self.key.field().degree() * self.checks.frame.bus.digits.bits
    }

    /// The syndromes to skip, in `bits` bits, from a copy of the tag; `None` if all count.
    pub(super) fn skipped(&self, tag: &str, bits: usize) -> Option<String> {
        let (width, low) = (self.tag.bits_of("skipped"), self.tag.offset("skipped"));
        (width > 0).then(|| slice(&bus(slice(&self.tag.signal(tag), low, width), width), 0, bits))
    }

    /// What `spare_syndromes` starts from. While it is negative Euclid has no divisor, and only shifts.
    pub(super) fn first_spare(&self, bits: usize) -> String {
        let skipped = self.skipped("start_tag", bits).filter(|_| self.erasures == 0);
        skipped.map_or(format!("{bits}'d0"), |skipped| format!("-{skipped}"))
    }

    /// Whether the next of the `factors` is an erasure. A skipped syndrome is one whose locator is zero.
    pub(super) fn erasing(&self) -> String {
        let skipped = self.skipped("carried", bits(self.key.capacity));
        let skipping = skipped.map(|skipped| format!(" || degree < {skipped}"));
        format!("factors[M-1:0] != {{M{{1'b0}}}}{}", skipping.unwrap_or_default())
    }

    /// For a solver that takes its tag into `carried` while it is `loading`, with `rows` marks of a row.
    pub(super) fn carries(&self, rows: usize, loading: usize) -> Vec<Invariant> {
        let Some(keyed) = Invariant::keyed("carried", self.tag, 0, 2, self.checks.frame.spacing())
        else {
            return Vec::new();
        };
        let during = |row| Invariant::Window {
            signal: condition(["loading"]),
            from: 1,
            clocks: loading,
            given: vec![format!("row[{row}]")],
        };
        (0..rows).map(during).chain([keyed]).collect()
    }

    /// Declares `M`, which the templates of solvers need.
    pub(super) fn add_element_bits(&self, module: &mut Module) {
        module.constant("M", self.element_bits(), "bits of a field element");
    }

    /// Drives `product`: the matrix `pivot` times `above`, less `discrepancy` times `saved`.
    /// If `seeded`, some of those may be the constants that the iterations start from.
    pub(super) fn add_products(
        &self,
        module: &mut Module,
        pivot: &'static str,
        discrepancy: &'static str,
        seeded: bool,
    ) {
        let field = self.arithmetic();
        if field.is_binary() {
            module.logic(ProductsBinary { pivot, discrepancy, seeded });
        } else {
            field.add_apply(module);
            field.add_sub(module);
            module.logic(ProductsOdd { pivot, discrepancy });
        }
    }

    /// Drives `tag` from a copy of the one that came, and from the count of `spare` syndromes after the
    /// last iteration. The errors found have used the others.
    pub(super) fn conclude(
        &self,
        module: &mut Module,
        array: &Array,
        spare: &Signal,
        carried: Signal,
    ) {
        let skipped =
            self.skipped(&carried.name, spare.bits).map(|skipped| format!(" - {skipped}"));
        let used = spare.renamed("used").about("by the errors found");
        let all = spare.number(array.iterations) + &skipped.unwrap_or_default();
        module.define(used.clone(), format!("{all} - {}", spare.name));
        let (degree, low) =
            (bus("degree", bits(self.key.capacity)), usize::from(!array.counts_pairs()));
        let unread = [(0, low), (low + degree.bits, spare.bits - low - degree.bits)];
        let unread = unread.into_iter().filter(|range| range.1 > 0);
        module.ignore("bits", &Vec::from_iter(unread.map(|(from, len)| slice(&used, from, len))));
        module.define(degree.clone(), slice(&used, low, degree.bits));
        let too_many = bit(slice(spare, spare.bits - 1, 1));
        module.assign("tag", Record::new([carried, degree, too_many]).names());
    }

    pub fn polynomials(&self) -> Signal {
        let contents = if self.key.forney { "{evaluator, locator}" } else { "the locator" };
        let bits = self.checks.polynomial_bits(self.key);
        bus("polynomials", bits).about(format!("{contents}, lowest power lowest"))
    }

    /// What the solver adds to the tag.
    pub fn lengths(&self, solver: &dyn KeySolver) -> [Signal; 2] {
        [
            bus("degree", bits(self.key.capacity)),
            bus("spare_syndromes", solver.spare_bits(self.key)),
        ]
    }
}

/// The stage of a module with the ports of a solver.
pub(crate) fn connect(module: Module, latency: usize) -> Stage {
    let instance = Instance::of(module)
        .with("start", "word_valid")
        .with("syndromes", "word_data")
        .with("start_tag", "word_tag")
        .with("done", "solved")
        .with("tag", "solved_tag");
    Stage::new("Key equation", instance, latency, "from `start` to `done`")
        .provides("word_valid", "solved")
        .provides("word_data", "polynomials")
        .provides("word_tag", "solved_tag")
}

/// A module with the ports of a solver and nothing else.
pub(super) fn begin(name: &str, solver: &dyn KeySolver, problem: &Problem) -> Module {
    let (clocked, tag) = (problem.timing.clocked, problem.tag.and(problem.lengths(solver)));
    let mut module = Module::new(name, "", problem.timing);
    module.ports([bit("clk"), bit("rst")].map(|it| it.only_if(clocked).input()));
    module.ports([
        bit("start").only_if(clocked).input(),
        bus("syndromes", problem.checks.bits(&problem.checks.all)).input(),
        bus("erasures", problem.erasures * problem.element_bits()).input(),
        problem.tag.signal("start_tag").input(),
    ]);
    module.ports(
        [bit("done").only_if(clocked), problem.polynomials(), tag.signal("tag")]
            .map(|it| it.output()),
    );
    module
}

/// Also returns the tag, which gains the locator's degree and the syndromes to spare.
pub(crate) fn stage(solver: &dyn KeySolver, problem: &Problem) -> (Stage, Record) {
    let (mut module, tag) =
        (begin("solver", solver, problem), problem.tag.and(problem.lengths(solver)));
    let Schedule { interval, invariants } = solver.build(problem, &mut module);
    let stage = connect(module, solver.latency()).every(interval).keeps(invariants);
    (stage.shows(Quantity::Polynomials, "polynomials", "done"), tag)
}
