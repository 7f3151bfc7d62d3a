//! The check symbols of a wide Reed-Solomon encoder, from the syndromes of the message.
//!
//! Division has a dense network of the whole beat times the whole remainder inside its loop. The
//! syndromes are a loop of one constant each, and what is dense here works on a few symbols a clock.

use cyclotome_model::algebra::poly;
use cyclotome_model::structure::{Cyclic, Structure};

use crate::codec::checks::{Checks, Kind};
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, bit, bus};
use crate::linear::{LinearMap, Space};
use crate::stream::stage::Stage;
use crate::target::DEVICE;

pub(crate) struct Interpolator<'a> {
    checks: &'a Checks,
    code: &'a Cyclic,
    /// The check symbols of a step.
    width: usize,
}

impl<'a> Interpolator<'a> {
    /// `None` where division is better, or the zeros lie outside the field of the symbols.
    pub fn new(checks: &'a Checks) -> Option<Self> {
        let (frame, Structure::Cyclic(code)) = (&checks.frame, &checks.layout().structure) else {
            return None;
        };
        let count = frame.checks();
        let cheap = DEVICE.encoder.cheap_width.min(frame.lanes / DEVICE.encoder.lanes_a_width);
        let width =
            count.div_ceil(frame.beats()).max(count.div_ceil(DEVICE.encoder.few_steps).min(cheap));
        let plain = frame.depth == 1
            && !frame.extended
            && frame.min_beats.is_none()
            && checks.layout().wire.punctured == 0;
        let binary = frame.bus.digits.p == 2 && code.embedding.degree() == 1;
        let large =
            frame.bus.bits() * count * frame.bus.symbol_bits >= DEVICE.encoder.division_size;
        (plain && binary && large && 2 * width <= frame.lanes).then_some(Self {
            checks,
            code,
            width,
        })
    }

    fn frame(&self) -> &FrameShape {
        &self.checks.frame
    }

    fn steps(&self) -> usize {
        self.frame().checks().div_ceil(self.width)
    }

    pub fn stage(&self) -> Stage {
        let (steps, bits) = (self.steps(), self.frame().bus.symbol_bits);
        let header = format!(
            "Finds the check symbols p(x) that cancel the syndromes of a message, by partial fractions over the zeros b \
             of the generator g(x):\n\n    \
             p(x) / g(x) = sum over j of quotient[j] * x^-(j+1),  quotient[j] = sum over b of b^j * p(b) / g'(b)\n\n\
             Each of {steps} steps makes {} more of the quotient, from the last, and Horner's rule multiplies them by g(x). \
             What the register held before has left it by then. The result holds for the clock of `done` only.",
            self.width
        );
        let (mut module, all) =
            (Module::clocked("interpolator", header), self.frame().checks() * bits);
        let parity = bus("parity", all).about("the first to leave lowest");
        module.ports([bit("start").input(), bus("syndromes", all).input()]);
        module.ports([bit("done").output(), parity.clone().output()]);
        module.reg(bus("terms", all).about("of the sum over the zeros"));
        module.instantiate(
            self.seeds().network("seed", "Each zero's term of the last of the quotient."),
        );
        let header = "Some symbols of the quotient, and the terms for those before them.";
        module.instantiate(self.sums().network("sums", header));
        module.reg(bus("quotient", self.width * bits));
        module.instantiate(self.horner().network("step", "One step of Horner's rule."));
        module.registers([
            bus("terms", all).takes("start ? seeds : earlier"),
            bus("quotient", self.width * bits).takes("sums"),
            parity.takes("next"),
        ]);
        module.history("age", "start", steps + 2);
        module.assign("done", format!("age[{}]", steps + 2));
        let instance =
            Instance::of(module).with("start", "syndromes_valid").with("done", "parity_valid");
        Stage::new("Check symbols", instance, steps + 2, "from `start` to `done`").every(steps)
    }

    /// The zero that each syndrome belongs to.
    fn zeros(&self) -> impl Iterator<Item = (Kind, u32)> {
        self.checks.all.0.iter().map(|part| (part.kind, self.checks.shift(part.kind, 1)))
    }

    fn map(
        &self,
        inputs: &[(&'static str, usize)],
        outputs: &[(&'static str, usize)],
    ) -> LinearMap {
        let in_digits = |ports: &[(&'static str, usize)]| {
            Vec::from_iter(
                ports.iter().map(|&(name, symbols)| (name, symbols * self.frame().bus.degree)),
            )
        };
        LinearMap::new(self.frame().bus.digits, &in_digits(inputs), &in_digits(outputs))
    }

    fn seeds(&self) -> LinearMap {
        let (frame, field) = (self.frame(), self.checks.field());
        let (space, derivative) = (Space::full(field), poly::hasse(field, &self.code.generator, 1));
        let mut map = self.map(&[("syndromes", frame.checks())], &[("seeds", frame.checks())]);
        // The syndromes count from their own origin, and p(x) from the frame's last symbol.
        let last = frame.degree(0) + 1 - frame.symbols as i64;
        let power = ((self.steps() - 1) * self.width) as i64 - last;
        for (i, (kind, zero)) in self.zeros().enumerate() {
            let factor =
                field.div(self.checks.shift(kind, power), poly::eval(field, &derivative, zero));
            map.add(space.at("seeds", i), space.at("syndromes", i), |a| field.mul(a, factor));
        }
        map
    }

    fn sums(&self) -> LinearMap {
        let (count, field) = (self.frame().checks(), self.checks.field());
        let space = Space::full(field);
        let mut map = self.map(&[("terms", count)], &[("sums", self.width), ("earlier", count)]);
        for (i, (_, zero)) in self.zeros().enumerate() {
            let times = |power: i64| move |a| field.mul(a, field.pow(zero, power));
            map.add(space.at("earlier", i), space.at("terms", i), times(-(self.width as i64)));
            (0..self.width)
                .for_each(|j| map.add(space.at("sums", j), space.at("terms", i), times(j as i64)));
        }
        map
    }

    fn horner(&self) -> LinearMap {
        let (count, field) = (self.frame().checks(), self.checks.field());
        let (space, layout) = (Space::full(field), self.checks.layout());
        let mut map = self.map(&[("parity", count), ("quotient", self.width)], &[("next", count)]);
        (self.width..count)
            .for_each(|i| map.add(space.at("next", i), space.at("parity", i - self.width), |a| a));
        for (i, j) in (0..self.width).flat_map(|j| (j..count).map(move |i| (i, j))) {
            let coefficient = self.code.generator[count - (i - j)];
            map.add(space.at("next", i), space.at("quotient", j), |a| {
                layout.symbol(field.mul(a, coefficient)).into()
            });
        }
        map
    }
}
