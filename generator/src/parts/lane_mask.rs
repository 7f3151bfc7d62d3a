//! Zeros in the lanes of a beat that do not count.

use cyclotome_rtl_templates::modules::LANE_MASK;

use crate::hdl::{Instance, Module, Signal};

/// Drives `masked`, of so many `lanes`, with those of `beat` that are in `keep`.
pub(crate) fn add(module: &mut Module, lanes: usize, masked: &Signal, beat: &str, keep: &str) {
    let mask = Instance::library(LANE_MASK, &[("LANES", lanes), ("BITS", masked.bits / lanes)]);
    module.instantiate(mask.labelled(&masked.name).wired([
        ("keep", keep),
        ("lanes", beat),
        ("masked", &masked.name),
    ]));
}
