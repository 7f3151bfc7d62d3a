//! What every divider has: its ports, and the network of one beat.

use cyclotome_model::Code;
use cyclotome_model::internal::Layout;

use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Port, bit, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::symbols::{self, times};
use crate::stream::stage::Stage;

pub(super) const EQUATION: &str = "\n\n    parity(x) = -(message(x) * x^(n-k) mod generator(x))";

/// The check symbols of a frame, without an overall parity symbol.
pub(super) fn checks(code: &Code, frame: &FrameShape) -> usize {
    Layout::of(code).structure.checks() * frame.depth
}

/// The mask of each of those.
pub(super) fn masks(code: &Code, frame: &FrameShape) -> Vec<u32> {
    Layout::of(code).offset.iter().flat_map(|&offset| vec![offset.into(); frame.depth]).collect()
}

pub(super) fn literal(code: &Code, frame: &FrameShape, symbols: &[u32]) -> String {
    frame.bus.digits.literal(symbols.iter().flat_map(|&symbol| code.field().digits(symbol)))
}

/// The module with its ports, and what it calls the beat's digits.
pub(super) fn begin(
    header: String,
    frame: &FrameShape,
    flags: impl IntoIterator<Item = Port>,
) -> (Module, String) {
    let mut module = Module::clocked("lfsr", header);
    module.ports(
        [bit("step").input(), bus("beat_data", frame.bus.bits()).input()].into_iter().chain(flags),
    );
    module.ports([bus("parity", frame.bus.elements())
        .about("in the lanes after the message; else zero")
        .output()]);
    let digits = symbols::digits_of(&mut module, frame.bus, "beat_data");
    let data = module.define(bus("data", frame.bus.elements()), digits);
    (module, data)
}

pub(super) fn finish(module: Module) -> Stage {
    let instance = Instance::of(module).with("step", "moving && beat_valid");
    Stage::new("Check symbols", instance, 1, "from a beat to its check symbols")
}

/// One beat of long division, in which `shift` symbols leave the remainder. There is a feedback for
/// each of the `codes`, and all but one of those are zero.
pub(super) fn division(codes: &[&Code], frame: &FrameShape, shift: usize) -> LinearMap {
    let checks = codes.iter().map(|code| checks(code, frame)).max().unwrap_or(0);
    let (symbol, h) = (Space::full(codes[0].field()), frame.bus.degree);
    let inputs = [("remainder", checks * h), ("feedback", codes.len() * frame.lanes * h)];
    let mut map = LinearMap::new(frame.bus.digits, &inputs, &[("next", checks * h)]);
    for i in shift..checks {
        map.add(symbol.at("next", i - shift), symbol.at("remainder", i), |a| a);
    }
    codes
        .iter()
        .enumerate()
        .for_each(|(index, code)| reduce(&mut map, code, frame, index * frame.lanes));
    map
}

/// Adds what the feedback from its symbol `first` on leaves modulo a generator. Interleaved codewords are
/// multiples of g(x^depth).
fn reduce(map: &mut LinearMap, code: &Code, frame: &FrameShape, first: usize) {
    let (field, symbol) = (code.field(), Space::full(code.field()));
    let rows: Vec<_> = Layout::of(code)
        .structure
        .unit_parities()
        .take(frame.lanes.div_ceil(frame.depth))
        .collect();
    for (power, lane) in (0..frame.lanes).rev().enumerate() {
        for (i, &constant) in rows[power / frame.depth].iter().enumerate() {
            let place = (i + 1) * frame.depth - 1 - power % frame.depth;
            map.add(
                symbol.at("next", place),
                symbol.at("feedback", first + lane),
                times(code, field.neg(constant)),
            );
        }
    }
}

pub(super) fn step(division: LinearMap) -> Instance {
    division.network("step", "One beat of long division: the remainder, plus the feedback reduced by the generator polynomial.")
}
