//! Error values that need no division.

use cyclotome_model::plan::KeyEquation;

use super::lane::{Evaluator, Lane};
use crate::hdl::{Module, Record, bit, bus, slice};

/// Each probe that vanishes adds its weight.
pub(crate) fn of_locator(lane: &Lane, key: &KeyEquation) -> Evaluator {
    let header = "A root of the locator marks an error, and which probes vanish gives its value:\n\n    \
                  value = sum of weight(p), for each probe p at which locator = 0";
    let (probes, m) = (bus("probes", lane.probe_bits), lane.probe_bits / key.probes.len());
    let terms = key.probes.iter().enumerate().map(|(i, probe)| {
        let weight =
            key.evaluations.embedding.down(probe.scale).expect("a probe's weight is a symbol");
        let (weight, zero) = (lane.symbol(weight), lane.value().zero());
        let vanishes = format!("{} == {m}'d0", slice(&probes, i * m, m));
        if lane.value().bits == 1 { vanishes } else { format!("({vanishes} ? {weight} : {zero})") }
    });
    lane.finish(lane.module("roots", header, false), &Vec::from_iter(terms).join(" ^ "), 1)
}

pub(crate) fn of_one_error(lane: &Lane) -> Evaluator {
    let header = "The probes are the value that a lone error at this position would have, and what that error \
                  would leave of the syndrome:\n\n    value = residue == 0 ? candidate : 0";
    let (mut module, value) = (lane.module("single", header, false), lane.value());
    let residue = bus("residue", lane.probe_bits - value.bits);
    let found = format!("residue == {} ? candidate : {}", residue.zero(), value.zero());
    Record::new([residue, value.renamed("candidate")]).unpack(&mut module, "probes", |_| true);
    lane.finish(module, &found, 1)
}

/// Only says where the errors are, and leaves their values to a later stage.
pub(crate) fn only_places(lane: &Lane) -> Evaluator {
    let mut module = Module::new("roots", "A root of the locator marks an error.", lane.timing);
    let probes = bus("probes", lane.probe_bits);
    module.ports([bit("clk").input(), probes.clone().input(), bit("hit").output()]);
    module.pipe(bit("hit"), format!("probes == {}", probes.zero()));
    Evaluator { module, latency: 1, value_delay: 0 }
}
