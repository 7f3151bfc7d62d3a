//! The divider for messages of one length.

use cyclotome_model::algebra::poly;
use cyclotome_model::internal::Layout;
use cyclotome_model::{Code, Symbol, interleave};
use cyclotome_rtl_templates::lfsr::{Align, Preset, Registers};

use super::division::{EQUATION, begin, checks, division, finish, literal, masks, step};
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, bit, bus, slice};
use crate::linear::{LinearMap, Space};
use crate::parts::arithmetic::Arithmetic;
use crate::parts::{memory, symbols};
use crate::stream::stage::Stage;
use crate::target::DEVICE;

/// The spare lanes of the message's last beat.
fn spare_lanes(frame: &FrameShape) -> usize {
    frame.lanes - frame.last_lanes(frame.message)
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
    let mut dividing = generator.map(|_| division(&[code], frame, frame.lanes));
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
    let mut parity = match zeros < remainder.bits {
        true => format!("draining ? {} : {otherwise}", slice(&remainder, zeros, beat)),
        false => otherwise,
    };
    module.ignore("draining", &["draining".into()]);
    let sent = frame.last_lanes(frame.symbols) * symbol;
    if Layout::of(code).wire.punctured > 0 && sent < beat {
        module.comment("The check symbols after the frame's end are punctured.");
        module.registers([bit("closing").takes("beat_last").when("step")]);
        parity = format!("({parity}) & (closing ? ~(~{beat}'d0 << {sent}) : ~{beat}'d0)");
    }
    module.assign("parity", parity);
    finish(module)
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
