//! What the parts of the shared unit know.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;

use crate::codec::checks::Checks;
use crate::codec::frame::FrameShape;
use crate::hdl::{Module, Record, Signal, bus};
use crate::options::Target;
use crate::parts::multiplier;

pub(crate) struct SharedForney<'a> {
    pub checks: &'a Checks,
    pub key: &'a KeyEquation,
    /// The lowest power in the evaluator.
    pub offset: usize,
    /// The clocks from the search's last beat to its hits.
    pub delay: usize,
    pub target: Option<Target>,
}

/// What an error in the list consists of.
pub(crate) fn entry(frame: &FrameShape) -> Record {
    let beats = frame.beats_of(frame.output);
    Record::new([
        bus("error_beat", bits(beats)),
        bus("error_lane", bits(frame.lanes - 1)),
        bus("error_value", frame.bus.element_bits()),
    ])
}

impl SharedForney<'_> {
    pub(super) fn frame(&self) -> &FrameShape {
        &self.checks.frame
    }

    pub(super) fn element(&self, name: impl Into<String>) -> Signal {
        bus(name, self.key.field().degree())
    }

    /// At a root the locator's even half equals its odd half. Returns the lowest power of the half that
    /// is the denominator, and the power of α per position that the quotient must still be multiplied by.
    pub(super) fn weight(&self) -> (usize, i64) {
        let exponent = |half: usize| {
            (self.key.first + self.offset * self.key.step) as i64 - (half * self.key.step) as i64
        };
        let half = usize::from(self.key.evaluations.power(exponent(0)) != 1);
        (half, exponent(half))
    }

    pub(super) fn is_weighted(&self) -> bool {
        self.key.evaluations.power(self.weight().1) != 1
    }

    /// Drives the wire `name` with a product, a clock later.
    pub(super) fn multiply(
        &self,
        module: &mut Module,
        name: &str,
        matrix: &str,
        vector: &str,
        addend: Option<&str>,
    ) {
        let product = multiplier::whole(self.key.field().degree()).labelled(name);
        let product = product.wired([("matrix", matrix), ("vectors", vector), ("products", name)]);
        module.instantiate(
            addend.into_iter().fold(product, |product, addend| product.with("addends", addend)),
        );
    }
}
