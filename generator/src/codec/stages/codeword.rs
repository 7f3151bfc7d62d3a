//! Joins a message to its check symbols.

use cyclotome_model::Field;
use cyclotome_rtl_templates::wrap;

use crate::codec::frame::FrameShape;
use crate::codec::last_row::LastRow;
use crate::hdl::{Instance, Module, bit, bus, concatenation, slice};
use crate::linear::{LinearMap, Space};
use crate::parts::lane_mask;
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

    let checks =
        if frame.extended { add_overall_parity(&mut module, field, frame) } else { "parity" };
    let checks = symbols::symbols_of(&mut module, frame.bus, checks);
    module.assign("result_data", format!("message | {checks}"));
    Stage::new("Codeword", Instance::of(module), 1, "from a beat in to that beat out")
        .keeps([Invariant::register("result")])
}

/// Returns what the check symbols are called with it.
fn add_overall_parity(module: &mut Module, field: &Field, frame: &FrameShape) -> &'static str {
    let (beat, symbol) = (frame.bus, Space::full(field));
    let (digits, state) = (beat.lanes * beat.degree, frame.depth * beat.degree);
    let inputs = [("overall_parity", state), ("data", digits), ("parity", digits)];
    let mut map = LinearMap::new(beat.digits, &inputs, &[("sums", state)]);
    (0..frame.depth).for_each(|slot| {
        map.add(symbol.at("sums", slot), symbol.at("overall_parity", slot), |a| a)
    });
    for (lane, port) in (0..beat.lanes).flat_map(|lane| [(lane, "data"), (lane, "parity")]) {
        map.add(symbol.at("sums", lane % frame.depth), symbol.at(port, lane), |a| field.neg(a));
    }
    module.comment("An overall parity symbol brings the sum of its codeword to zero.");
    let (bits, step) = (beat.element_bits(), "moving && result_valid");
    let (sums, overall) = (bus("sums", frame.depth * bits), bus("overall", beat.elements()));
    module.reg(sums.renamed("overall_parity"));
    let data = symbols::digits_of(module, beat, "message");
    module.instantiate(
        map.network("sum", "The overall parity so far, less every symbol of a beat.")
            .with("data", data),
    );
    let slots = |first: usize, count: usize| {
        wrap(
            &concatenation(
                (first..first + count)
                    .rev()
                    .map(|slot| slice(&sums, slot % frame.depth * bits, bits)),
            ),
            ", ",
        )
    };
    let next = sums.renamed("overall_parity").takes(slots(frame.lanes, frame.depth));
    module.registers([next
        .when(step)
        .set_by("rst || (moving && result_valid && result_last)", sums.zero())]);
    let row = LastRow::follow(module, frame, step, "result_last")
        .lanes(|index| (frame.inner_symbols()..frame.symbols).contains(&index));
    let every = sums.times(frame.lanes.div_ceil(frame.depth)).renamed("lane_sums");
    module.define(every.clone(), format!("{{{}{{sums}}}}", every.bits / sums.bits));
    module.ignore_above(&every, overall.bits);
    lane_mask::add(module, frame.lanes, &overall, &slice(&every, 0, overall.bits), &row);
    module.define(overall.renamed("checks"), "parity | overall");
    "checks"
}
