//! The shared unit as a stage: its ports, and the times of its parts.

use super::unit::{SharedForney, entry};
use crate::codec::stages::count;
use crate::hdl::{Instance, Module, Record, bit, bus};
use crate::parts::arithmetic::Arithmetic;
use crate::parts::delay;
use crate::stream::facts::Invariant;
use crate::stream::stage::Stage;

/// The clocks from the end of a frame's search to its first hit out of the picker.
const PICKING: usize = 3;
/// Those from an error into `scatter.v` to the readout that may follow.
const SCATTERING: usize = 6;

impl SharedForney<'_> {
    /// The clocks from the search's last beat to the end of its count.
    fn counted(&self) -> usize {
        self.delay + count::latency(self.frame())
    }

    /// It comes after the verdict, and puts off the readout until the errors are where they belong.
    pub fn stage(&self) -> Stage {
        let header = "Forney's formula, for one error a clock. The search has only found where the errors are. For each, \
            x is the point of its beat times that of its lane, and Horner's rule in x^2 sums the halves of the polynomials:\n\n    \
            value = evaluator(x) / (x * locator'(x))\n\n\
            Each step has a copy of its coefficients, which holds while the errors of one frame pass.";
        let (mut module, frame, entry) =
            (Module::clocked("forney", header), self.frame(), entry(self.frame()));
        let polynomials = bus("polynomials", self.checks.polynomial_bits(self.key));
        module.ports([bit("solved"), polynomials, bit("search_last")].map(|it| it.input()));
        module.ports(
            [
                bit("errors_store"),
                bus("hits", frame.lanes),
                bit("searched").about("two or three clocks after the last hits"),
            ]
            .map(|it| it.input()),
        );
        module.ports(
            [bit("error_frame"), bit("error_valid")]
                .iter()
                .chain(entry.fields())
                .map(|it| it.clone().output()),
        );
        module.ports([bit("listed").about("the readout may start").output()]);
        Arithmetic::of(frame.bus.digits, self.key.field()).add_mul(&mut module);

        self.pick(&mut module);
        let located = self.locate(&mut module);
        let evaluated = located + self.evaluate(&mut module, self.counted() + PICKING + located);
        let clocks = evaluated + self.divide(&mut module, evaluated - located);

        module.comment("The place of an error waits for its value.");
        let place = Record::new(entry.fields()[..2].iter().cloned());
        module.define(place.signal("place"), "{picked_beat_1, lane}");
        let waited = delay::add(&mut module, &place.signal("place"), clocks - 1, "");
        module.assign(place.names(), waited);
        module.history("picked_after", "picked", clocks);
        module.assign("error_valid", format!("picked_after[{clocks}]"));
        let latency = PICKING + clocks + self.key.capacity - 1 + SCATTERING;
        module.history("searched_after", "searched", latency);
        module.assign("error_frame", format!("searched_after[{}]", PICKING + clocks - 1));
        module.assign("listed", format!("searched_after[{latency}]"));

        let instance = Instance::of(module).wired([("hits", "errors"), ("searched", "readout")]);
        Stage::new("Error values", instance, latency, "from `searched` to `listed`")
            .every(self.key.capacity)
            .provides("readout", "listed")
            .keeps([Invariant::shift("searched_after", latency, 1, 1)])
    }
}
