//! Decoding by a matrix alone: an error is what takes the syndrome to that of fewer errors.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::matrix::Lookup;
use cyclotome_rtl_templates::arithmetic::Bus;
use cyclotome_rtl_templates::wrap;

use super::keyed_rom::{self, word};
use super::lane::{Evaluator, Lane};
use crate::hdl::{Instance, Module, bit, bus};
use crate::linear::{LinearMap, Space};

pub(crate) fn build(lane: &Lane, lookup: &Lookup, t: usize, symbol: Bus) -> Evaluator {
    let header = "Tries an error of each value in one lane. It is real if what it leaves of the syndrome is that of fewer \
        errors than the syndrome itself is:\n\n    weight(syndrome - value * column) < weight(syndrome)";
    let (mut module, field, height) =
        (lane.module("step_by_step", header, true), lane.code.field(), lookup.check.height());
    let (space, digits) = (Space::full(field), height * symbol.degree);
    let rest = |module: &mut Module, value: u32| {
        if field.size() == 2 {
            return module.define(bus("rest", lane.probe_bits), "probes ^ columns");
        }
        let mut map = LinearMap::new(
            lane.digits,
            &[("probes", digits), ("columns", digits)],
            &[("rest", digits)],
        );
        for row in 0..height {
            map.add(space.at("rest", row), space.at("probes", row), |a| a);
            map.add(space.at("rest", row), space.at("columns", row), |a| {
                field.neg(field.mul(a, value))
            });
        }
        let name = format!("rest{value}");
        module.instantiate(
            map.network(&name, &format!("What an error of the value {value} leaves."))
                .with("rest", &name),
        );
        name
    };
    let (weights, clocks) = (t > 1).then(|| weights(lane, lookup, t)).unzip();
    let slack = |module: &mut Module, key: &str| {
        let (name, table) =
            (format!("{key}_slack"), weights.clone().expect("more than one error has a table"));
        module.instantiate(
            Instance::of(table)
                .labelled(format!("{key}_table"))
                .with("probes", key)
                .with("slack", &name),
        );
        name
    };
    // Of two binary errors, what is left can be light while the syndrome is no heavier only if that is zero.
    let own = match t {
        1 => String::new(),
        2 if field.size() == 2 => {
            module.define(bit("clean"), "!(|probes)");
            format!("{{2{{{}}}}}", module.delayed(&bit("clean"), clocks.unwrap_or(0)))
        }
        _ => slack(&mut module, "probes"),
    };
    let term = |value: u32| {
        let rest = rest(&mut module, value);
        let real = if t > 1 {
            format!("{} > {own}", slack(&mut module, &rest))
        } else {
            format!("{rest} == {}'d0", lane.probe_bits)
        };
        if field.size() == 2 {
            real
        } else {
            format!("({real} ? {} : {})", lane.symbol(value), lane.value().zero())
        }
    };
    let terms = Vec::from_iter((1..field.size() as u32).map(term));
    lane.finish(module, &wrap(&terms.join(" | "), " | "), clocks.unwrap_or(0) + 1)
}

/// The table, and its clocks.
fn weights(lane: &Lane, lookup: &Lookup, t: usize) -> (Module, usize) {
    let header = format!(
        "{t} less the weight of the pattern with a syndrome, and zero if it has {t} errors or more."
    );
    let (mut module, slack) = (Module::new("weights", &header, lane.timing), bus("slack", bits(t)));
    module.ports([
        bit("clk").only_if(lane.timing.clocked).input(),
        bus("probes", lane.probe_bits).input(),
        slack.clone().output(),
    ]);
    let entries = lookup
        .entries()
        .into_iter()
        .map(|(key, weight)| (key, word((t - weight) as u128, slack.bits)));
    let (value, clocks) =
        keyed_rom::add(&mut module, lane.probe_bits, &slack, &header, entries.collect());
    module.pipe(slack, value);
    (module, clocks + 1)
}
