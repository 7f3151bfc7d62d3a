//! Forney's formula.

use cyclotome_model::internal::Layout;
use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::evaluator::Coordinate;

use super::inverse;
use super::lane::{Evaluator, Lane};
use crate::hdl::{Instance, Record, bit, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::arithmetic::Arithmetic;

/// With several `points`, a symbol is the sum of what the formula gives at each.
pub(crate) fn build(lane: &Lane, points: usize) -> Evaluator {
    let one = at_one_point(&Lane {
        probe_bits: lane.probe_bits / points,
        most_value_delay: if points > 1 { 0 } else { lane.most_value_delay },
        ..*lane
    });
    if points == 1 {
        return one;
    }
    let header =
        "Each trace of an error is located by itself, and adds its share of the error's value.";
    let (mut module, field) = (lane.module("traces", header, false), lane.code.field());
    module.instantiate(
        Instance::of(one.module)
            .with("hit", "unused_hits")
            .with("value", "shares")
            .repeated(Loop::new("point", points)),
    );
    let (space, h) = (Space::full(field), field.degree());
    let mut map = LinearMap::new(lane.digits, &[("shares", points * h)], &[("sum", h)]);
    (0..points).for_each(|point| map.add(space.at("sum", 0), space.at("shares", point), |a| a));
    module.instantiate(map.network("sum", "The sum of the shares."));
    lane.finish(module, "sum", one.latency + 1)
}

fn at_one_point(lane: &Lane) -> Evaluator {
    let header = "Forney's formula, for one lane:\n\n    \
        value = numerator / denominator = evaluator(x) / (x * locator'(x)), where locator(x) = 0\n\n\
        `even_terms` is the denominator less the locator, so the two are equal at a root. For simple roots in \
        characteristic 2 it is the locator's even half, and the denominator its odd half.";
    let (mut module, value, field) =
        (lane.module("forney", header, false), lane.value(), lane.code.field());
    let (s, m) = (value.bits, lane.probe_bits / 3);
    Record::new(["numerator", "denominator", "even_terms"].map(|name| bus(name, m))).unpack(
        &mut module,
        "probes",
        |_| true,
    );
    // A binary error value is 1 whenever it is not 0, and needs no division.
    if field.size() == 2 {
        module.pipe(bit("hit"), "even_terms == denominator");
        module.pipe(value, "even_terms == denominator && |numerator");
        return Evaluator { module, latency: 1, value_delay: 0 };
    }

    module.pipe(bit("root"), "even_terms == denominator");
    // The root takes a clock to find. A symbol's inversion need not wait for it.
    let (dividend, divisor, divisor_latency) = if m == s {
        (module.pipe(bus("dividend", s), "numerator"), "denominator", 0)
    } else {
        module.constant("S", s, "bits of a symbol");
        module.constant("M", m, "bits of a probe");
        module.logic(Coordinate { timing: lane.timing });
        ("dividend".into(), "divisor", 1)
    };
    let (reciprocal, inverting) = inverse::add(&mut module, lane, divisor);
    let waiting = divisor_latency + inverting - 1;
    if waiting > 0 {
        module.comment("The dividend waits for the reciprocal.");
    }
    module.define(bus("gated", s), format!("root ? {dividend} : {}", value.zero()));
    let gated = module.delayed(&bus("gated", s), waiting);
    let value_delay = lane.most_value_delay.min(waiting + 1);
    let hit = module.delayed(&bit("root"), waiting + 1 - value_delay);
    Arithmetic::of(lane.digits, field).add_mul(&mut module);
    module.assign("hit", hit);

    let (space, product) = (Space::full(field), format!("gf_mul({gated}, {reciprocal})"));
    let mut basis =
        LinearMap::new(lane.digits, &[("quotient", field.degree())], &[("value", field.degree())]);
    basis.add(space.at("value", 0), space.at("quotient", 0), |a| {
        Layout::of(lane.code).symbol(a).into()
    });
    if basis.is_identity() {
        module.pipe(value, product);
    } else {
        module.pipe(value.renamed("quotient"), product);
        module
            .instantiate(basis.network("basis", "From the polynomial basis to that of the wire."));
    }
    Evaluator { module, latency: 1 + waiting + 1, value_delay }
}
