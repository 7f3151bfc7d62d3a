//! The unit that lists the locators of erased symbols.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::erasures::{Lists, Places};

use crate::codec::frame::FrameShape;
use crate::codec::last_row::{self, LastRow};
use crate::hdl::{Instance, Module, bit, bus};
use crate::linear::{LinearMap, Space};
use crate::stream::stage::Stage;

/// Lists up to `capacity` for each codeword. With a `direction` of −1, the locators are inverted.
pub(crate) fn stage(
    frame: &FrameShape,
    key: &KeyEquation,
    capacity: usize,
    direction: i64,
) -> Stage {
    let header = "Lists the locator alpha^position of each erased symbol, in step with the syndrome unit. Empty places \
                  hold zero, which is no locator. Slot s always belongs to the codeword in lane s, so with \
                  interleaving the slots rotate on every beat.";
    let mut module = Module::clocked("erasures", header);
    let element = key.field().degree() * frame.bus.digits.bits;
    let parity_erased = bus("parity_erased", frame.depth)
        .about("each overall parity symbol")
        .only_if(frame.extended);
    module.ports(
        [bit("beat_valid"), bit("beat_last"), bus("beat_erased", frame.lanes)].map(|it| it.input()),
    );
    module.ports([
        bus("erasures", frame.depth * capacity * element).output(),
        bus("too_many_erasures", frame.depth).output(),
        parity_erased.clone().output(),
    ]);
    module.constant("LANES", frame.lanes, "");
    module.constant("DEPTH", frame.depth, "codewords in a frame");
    module.constant("CAPACITY", capacity, "erasures in a codeword");
    module.constant("M", element, "bits of a locator");
    module.constant("C", bits(frame.symbols / frame.depth), "bits of a count");

    module.reg(bus("bases", frame.depth * element));
    module.instantiate(locators(frame, key, direction));
    let listing = if frame.extended { "listing" } else { "beat_erased" };
    if frame.extended {
        let inner = LastRow::follow(&mut module, frame, "beat_valid", "beat_last").inner_lanes();
        module.define(
            bus(listing, frame.lanes).about("an overall parity symbol has no locator"),
            format!("beat_erased & ({inner})"),
        );
    }
    module.logic(Places { lanes: Loop::new("lane", frame.lanes), listing });
    if frame.extended {
        let row =
            last_row::keep(&mut module, frame, &bus("beat_erased", frame.lanes), "beat_valid");
        module.registers([parity_erased.takes(row).when("ending")]);
    }
    module.logic(Lists { lanes: Loop::new("from", frame.lanes), rotation: frame.rotation() });
    Stage::new("Erasures", Instance::of(module), 2, "from the last beat to the lists")
}

pub(super) fn locators(frame: &FrameShape, key: &KeyEquation, direction: i64) -> Instance {
    let (field, space, m) = (key.field(), Space::full(key.field()), key.field().degree());
    let outputs = [("bases_next", frame.depth * m), ("lane_locators", frame.lanes * m)];
    let mut map = LinearMap::new(frame.bus.digits, &[("bases", frame.depth * m)], &outputs);
    for slot in 0..frame.depth {
        let (source, advance) = frame.source(slot);
        let factor = key.locator(-direction * advance);
        map.add(space.at("bases_next", slot), space.at("bases", source), |a| field.mul(a, factor));
    }
    for lane in 0..frame.lanes {
        let factor = key.locator(direction * frame.degree(lane));
        map.add(space.at("lane_locators", lane), space.at("bases", lane % frame.depth), |a| {
            field.mul(a, factor)
        });
    }
    map.network("step", "The locator of each lane, and the base for the next beat.")
}
