//! Joins a message to its check symbols.

use cyclotome_model::Field;
use cyclotome_rtl_templates::lfsr::OverallParity;

use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, bit, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::symbols;
use crate::stream::facts::Invariant;
use crate::stream::stage::Stage;

pub(crate) fn stage(field: &Field, frame: &FrameShape) -> Stage {
    let header =
        "Delays the message to meet its check symbols, which come in the lanes where it is zero.";
    let mut module = Module::clocked("codeword", header);
    let (data, keep) = (bus("beat_data", frame.bus.bits()), frame.keep("beat_keep"));
    let beat = [bit("moving"), bit("beat_valid"), bit("beat_last"), data.clone(), keep.clone()];
    module
        .ports(beat.into_iter().chain([bus("parity", frame.bus.elements())]).map(|it| it.input()));
    let results = [
        bit("result_valid"),
        bit("result_last"),
        data.renamed("result_data"),
        keep.renamed("result_keep"),
    ];
    module.ports(results.map(|it| it.output()));
    let registers = [
        bit("result_valid").takes("beat_valid").reset(),
        bit("result_last").takes("beat_last"),
        keep.renamed("result_keep").takes("beat_keep"),
        data.renamed("message").takes("beat_data"),
    ];
    module.registers(registers.map(|register| register.when("moving")));

    let checks = frame.extension_lane().map_or("parity", |lane| {
        add_overall_parity(&mut module, field, frame, lane);
        "checks"
    });
    let checks = symbols::symbols_of(&mut module, frame.bus, checks);
    module.assign("result_data", format!("message | {checks}"));
    Stage::new("Codeword", Instance::of(module), 1, "from a beat in to that beat out")
        .keeps([Invariant::register("result")])
}

fn add_overall_parity(module: &mut Module, field: &Field, frame: &FrameShape, lane: usize) {
    let (beat, symbol) = (frame.bus, Space::full(field));
    let digits = beat.lanes * beat.degree;
    let inputs = [("overall_parity", beat.degree), ("data", digits), ("parity", digits)];
    let mut map = LinearMap::new(beat.digits, &inputs, &[("next", beat.degree)]);
    map.add(symbol.at("next", 0), symbol.at("overall_parity", 0), |a| a);
    for (lane, port) in (0..beat.lanes).flat_map(|lane| [(lane, "data"), (lane, "parity")]) {
        map.add(symbol.at("next", 0), symbol.at(port, lane), |a| field.neg(a));
    }
    module.comment("The overall parity symbol brings the sum of the frame to zero.");
    module.reg(bus("overall_parity", beat.element_bits()));
    let data = symbols::digits_of(module, beat, "message");
    module.instantiate(
        map.network("sum", "The overall parity so far, less every symbol of a beat.")
            .with("data", data),
    );
    module.logic(OverallParity { bus: beat, low: lane * beat.element_bits() });
}
