//! The stages that turn each lane's probes into an error value.

use askama::Template;

use crate::parts::{Bus, FieldFunctions, Timing};

/// What they all look like from outside.
#[derive(Clone, Debug)]
pub struct EvaluatorPorts {
    pub module: String,
    pub timing: Timing,
    pub bus: Bus,
    /// For one lane.
    pub probe_bits: usize,
    /// For all lanes; 0 unless the code is given by a matrix.
    pub column_bits: usize,
}

/// How [`Roots`] reads its probes.
#[derive(Clone, Debug)]
pub enum Rule {
    /// Each probe that vanishes adds its literal.
    Roots(Vec<String>),
    /// A value, and a residue that must vanish.
    Single,
    Nothing,
}

#[derive(Template)]
#[template(path = "decoder/roots.v")]
pub struct Roots {
    pub ports: EvaluatorPorts,
    pub rule: Rule,
}

#[derive(Template)]
#[template(path = "decoder/forney.v")]
pub struct Forney {
    pub ports: EvaluatorPorts,
    /// The symbol field.
    pub field: FieldFunctions,
    /// The symbols in an element of the locator field.
    pub coordinates: usize,
    pub inverse_latency: usize,
    /// Whether symbols on the wire are in another basis.
    pub rebased: bool,
}

/// A Frobenius power of the last result, times that result or the element itself.
#[derive(Clone, Debug)]
pub struct PowerStep {
    pub frobenius: usize,
    pub with_base: bool,
    /// The power of the element that this reaches.
    pub exponent: usize,
}

#[derive(Template)]
#[template(path = "decoder/inverse.v")]
pub struct Inverse {
    pub module: String,
    pub timing: Timing,
    pub field: FieldFunctions,
    /// Empty for a table.
    pub steps: Vec<PowerStep>,
    /// The Frobenius power after the steps.
    pub finish: usize,
    /// Whether a register follows the table.
    pub retimed: bool,
}

#[derive(Template)]
#[template(path = "decoder/lookup.v")]
pub struct Lookup {
    pub ports: EvaluatorPorts,
    pub patterns: usize,
    pub slot_bits: usize,
    /// 0 when the syndrome itself is the address.
    pub bucket_bits: usize,
}

/// The arithmetic for finding one of two errors.
pub struct Pair {
    pub locators: FieldFunctions,
    pub ambient: FieldFunctions,
    pub norm_bits: usize,
    /// Every nonzero symbol.
    pub values: Vec<String>,
}

#[derive(Template)]
#[template(path = "decoder/norm.v")]
pub struct Norm {
    pub ports: EvaluatorPorts,
    pub symbols: FieldFunctions,
    pub pair: Option<Pair>,
}
