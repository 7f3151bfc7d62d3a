//! Multiplication and division by the generator, for a code that is not systematic. A multiple of
//! the generator is the systematic word of its own first k symbols, so only those are changed.

use cyclotome_model::Code;
use cyclotome_model::algebra::poly;
use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::arithmetic::Bus;

use crate::hdl::{Module, bus, slice};
use crate::linear::{LinearMap, Space};
use crate::parts::symbols::{self, times};
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// From a message to the first symbols of its product.
pub(crate) fn multiply(from: &Stream, code: &Code, beat: Bus, depth: usize) -> Block {
    let header =
        "The first symbols of message(x) * generator(x), which the core completes to that product.";
    let (mut module, result) = filter(from, "multiply", header, code, beat, depth, false);
    module.assign("out_data", result);
    Block::of(module, from, from.clone())
}

/// The way back, with zeros in the spare lanes.
pub(crate) fn divide(from: &Stream, code: &Code, beat: Bus, depth: usize) -> Block {
    let header = "The message, which is the quotient of word(x) / generator(x). The first k symbols decide it.";
    let (mut module, result) = filter(from, "divide", header, code, beat, depth, true);
    let (all, width) = (from.lanes * beat.symbol_bits, beat.symbol_bits);
    let quotient = bus(module.define(bus("quotient", all), result), all);
    let used = ((from.length - 1) % from.lanes + 1) * width;
    if from.keeps {
        let lanes = Loop::new("lane", from.lanes);
        let [to, own] =
            ["out_data", &quotient.name].map(|name| format!("{name}[{}]", lanes.lane(width)));
        module.ports([from.keep("in").input()]);
        module.assign_each(lanes, "kept", to, format!("in_keep[lane] ? {own} : {width}'d0"));
    } else if used < all {
        let (low, high) = (slice(&quotient, 0, used), slice(&quotient, used, all - used));
        let spare = if from.beats() > 1 {
            format!("in_last ? {}'d0 : {high}", all - used)
        } else {
            format!("{}'d0", all - used)
        };
        module.ignore("spare", &Vec::from_iter((from.beats() == 1).then_some(high)));
        module.assign("out_data", format!("{{{spare}, {low}}}"));
    } else {
        module.assign("out_data", quotient.name);
    }
    Block::of(module, from, from.clone())
}

/// `state` is what the message so far adds to the symbols of the word that are to come.
fn filter(
    from: &Stream,
    name: &str,
    header: &str,
    code: &Code,
    beat: Bus,
    depth: usize,
    divides: bool,
) -> (Module, String) {
    let (field, lanes, beat) = (code.field(), from.lanes, Bus { lanes: from.lanes, ..beat });
    // Interleaved words are multiples of generator(x^depth).
    let spread = |c| [vec![u32::from(c)], vec![0; depth - 1]].concat();
    let generator = poly::trim(code.generator().into_iter().flatten().flat_map(spread).collect());
    let held = if from.beats() > 1 { generator.len() - 1 } else { 0 };
    let (space, h) = (Space::full(field), field.degree());
    let mut map = LinearMap::new(
        beat.digits,
        &[("state", held * h), ("digits", lanes * h)],
        &[("result", lanes * h), ("next", held * h)],
    );
    let one = |index: usize, value: u32| [vec![0; index], vec![value]].concat();
    let sources = (0..held).map(|i| ("state", i)).chain((0..lanes).map(|i| ("digits", i)));
    for (port, i) in sources {
        let (state, data) =
            if port == "state" { (one(i, 1), Vec::new()) } else { (Vec::new(), one(i, 1)) };
        let message = if divides {
            poly::series(field, &poly::sub(field, &data, &state), &generator, lanes)
        } else {
            data
        };
        let mut word = poly::mul(field, &message, &generator);
        word.resize(lanes + generator.len(), 0);
        poly::add_scaled(field, &mut word, 1, &state);
        let results = if divides { &message[..] } else { &word[..lanes] };
        for (to, constants) in [("result", results), ("next", &word[lanes..][..held])] {
            for (j, &constant) in constants.iter().enumerate().filter(|term| *term.1 != 0) {
                map.add(space.at(to, j), space.at(port, i), times(code, constant));
            }
        }
    }
    let (mut module, state) =
        (from.watching(name, header, held > 0), bus("state", held * beat.element_bits()));
    module.reg(state.clone().about("what the message so far adds to the symbols to come"));
    let digits = symbols::digits_of(&mut module, beat, "in_data");
    module.instantiate(map.network("step", "One beat of the filter.").with("digits", digits));
    module.registers([state
        .clone()
        .takes("next")
        .when("in_step")
        .set_by("rst || (in_step && in_last)", state.zero())]);
    let result = symbols::symbols_of(&mut module, beat, "result");
    (module, result)
}
