//! From the point of an error to its value.

use cyclotome_model::internal::Layout;
use cyclotome_rtl_templates::Timing;

use super::unit::SharedForney;
use crate::codec::stages::evaluator::{Lane, inverse};
use crate::hdl::{Module, bus, slice};
use crate::linear::{LinearMap, Space};

impl SharedForney<'_> {
    /// Drives `divisor`, and a clock later `numerator`. A frame's first point is there so many
    /// clocks `after` its search. Returns the clocks to the denominator.
    pub(super) fn evaluate(&self, module: &mut Module, after: usize) -> usize {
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
    pub(super) fn divide(&self, module: &mut Module, steps: usize) -> usize {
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
