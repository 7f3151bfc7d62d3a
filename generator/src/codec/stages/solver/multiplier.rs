//! The multipliers of the pipelined solver, in characteristic 2.
//!
//! Each kind declares `pivot`, `discrepancy` and `product`. A row time after its operands, `product`
//! is pivot * above + discrepancy * saved, or zero if the solver was loading.

use cyclotome_rtl_templates::solver::{Digits, Partials};

use super::interface::Problem;
use crate::hdl::{Module, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::multiplier;
use crate::target::DEVICE;

#[derive(Clone, Copy, Debug)]
pub(super) struct Multiplier {
    /// The clocks of a product.
    pub phases: usize,
    /// The bits of the shared factors that each of those takes.
    pub digit: usize,
}

impl Multiplier {
    /// The smallest for elements of `bits` bits that takes at most `clocks`.
    pub fn within(bits: usize, clocks: usize) -> Self {
        let digit = bits.div_ceil(clocks.clamp(1, DEVICE.solver.phases));
        Self { phases: bits.div_ceil(digit), digit }
    }

    pub fn add(self, problem: &Problem, lanes: usize, module: &mut Module) {
        let field = problem.arithmetic();
        if self.phases == 1 {
            field.add_matrix(module);
            let (bits, near) = (field.bits(), lanes <= DEVICE.solver.near_lanes);
            module.logic(Partials { bits, matrix_bits: field.matrix_bits() });
            let group = if near { bits } else { DEVICE.lut_inputs };
            return module.instantiate(multiplier::new(lanes, bits, 2 * bits, group).wired([
                ("clear", "loading"),
                ("matrix", "factors"),
                ("vectors", "operands"),
                ("products", "product"),
            ]));
        }
        module.constant("DIGIT", self.digit, "bits of a factor that a clock takes");
        module.constant("WIDE", "M + DIGIT - 1", "bits of a product before it is reduced");
        let wide = field.bits() + self.digit - 1;
        ["sum", "whole"].into_iter().for_each(|name| module.reg(bus(name, wide)));
        for (name, from, to, shift, header) in [
            (
                "shift",
                "sum",
                "shifted",
                self.digit,
                "The sum so far, times x to the power of a digit's bits.",
            ),
            ("reduce", "whole", "product", 0, "A product, modulo the field's polynomial."),
        ] {
            let network = reduction(problem, wide, shift, name == "shift").network(name, header);
            module.instantiate(network.with("wide", from).with("reduced", to));
        }
        module.logic(Digits { padded: self.phases * self.digit, bits: field.bits() });
    }
}

/// Multiplies a polynomial of `wide` bits by x^`shift`. A result that `stays_wide` is reduced only
/// where it would overflow.
fn reduction(problem: &Problem, wide: usize, shift: usize, stays_wide: bool) -> LinearMap {
    let field = problem.key.field();
    let (bit, element) = (Space::digit(field), Space::full(field));
    let bits = if stays_wide { wide } else { field.degree() };
    let digits = problem.checks.frame.bus.digits;
    let mut map = LinearMap::new(digits, &[("wide", wide)], &[("reduced", bits)]);
    for (from, power) in (0..wide).zip(shift..) {
        match power < bits {
            true => map.add(bit.at("reduced", power), bit.at("wide", from), |a| a),
            false => {
                map.add(element.at("reduced", 0), bit.at("wide", from), |_| field.exp(power as i64))
            }
        }
    }
    map
}
