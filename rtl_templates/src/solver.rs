//! The key-equation solvers.

use askama::Template;

use crate::parts::{Counter, FieldFunctions, Timing};

/// What all solvers look like from outside. A width of 0 leaves a field out.
#[derive(Clone, Debug)]
pub struct SolverPorts {
    pub module: String,
    pub timing: Timing,
    pub syndrome_bits: usize,
    pub erasure_bits: usize,
    /// The bits that only pass through.
    pub tag_bits: usize,
    pub polynomial_bits: usize,
    /// What the polynomials are, for a comment.
    pub contents: &'static str,
    pub degree_bits: usize,
    pub slack_bits: usize,
}

impl SolverPorts {
    pub fn job_bits(&self) -> usize {
        self.syndrome_bits + self.erasure_bits + self.tag_bits
    }

    pub fn note_bits(&self) -> usize {
        self.tag_bits + self.degree_bits + self.slack_bits
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    BerlekampMassey,
    BinaryBerlekampMassey,
    Euclid,
}

/// What the second row of cells starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seed {
    Zero,
    Work,
    Own,
}

/// The cell in which a coefficient ends up.
#[derive(Clone, Debug)]
pub struct Tap {
    pub name: String,
    pub cell: usize,
}

/// The two rows of cells that the iterative solvers work on.
#[derive(Clone, Debug)]
pub struct Array {
    pub algorithm: Algorithm,
    pub cells: usize,
    pub iterations: usize,
    pub saved_seed: Seed,
    pub taps: Vec<Tap>,
}

impl Array {
    fn next_slack(&self, bits: usize) -> String {
        match self.algorithm {
            Algorithm::BinaryBerlekampMassey => format!("swap ? -slack : slack + {bits}'d2"),
            _ => format!("swap ? ~slack : slack + {bits}'d1"),
        }
    }
}

/// Passes the syndromes on.
#[derive(Template)]
#[template(path = "decoder/solver_direct.v")]
pub struct Direct {
    pub ports: SolverPorts,
}

#[derive(Template)]
#[template(path = "decoder/solver_closed.v")]
pub struct Closed {
    pub ports: SolverPorts,
    pub field: FieldFunctions,
    /// Whether the even syndromes are squares.
    pub binary: bool,
    pub evaluator: bool,
}

/// A few multipliers that visit all cells in turn.
#[derive(Template)]
#[template(path = "decoder/solver_folded.v")]
pub struct Folded {
    pub ports: SolverPorts,
    pub field: FieldFunctions,
    pub array: Array,
    pub lanes: usize,
    pub rows: usize,
    /// Steps on `turn`, and has the mark `last_pass`.
    pub passes: Counter,
}

/// A chain of stages, each with multipliers for all cells.
#[derive(Template)]
#[template(path = "decoder/solver_unrolled.v")]
pub struct Unrolled {
    pub ports: SolverPorts,
    pub field: FieldFunctions,
    pub array: Array,
    /// The iterations of one stage.
    pub stride: usize,
}

impl Unrolled {
    pub fn stages(&self) -> usize {
        self.array.iterations.div_ceil(self.stride)
    }

    fn state_bits(&self) -> usize {
        let factors = if self.ports.erasure_bits > 0 { self.array.iterations } else { 0 };
        self.ports.note_bits() + (factors + 1 + 2 * self.array.cells) * self.field.bits()
    }
}

#[derive(Template)]
#[template(path = "decoder/solver_iteration.v")]
pub struct Iteration<'a> {
    pub chain: &'a Unrolled,
}

#[derive(Template)]
#[template(path = "decoder/scheduler.v")]
pub struct Scheduler {
    pub module: String,
    pub solver: SolverPorts,
    pub depth: usize,
    /// Steps on `busy`, and has the mark `turn_over`.
    pub pace: Counter,
}
