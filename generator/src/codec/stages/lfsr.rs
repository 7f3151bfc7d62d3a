//! The encoder's check symbols. Its state is kept in the basis of the wire, so symbols need no
//! conversion.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::algebra::poly;
use cyclotome_model::internal::Layout;
use cyclotome_model::{Code, Symbol, interleave};
use cyclotome_rtl_templates::lfsr::{Align, Preset, Registers, VariableIn, VariableOut};
use cyclotome_rtl_templates::{hex, wrap};

use crate::codec::frame::FrameShape;
use crate::codec::shared_modes::{Member, Sharing};
use crate::hdl::{Instance, Module, Port, bit, bus, slice};
use crate::linear::{LinearMap, Space};
use crate::parts::arithmetic::Arithmetic;
use crate::parts::symbols::times;
use crate::parts::{memory, symbols};
use crate::stream::stage::Stage;
use crate::target::DEVICE;

const EQUATION: &str = "\n\n    parity(x) = -(message(x) * x^(n-k) mod generator(x))";

/// The spare lanes of the message's last beat.
pub(crate) fn spare_lanes(frame: &FrameShape) -> usize {
    frame.lanes - frame.last_lanes(frame.message)
}

/// The check symbols of a frame, without an overall parity symbol.
fn checks(code: &Code, frame: &FrameShape) -> usize {
    Layout::of(code).structure.checks() * frame.depth
}

/// The mask of each of those.
fn masks(code: &Code, frame: &FrameShape) -> Vec<u32> {
    Layout::of(code).offset.iter().flat_map(|&offset| vec![offset.into(); frame.depth]).collect()
}

fn literal(code: &Code, frame: &FrameShape, symbols: &[u32]) -> String {
    frame.bus.digits.literal(symbols.iter().flat_map(|&symbol| code.field().digits(symbol)))
}

/// The module with its ports, and what it calls the beat's digits.
fn begin(header: String, frame: &FrameShape, flags: [Port; 3]) -> (Module, String) {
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

fn finish(module: Module) -> Stage {
    let instance = Instance::of(module).with("step", "moving && beat_valid");
    Stage::new("Check symbols", instance, 1, "from a beat to its check symbols")
}

/// For messages of any length. The code must be cyclic.
pub(crate) fn variable(code: &Code, frame: &FrameShape) -> Stage {
    let header = "Divides a message of any length by the generator polynomial, then shifts the remainder out \
                  from the lane after the last message symbol.";
    let (beat, shift_bits) = (frame.bus.elements(), bits(frame.lanes));
    let flags = [bus("beat_symbols", shift_bits), bit("beat_message_last"), bit("beat_last")];
    let (mut module, data) =
        begin(format!("{header}{EQUATION}"), frame, flags.map(|flag| flag.input()));
    let checks = checks(code, frame) * frame.bus.element_bits();
    let front =
        symbols::difference(&mut module, frame.bus, &format!("current[{}:0]", beat - 1), &data);
    module.logic(VariableIn { bus: frame.bus, checks, shift_bits, front });
    module.instantiate(step(division(code, frame, 0)).with("remainder", "staying"));
    let (masks, mut masked) = (masks(code, frame), "remainder".to_owned());
    if masks.iter().any(|&mask| mask != 0) {
        module.literal(bus("MASK", checks).about("parity_xor"), literal(code, frame, &masks));
        masked += " ^ MASK";
    }
    let sent = frame.checks() * frame.bus.element_bits();
    if sent < checks {
        module.literal(
            bus("SENT", checks).about("the rest is punctured"),
            format!("~(~{checks}'d0 << {sent})"),
        );
        masked = format!("({masked}) & SENT");
    }
    module.logic(VariableOut { beat, checks, shift_bits, masked });
    finish(module)
}

/// The same for several codes, with a network for each generator.
pub(crate) fn modal(frame: &FrameShape, sharing: &Sharing) -> Stage {
    let header = "Divides a message by the generator polynomial of its mode, then shifts the remainder out \
                  from the lane after the last message symbol.";
    let (beat, shift_bits, table) = (frame.bus.elements(), bits(frame.lanes), &sharing.table);
    let flags = [bus("beat_symbols", shift_bits), bit("beat_message_last"), bit("beat_last")];
    let (mut module, data) =
        begin(format!("{header}{EQUATION}"), frame, flags.map(|flag| flag.input()));
    module.ports([table.mode("beat_mode").input()]);
    let most = sharing.column(|it| checks(&it.code, frame)).into_iter().max().unwrap_or(0);
    let remainder = bus("next", most * frame.bus.element_bits());
    let front = format!("current[{}:0] ^ {data}", beat - 1);
    module.logic(VariableIn { bus: frame.bus, checks: remainder.bits, shift_bits, front });

    let (mut known, mut terms) = (Vec::new(), vec!["staying".to_owned()]);
    let generators =
        sharing.column(|it| division(&it.code, frame, usize::MAX)).into_iter().map(|map| {
            let masks = map.masks();
            known.iter().position(|known| *known == masks).unwrap_or_else(|| {
                let multiple = bus(format!("multiple{}", known.len()), map.output_bits());
                let network = map
                    .network(&multiple.name, "The feedback, reduced by one generator polynomial.");
                module.instantiate(network.with("next", &multiple.name));
                terms.push(format!(
                    "(chosen[{}] ? {} : {})",
                    known.len(),
                    slice(&multiple, 0, remainder.bits),
                    remainder.zero()
                ));
                known.push(masks);
                known.len() - 1
            })
        });
    let generators = Vec::from_iter(generators);
    let chosen = bus("chosen", known.len()).about("marks the generator");
    let marks = Vec::from_iter(
        generators.iter().map(|&own| hex(&Vec::from_iter((0..chosen.bits).map(|i| i == own)))),
    );
    let marks = table.literals(&mut module, &chosen, "beat_mode", &marks);
    module.define(chosen, marks);
    module.define(remainder.clone(), wrap(&terms.join(" ^ "), " ^ "));

    module.registers([table.mode("mode").takes("beat_mode").when("step")]);
    module.ignore("mode", &["mode".into()]);
    let mut column = |name: &str, neutral: bool, symbols: &dyn Fn(&Member) -> Vec<u32>| {
        let column = sharing
            .column(|it| literal(&it.code, frame, &[symbols(it), vec![0; most]].concat()[..most]));
        (!neutral).then(|| table.literals(&mut module, &remainder.renamed(name), "mode", &column))
    };
    let unmasked =
        sharing.members.iter().all(|it| masks(&it.code, frame).iter().all(|&mask| mask == 0));
    let mask = column("mask", unmasked, &|it| masks(&it.code, frame));
    let whole = sharing.members.iter().all(|it| it.punctured() == 0);
    let sent = column("sent", whole, &|it| vec![it.code.q() as u32 - 1; it.frame.checks()]);
    let kept = sent.map_or("remainder".into(), |sent| format!("(remainder & {sent})"));
    let masked = mask.map_or(kept.clone(), |mask| format!("{kept} ^ {mask}"));
    module.logic(VariableOut { beat, checks: remainder.bits, shift_bits, masked });
    finish(module)
}

/// The remainder from which a frame must start, unless shifting the last one out leaves that.
fn start(code: &Code, frame: &FrameShape) -> Option<Vec<u32>> {
    let masks = masks(code, frame);
    let masked = masks.iter().any(|&mask| mask != 0);
    let drains = (frame.beats() - frame.beats_of(frame.message)) * frame.lanes >= masks.len();
    match Layout::of(code).structure.generator() {
        Some(generator) if masked => Some(unwind(code, generator, frame, &masks)),
        Some(_) => (!drains || Layout::of(code).wire.punctured > 0).then_some(masks),
        // Until its ROM is first read, a product is unknown to a four-state simulator.
        None => Some(masks),
    }
}

pub(crate) fn fixed(code: &Code, frame: &FrameShape) -> Stage {
    let generator = Layout::of(code).structure.generator();
    let header = match generator {
        Some(_) => format!(
            "Divides the message by the generator polynomial, a beat a clock, then shifts the remainder out. \
             The feedback has a register of its own, so the loop holds a single XOR network.{EQUATION}"
        ),
        None => "Adds up each message symbol times its row of the generator matrix, then shifts \
                               the sum out.\n\n    parity = sum of message[i] * row[i]"
            .into(),
    };
    let (symbol, beat, start) =
        (frame.bus.element_bits(), frame.bus.elements(), start(code, frame));
    let (remainder, zeros) =
        (bus("remainder", checks(code, frame) * symbol), spare_lanes(frame) * symbol);
    let flags = [
        bit("beat_message"),
        bit("beat_message_last").only_if(zeros > 0),
        bit("beat_last").only_if(start.is_some()),
    ];
    let (mut module, mut data) = begin(header, frame, flags.map(|flag| flag.input()));

    module.comment("The check symbols, the first to leave lowest. Their true value is `next`.");
    let mut dividing = generator.map(|_| division(code, frame, frame.lanes));
    let narrow = frame.bus.digits.p == 2 && DEVICE.encoder.summed_bits.contains(&beat);
    let sums = dividing
        .as_mut()
        .filter(|_| narrow)
        .map(|map| map.take_sums("feedback", DEVICE.lut_group()));
    let feedback = bus("feedback", sums.as_ref().map_or(beat, LinearMap::output_bits));
    [remainder.clone(), feedback.clone(), bit("draining")]
        .into_iter()
        .for_each(|it| module.reg(it));
    if zeros > 0 {
        module.logic(Align { beat, zeros, data });
        data = "aligned".into();
    }
    let current = if start.is_some() { "current" } else { "next" };
    let mut entering = match dividing {
        Some(division) => {
            module.kept_wire(remainder.renamed("next"));
            let mut network = step(division);
            if DEVICE.encoder.kept_bits.contains(&beat) {
                network.module.keep_wires();
            }
            module.instantiate(network);
            symbols::difference(
                &mut module,
                frame.bus,
                &slice(&remainder.renamed(current), 0, beat),
                &data,
            )
        }
        None => {
            add_rows(&mut module, code, frame);
            data
        }
    };
    if let Some(start) = start {
        module.logic(Preset { checks: remainder.bits, start: literal(code, frame, &start) });
    }
    if let Some(sums) = sums {
        let header = "The sums of a few bits of the feedback. Each bit of the remainder then needs a single LUT.";
        let entering = std::mem::replace(&mut entering, "sums".into());
        module.instantiate(sums.network("sums", header).with("terms", entering));
    }
    module.logic(Registers { checks: remainder.bits, beat: feedback.bits, current, entering });

    let mut otherwise = format!("{beat}'d0");
    if zeros > 0 {
        let spilled = slice(&remainder.renamed("next"), 0, zeros);
        otherwise = format!("spilling ? {{{spilled}, {}'d0}} : {otherwise}", beat - zeros);
    }
    let mut parity = format!("draining ? {} : {otherwise}", slice(&remainder, zeros, beat));
    let sent = frame.last_lanes(frame.symbols) * symbol;
    if Layout::of(code).wire.punctured > 0 && sent < beat {
        module.comment("The check symbols after the frame's end are punctured.");
        module.registers([bit("closing").takes("beat_last").when("step")]);
        parity = format!("({parity}) & (closing ? ~(~{beat}'d0 << {sent}) : ~{beat}'d0)");
    }
    module.assign("parity", parity);
    finish(module)
}

/// One beat of long division, in which `shift` symbols leave the remainder. Interleaved codewords
/// are multiples of g(x^depth). With a shift of `usize::MAX` there is only the feedback.
fn division(code: &Code, frame: &FrameShape, shift: usize) -> LinearMap {
    let (field, checks) = (code.field(), checks(code, frame));
    let (symbol, h) = (Space::full(field), field.degree());
    let inputs = [
        ("remainder", if shift == usize::MAX { 0 } else { checks * h }),
        ("feedback", frame.lanes * h),
    ];
    let mut map = LinearMap::new(frame.bus.digits, &inputs, &[("next", checks * h)]);

    for i in shift..checks {
        map.add(symbol.at("next", i - shift), symbol.at("remainder", i), |a| a);
    }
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
                symbol.at("feedback", lane),
                times(code, field.neg(constant)),
            );
        }
    }
    map
}

fn step(division: LinearMap) -> Instance {
    division.network("step", "One beat of long division: the remainder, plus the feedback reduced by the generator polynomial.")
}

/// The remainder that the division of a zero message turns into `masks`.
fn unwind(code: &Code, generator: &[u32], frame: &FrameShape, masks: &[u32]) -> Vec<u32> {
    let (layout, depth) = (Layout::of(code), frame.depth);
    let mut word: Vec<u32> =
        masks.iter().step_by(depth).rev().map(|&mask| layout.element(mask as Symbol)).collect();
    (0..code.k()).for_each(|_| poly::divide_by_x(code.field(), &mut word, generator));
    let mut words = vec![word; depth];
    // Each leading zero takes one more step, on the codeword that then comes round to the front.
    for _ in 0..spare_lanes(frame) {
        poly::divide_by_x(code.field(), &mut words[depth - 1], generator);
        words.rotate_right(1);
    }
    let symbols =
        |word: &Vec<u32>| Vec::from_iter(word.iter().rev().map(|&a| layout.symbol(a).into()));
    interleave::merge(&Vec::from_iter(words.iter().map(symbols)))
}

/// Takes the rows of the generator matrix from a ROM, for a code that has no generator polynomial.
fn add_rows(module: &mut Module, code: &Code, frame: &FrameShape) {
    let (field, digits, height) = (code.field(), frame.bus.digits, checks(code, frame));
    let rows: Vec<_> = Layout::of(code).structure.unit_parities().take(code.k()).collect();
    let entry = |place: usize, i: usize| {
        let index = place.checked_sub(spare_lanes(frame));
        let own =
            index.filter(|index| *index < frame.message && index % frame.depth == i % frame.depth);
        own.map_or(0, |index| rows[rows.len() - 1 - index / frame.depth][i / frame.depth])
    };
    let beat = |beat: usize| {
        let entries =
            (0..frame.lanes * height).map(|j| entry(beat * frame.lanes + j / height, j % height));
        digits.pack(entries.flat_map(|entry| field.digits(entry)))
    };
    module.instantiate(Instance::of(memory::columns((0..frame.beats()).map(beat).collect())));
    Arithmetic::of(digits, field).add_products(module, "feedback", frame.lanes, height);

    let (symbol, state) = (Space::full(field), height * field.degree());
    let mut map = LinearMap::new(
        digits,
        &[("sum", state), ("products", frame.lanes * state)],
        &[("next", state)],
    );
    (0..height).for_each(|i| map.add(symbol.at("next", i), symbol.at("sum", i), |a| a));
    (0..frame.lanes * height)
        .for_each(|j| map.add(symbol.at("next", j % height), symbol.at("products", j), |a| a));
    let sum = format!("draining ? remainder >> {} : remainder", frame.bus.elements());
    module.instantiate(
        map.network("step", "The sum so far, plus the products of every lane.").with("sum", sum),
    );
}
