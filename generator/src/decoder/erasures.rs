//! The unit that lists the locators of erased symbols.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::decoder::Erasures;
use cyclotome_rtl_templates::solver::Algorithm;

use crate::architecture::Architecture;
use crate::linear::{LinearMap, Space};
use crate::modules::Modules;

/// Euclid works from the highest syndrome down, so it wants every erasure's factor reversed.
pub(super) fn direction(design: &Architecture) -> i64 {
    if design.algorithm() == Some(Algorithm::Euclid) { -1 } else { 1 }
}

pub(super) fn build(
    design: &Architecture,
    key: &KeyEquation,
    modules: &mut Modules,
    module: String,
) {
    let (frame, field, sign) = (&design.frame, key.field(), direction(design));
    let (space, m) = (Space::full(field), field.degree());
    let state = frame.depth * m;
    let mut map = LinearMap::new(
        design.digits(),
        &[("state", state)],
        &[("next", state), ("locators", frame.lanes * m)],
    );
    for slot in 0..frame.depth {
        let (source, advance) = frame.source(slot);
        map.add(space.at("next", slot), space.at("state", source), |a| {
            field.mul(a, key.locator(-sign * advance))
        });
    }
    for lane in 0..frame.lanes {
        let factor = key.locator(sign * frame.degree(lane));
        map.add(space.at("locators", lane), space.at("state", lane % frame.depth), |a| {
            field.mul(a, factor)
        });
    }
    modules.network(
        format!("{module}_step"),
        "The locator of each lane, and the base for the next beat.",
        map,
    );
    let erasures = Erasures {
        module: module.clone(),
        lanes: frame.lanes,
        depth: frame.depth,
        rotation: frame.rotation(),
        capacity: design.model.distance() - 1,
        count_bits: bits(design.code().n()),
        element_bits: m * design.digits().bits,
        extension_lane: frame.extension_lane(),
    };
    modules.add(&module, erasures);
}
