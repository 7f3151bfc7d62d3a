//! Forney's formula for all lanes at once. A frame has at most t errors, so where the lanes are many
//! one unit that takes an error a clock is smaller than a unit in each.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::internal::Layout;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::Timing;
use cyclotome_rtl_templates::modules::PICKER;

use super::count;
use super::evaluator::{Lane, inverse};
use crate::codec::checks::Checks;
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Record, Signal, bit, bus, slice};
use crate::linear::{LinearMap, Space};
use crate::options::Target;
use crate::parts::arithmetic::Arithmetic;
use crate::parts::counter::lfsr;
use crate::parts::memory::Table;
use crate::parts::{delay, multiplier};
use crate::stream::facts::Invariant;
use crate::stream::stage::Stage;

/// The clocks from the end of a frame's search to its first hit out of the picker.
const PICKING: usize = 3;
/// Those from an error into `scatter.v` to the readout that may follow.
const SCATTERING: usize = 6;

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
    fn frame(&self) -> &FrameShape {
        &self.checks.frame
    }

    fn element(&self, name: impl Into<String>) -> Signal {
        bus(name, self.key.field().degree())
    }

    /// The clocks from the search's last beat to the end of its count.
    fn counted(&self) -> usize {
        self.delay + count::latency(self.frame())
    }

    /// At a root the locator's even half equals its odd half. Returns the lowest power of the half that
    /// is the denominator, and the power of α per position that the quotient must still be multiplied by.
    fn weight(&self) -> (usize, i64) {
        let exponent = |half: usize| {
            (self.key.first + self.offset * self.key.step) as i64 - (half * self.key.step) as i64
        };
        let half = usize::from(self.key.evaluations.power(exponent(0)) != 1);
        (half, exponent(half))
    }

    fn is_weighted(&self) -> bool {
        self.key.evaluations.power(self.weight().1) != 1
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

    fn pick(&self, module: &mut Module) {
        let (frame, t, counting) = (self.frame(), self.key.capacity, count::latency(self.frame()));
        module.comment("Each beat is counted as if it were a frame.");
        let tally = count::of_lanes(frame, bits(t))
            .wired([("valid", "errors_store"), ("last", "errors_store")]);
        module.instantiate(tally.wired([("flags", "hits"), ("totals", "count")]));
        let hits = module.delayed(&bus("hits", frame.lanes), counting);
        module.history("store_after", "errors_store", counting);
        let places = lfsr(t + 1);
        let sizes = [
            ("LANES", frame.lanes),
            ("COUNT", bits(t)),
            ("BEAT", entry(frame).bits_of("error_beat")),
        ];
        let picker = Instance::library(
            PICKER,
            &[&sizes[..], &[("ADDRESS", places.width), ("TAPS", places.taps)]].concat(),
        );
        module.instantiate(picker.wired([
            ("valid", &format!("store_after[{counting}]")),
            ("hits", &hits),
            ("ended", "searched"),
        ]));
    }

    /// Drives `lane`, the `point` of each hit and perhaps its `weight`. Returns the clocks until the
    /// matrix of the point's square.
    fn locate(&self, module: &mut Module) -> usize {
        let (frame, key, field) = (self.frame(), self.key, self.key.field());
        let (digits, m, number) =
            (frame.bus.digits, field.degree(), entry(frame).bits_of("error_lane"));
        let exponents = [key.step as i64, self.weight().1];
        let exponents = &exponents[..1 + usize::from(self.is_weighted())];
        let factors = bus("", exponents.len() * m);

        // Only one lane is marked, so a sum over the lanes is that lane's term.
        let mut lanes = LinearMap::new(
            digits,
            &[("picked_lane", frame.lanes)],
            &[("number", number), ("of_lane", factors.bits)],
        );
        let (flag, space) = (Space::digit(field), Space::full(field));
        for lane in 0..frame.lanes {
            let from = flag.at("picked_lane", lane);
            (0..number)
                .for_each(|i| lanes.add(flag.at("number", i), from, |_| (lane >> i & 1) as u32));
            for (i, exponent) in exponents.iter().enumerate() {
                let root = if i == 0 { key.probes[0].root } else { 1 };
                lanes.add(space.at("of_lane", i), from, |_| {
                    field.mul(root, key.evaluations.power(-exponent * frame.degree(lane)))
                });
            }
        }
        module
            .instantiate(lanes.network("lanes", "The number of the marked lane, and its factors."));
        let beat = bus("picked_beat", entry(frame).bits_of("error_beat"));
        let of_beat = |beat: usize| {
            let factor =
                |exponent: &i64| key.evaluations.power(exponent * (beat * frame.lanes) as i64);
            digits.pack(exponents.iter().map(factor).flat_map(|factor| field.digits(factor)))
        };
        let table = Table {
            name: "beats",
            header: "The factors of each beat.",
            words: (0..1 << beat.bits).map(of_beat).collect(),
        };
        let (of_beat, looking) = table.look_up(module, self.target, &beat.name, "of_beat");
        module.registers([
            bus("lane", number).takes("number"),
            beat.renamed("picked_beat_1").takes(&beat.name),
        ]);
        let of_lane = module.delayed(&factors.renamed("of_lane"), looking);
        for (index, name) in ["point", "weight"].into_iter().take(exponents.len()).enumerate() {
            let [beat, lane] =
                [&of_beat, &of_lane].map(|all| slice(&factors.renamed(all), index * m, m));
            self.multiply(module, name, &format!("gf_matrix({beat})"), &lane, None);
        }

        let mut square = LinearMap::new(digits, &[("point", m)], &[("squared", m)]);
        square.add(space.at("squared", 0), space.at("point", 0), |a| field.mul(a, a));
        module.instantiate(square.network("square", "The square of an element."));
        module.registers([bus("square", m * m).takes("gf_matrix(squared)")]);
        looking + 2
    }

    /// Drives the wire `name` with a product, a clock later.
    fn multiply(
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

    /// Drives `denominator`, and a clock later `numerator`. A frame's first point is there so many
    /// clocks `after` its search. Returns the clocks to the denominator.
    fn evaluate(&self, module: &mut Module, after: usize) -> usize {
        let (t, m) = (self.key.capacity, self.key.field().degree());
        let half = |from: usize, to: usize| Vec::from_iter((from..to).step_by(2).rev());
        let halves = [
            ("even", half(t + 1, 2 * t + 1)),
            ("odd", half(t + 2, 2 * t + 1)),
            ("denominator", half(self.weight().0, t + 1)),
        ];
        let steps = halves.iter().map(|half| half.1.len() - 1).max().unwrap_or(0);

        let all = bus("polynomials", self.checks.polynomial_bits(self.key));
        module.registers([
            all.renamed("found").takes("polynomials").when("solved"),
            all.renamed("held").takes("found").when("search_last"),
        ]);
        module.ignore("locator", &["held".into()]);
        let coefficient = |module: &mut Module, index: usize, step: usize| {
            let (mut name, mut taken, due) =
                (slice(&all.renamed("held"), index * m, m), 0, after + step);
            while taken + self.frame().beats() < due + t - 1 {
                taken = (taken + self.frame().beats()).min(due - 1);
                let copy = self.element(format!("coefficient{index}_{taken}"));
                module.registers([copy.clone().takes(name).when(&format!("last_after[{taken}]"))]);
                name = copy.name;
            }
            name
        };
        let mut products = Vec::new();
        let square = bus("square", m * m);
        module.delayed(&square, steps.saturating_sub(1));
        module.history("last_after", "search_last", after + steps);
        module.ignore("times", &["last_after".into()]);
        for (name, indices) in &halves {
            let first = steps + 1 - indices.len();
            let mut sum = coefficient(module, indices[0], first);
            for (step, &index) in (first..).zip(&indices[1..]) {
                let next =
                    if step + 1 == steps { name.to_string() } else { format!("{name}{step}") };
                let matrix = if step == 0 { square.name.clone() } else { format!("square_{step}") };
                let addend = coefficient(module, index, step);
                self.multiply(module, &next, &matrix, &sum, Some(&addend));
                sum = next;
            }
            products.push(sum);
        }
        let point = module.delayed(&self.element("point"), steps);
        module.registers([square.renamed("point_matrix").takes(format!("gf_matrix({point})"))]);
        self.multiply(module, "numerator", "point_matrix", &products[1], Some(&products[0]));
        module.define(self.element("divisor"), &products[2]);
        steps
    }

    /// Drives `error_value`, and returns its clocks from the denominator. That came so many `steps`
    /// after the square.
    fn divide(&self, module: &mut Module, steps: usize) -> usize {
        let (key, field, code) = (self.key, self.key.field(), &self.checks.code);
        let (digits, target) = (self.frame().bus.digits, self.target);
        let lane = Lane {
            code,
            digits,
            timing: Timing::CLOCKED,
            probe_bits: 0,
            most_value_delay: 0,
            far_tables: true,
            target,
        };
        let divisor = module.resolve("divisor");
        let (reciprocal, inverting) = inverse::add(module, &lane, &divisor);
        let mut dividend = ("numerator", 1);
        if self.is_weighted() {
            let weight = module.delayed(&self.element("weight"), steps + 2);
            self.multiply(module, "weighted", &format!("gf_matrix({weight})"), "numerator", None);
            dividend = ("weighted", 2);
        }
        let clocks = inverting.max(dividend.1 + 1);
        let waited = module.delayed(&self.element(dividend.0), clocks - dividend.1 - 1);
        module.registers([
            bus("dividend", field.degree().pow(2)).takes(format!("gf_matrix({waited})"))
        ]);
        let reciprocal = module.delayed(&self.element(reciprocal), clocks - inverting);
        self.multiply(module, "quotient", "dividend", &reciprocal, None);

        let (probe, space) = (key.probes[0], Space::full(field));
        let scale = field
            .mul(probe.scale, field.pow(probe.root, self.offset as i64 - self.weight().0 as i64));
        let mut basis =
            LinearMap::new(digits, &[("quotient", field.degree())], &[("value", field.degree())]);
        basis.add(space.at("value", 0), space.at("quotient", 0), |a| {
            Layout::of(code).symbol(field.mul(a, scale)).into()
        });
        let value = basis.apply(
            module,
            "basis",
            "The formula's constant factor, and the basis of the wire.",
            &[],
        );
        module.assign("error_value", value);
        clocks + 1
    }
}
