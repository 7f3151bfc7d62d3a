//! What turns the probes of a lane into its error value, one file a method.

pub(crate) mod forney;
mod hash;
pub(crate) mod inverse;
mod keyed_rom;
mod lane;
pub(crate) mod lookup;
pub(crate) mod norm;
pub(crate) mod roots;
pub(crate) mod step_by_step;

pub(crate) use lane::{Evaluator, Lane, Schedule};
