//! The key-equation solvers. Their modules have the constant `M`, the bits of a field element.

use crate::timing::Timing;

/// A coefficient of the result, and the cell in which it ends up.
#[derive(Clone, Debug)]
pub struct Coefficient {
    pub name: String,
    pub cell: usize,
}

/// The widths of the bookkeeping, and what `spare_syndromes` becomes in an iteration.
#[derive(Clone, Debug)]
pub struct Lengths {
    pub degree_bits: usize,
    pub spare_bits: usize,
    pub next_spare: String,
}

templates! {
    /// Reads the polynomials from `cells`, of which `one` may be known to hold 1.
    Results "solver/results.v" { coefficients: Vec<Coefficient>, one: Option<usize> }

    /// Hands one solver the `depth` codewords of a frame in turn.
    Turns "solver/turns.v" { depth: usize }

    /// `product` for `LANES` cells, from the matrices with these names. If `seeded`, some operands may be constants.
    ProductsBinary "solver/products_binary.v" { pivot: &'static str, discrepancy: &'static str, seeded: bool }
    ProductsOdd "solver/products_odd.v" { pivot: &'static str, discrepancy: &'static str }

    /// The folded solver, which also has `LANES`, `ROWS` and `ROW`.
    Pick "solver/folded_pick.v" {}
    Cells "solver/folded_cells.v" { matrix_bits: usize }
    Ring "solver/folded_ring.v" {}
    Control "solver/folded_control.v" { lengths: Lengths, one: String, first_spare: String }
    ControlWithErasures "solver/folded_control_erasures.v" { lengths: Lengths, one: String, erasing: String }

    /// The pipelined solver, which has the same constants, and the signal `pass_ends`. An empty
    /// `step` is every clock, and `first` is when the first row moves.
    Operands "solver/pipelined_operands.v" {}
    PipelinedRing "solver/pipelined_ring.v" { step: &'static str }
    /// The ring that `start` loads, which has `step`.
    LoadedRing "solver/pipelined_loaded_ring.v" {}
    Bookkeeping "solver/pipelined_bookkeeping.v" { bits: usize, turned: char, first: &'static str, first_spare: String }
    /// Its multipliers: in one clock, or a `DIGIT` of each factor a clock, of `padded` bits in all.
    Partials "solver/multiplier_partials.v" { bits: usize, matrix_bits: usize }
    Digits "solver/multiplier_digits.v" { padded: usize, bits: usize }

    /// A link of the dividing solver: its decision, and its rows. The `first` is loaded with syndromes.
    LinkDecision "solver/link_decision.v" { bits: usize, first: bool }
    LinkRows "solver/link_rows.v" { first: bool }
    /// Takes the results of whichever member of a bank has finished.
    Collect "solver/bank_collect.v" { members: usize, bits: usize, tag_bits: usize }

    /// One iteration on all cells at once, one in each of `LANES`.
    Decide "solver/iteration_decide.v" { lengths: Lengths }
    DecideWithErasures "solver/iteration_decide_erasures.v" { lengths: Lengths }

    /// Peterson's formulas, with the names that `s0` and `s1` have a clock later.
    Minors "solver/peterson_minors.v" { timing: Timing }
    MinorBinary "solver/peterson_minor_binary.v" { timing: Timing }
    Locator "solver/peterson_locator.v" { timing: Timing, s0: String, s1: String }
    LocatorBinary "solver/peterson_locator_binary.v" { timing: Timing, s0: String, s1: String }
    Evaluator "solver/peterson_evaluator.v" { s0: String, s1: String }
}

impl PipelinedRing {
    fn guard(&self) -> String {
        if self.step.is_empty() { String::new() } else { format!(" if ({})", self.step) }
    }
}

impl Digits {
    /// An element, as wide as its digits.
    fn widened(&self, name: &str) -> String {
        match self.padded - self.bits {
            0 => name.into(),
            zeros => format!("{{{zeros}'d0, {name}}}"),
        }
    }
}
