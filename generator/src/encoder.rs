//! The encoder. Its state is kept in the basis of the wire, so symbols need no conversion.

use cyclotome_model::Symbol;
use cyclotome_model::algebra::number::bits;
use cyclotome_model::structure::{Cyclic, Structure};
use cyclotome_rtl_templates::encoder::{Encoder, Lfsr, VariableLfsr, WordEncoder};
use cyclotome_rtl_templates::parts::Products;

use crate::architecture::{Architecture, Flow};
use crate::framer;
use crate::linear::{LinearMap, Space};
use crate::modules::{Modules, functions};
use crate::ports::Side;

/// Adds the encoder's modules, and returns its latency.
pub(crate) fn build(design: &Architecture, modules: &mut Modules) -> usize {
    match design.encoder_flow {
        Flow::Stream => stream(design, modules),
        flow => word(design, modules, flow == Flow::Word),
    }
}

/// Multiplication by a field element, on symbols of the wire.
fn times(design: &Architecture, constant: u32) -> impl Fn(u32) -> u32 {
    let (layout, field) = (design.layout(), design.code().field());
    move |symbol| layout.symbol(field.mul(constant, layout.element(symbol as Symbol))).into()
}

/// The check symbols of one frame's structure, without an overall parity symbol.
fn checks(design: &Architecture) -> usize {
    design.layout().structure.checks() * design.frame.depth
}

fn word(design: &Architecture, modules: &mut Modules, clocked: bool) -> usize {
    let (top, code, layout, bus) =
        (design.top(Side::Encoder), design.code(), design.layout(), design.frame.bus);
    let (field, symbol, k) = (code.field(), Space::full(code.field()), code.k());
    let mut map = LinearMap::new(
        bus.digits,
        &[("data", bus.lanes * bus.degree)],
        &[("parity", bus.lanes * bus.degree)],
    );
    for (lane, mut row) in (0..k).rev().zip(layout.structure.unit_parities()) {
        row.extend(
            layout.extended.then(|| field.neg(field.add(1, field.sum(row.iter().copied())))),
        );
        for (i, &constant) in row.iter().enumerate() {
            map.add(symbol.at("parity", k + i), symbol.at("data", lane), times(design, constant));
        }
    }
    let offsets = code.encode(&vec![0; k]).expect("the message has k symbols");
    offsets
        .iter()
        .enumerate()
        .for_each(|(lane, &offset)| map.add_constant(symbol.at("parity", lane), offset.into()));
    modules.network(
        format!("{top}_parity"),
        "The check symbols of a message, in their lanes of the codeword.",
        map,
    );

    let latency = if clocked { 2 } else { 0 };
    if clocked {
        modules.skid(&top, bus.bits());
    }
    let (ports, summary) =
        (design.word_ports(Side::Encoder), design.summary(Side::Encoder, latency));
    modules
        .add(&top.clone(), WordEncoder { module: top, ports, clocked, summary, bus, message: k });
    latency
}

fn stream(design: &Architecture, modules: &mut Modules) -> usize {
    const LATENCY: usize = 3;
    let (top, frame, bus) = (design.top(Side::Encoder), &design.frame, design.frame.bus);
    let (module, variable) = (format!("{top}_lfsr"), frame.min_beats.map(|_| bits(frame.lanes)));
    framer::build(design, modules, Side::Encoder);

    let (checks, pad) = (checks(design), frame.lanes - frame.last_lanes(frame.message));
    let offset: Vec<u32> = design
        .layout()
        .offset
        .iter()
        .flat_map(|&offset| vec![offset.into(); frame.depth])
        .collect();
    let has_offset = offset.iter().any(|&symbol| symbol != 0);
    let literal = |symbols: &[u32]| {
        bus.digits.literal(symbols.iter().flat_map(|&symbol| design.code().field().digits(symbol)))
    };
    let drains =
        (frame.beats() - frame.beats_of(frame.message)) * frame.lanes >= checks && !has_offset;
    match (&design.layout().structure, variable) {
        (Structure::Cyclic(_), Some(shift_bits)) => {
            division(design, modules, &module, 0);
            modules.add(
                &module.clone(),
                VariableLfsr {
                    module,
                    bus,
                    checks,
                    shift_bits,
                    offset: has_offset.then(|| literal(&offset)),
                },
            );
        }
        (Structure::Cyclic(code), None) => {
            division(design, modules, &module, frame.lanes);
            let start = (!drains).then(|| {
                literal(&if has_offset { unwind(design, code, &offset, pad) } else { offset })
            });
            modules.add(&module.clone(), Lfsr { module, bus, checks, pad, start, products: None });
        }
        (Structure::Norm(_), _) => {
            let products = Some(matrix(design, modules, &module, pad));
            modules.add(
                &module.clone(),
                Lfsr {
                    module,
                    bus,
                    checks,
                    pad,
                    start: (!drains).then(|| literal(&offset)),
                    products,
                },
            );
        }
    }
    if frame.extended {
        let (field, symbol, beat) =
            (design.code().field(), Space::full(design.code().field()), bus.lanes * bus.degree);
        let mut map = LinearMap::new(
            bus.digits,
            &[("balance", bus.degree), ("data", beat), ("parity", beat)],
            &[("next", bus.degree)],
        );
        map.add(symbol.at("next", 0), symbol.at("balance", 0), |a| a);
        for (lane, port) in (0..bus.lanes).flat_map(|lane| [(lane, "data"), (lane, "parity")]) {
            map.add(symbol.at("next", 0), symbol.at(port, lane), |a| field.neg(a));
        }
        modules.network(format!("{top}_balance"), "The balance, less every symbol of a beat.", map);
    }
    modules.skid(&top, 1 + variable.map_or(0, |_| bus.lanes) + bus.bits());
    let (ports, summary) =
        (design.stream_ports(Side::Encoder), design.summary(Side::Encoder, LATENCY));
    modules.add(&top, Encoder { ports, summary, variable, extension_lane: frame.extension_lane() });
    LATENCY
}

/// One beat of long division. Interleaved codewords are multiples of g(x^depth).
fn division(design: &Architecture, modules: &mut Modules, module: &str, shift: usize) {
    let (frame, field, checks) = (&design.frame, design.code().field(), checks(design));
    let (symbol, h) = (Space::full(field), field.degree());
    let mut map = LinearMap::new(
        design.digits(),
        &[("held", checks * h), ("feedback", frame.lanes * h)],
        &[("next", checks * h)],
    );
    // The first symbols go on into the sum with the message.
    map.reserved = 1;
    for i in shift..checks {
        map.add(symbol.at("next", i - shift), symbol.at("held", i), |a| a);
    }
    let rows: Vec<_> =
        design.layout().structure.unit_parities().take(frame.lanes.div_ceil(frame.depth)).collect();
    for (power, lane) in (0..frame.lanes).rev().enumerate() {
        for (i, &constant) in rows[power / frame.depth].iter().enumerate() {
            let place = (i + 1) * frame.depth - 1 - power % frame.depth;
            map.add(
                symbol.at("next", place),
                symbol.at("feedback", lane),
                times(design, field.neg(constant)),
            );
        }
    }
    let purpose = "One beat of long division: what is held, plus the feedback reduced by the generator polynomial.";
    modules.network(format!("{module}_step"), purpose, map);
}

/// The state that the division of a zero message turns into `offset`.
fn unwind(design: &Architecture, code: &Cyclic, offset: &[u32], pad: usize) -> Vec<u32> {
    let (layout, depth) = (design.layout(), design.frame.depth);
    let mut word: Vec<u32> = offset
        .iter()
        .step_by(depth)
        .rev()
        .map(|&symbol| layout.element(symbol as Symbol))
        .collect();
    (0..design.code().k()).for_each(|_| code.divide_by_x(&mut word));
    let mut words = vec![word; depth];
    // Each leading zero takes one more step, on the codeword that then comes round to the front.
    for _ in 0..pad {
        code.divide_by_x(&mut words[depth - 1]);
        words.rotate_right(1);
    }
    cyclotome_model::interleave::merge(&Vec::from_iter(
        words
            .iter()
            .map(|word| Vec::from_iter(word.iter().rev().map(|&a| layout.symbol(a).into()))),
    ))
}

/// The rows of the generator matrix from a ROM, for a code that has no generator polynomial.
fn matrix(design: &Architecture, modules: &mut Modules, module: &str, pad: usize) -> Products {
    let (frame, field, height) = (&design.frame, design.code().field(), checks(design));
    let rows: Vec<_> = design.layout().structure.unit_parities().take(design.code().k()).collect();
    let entry = |index: usize, i: usize| match index
        .checked_sub(pad)
        .filter(|&index| index < frame.message)
    {
        Some(index) if index % frame.depth == i % frame.depth => {
            rows[rows.len() - 1 - index / frame.depth][i / frame.depth]
        }
        _ => 0,
    };
    let beat = |beat: usize| {
        let entries =
            (0..frame.lanes * height).map(|j| entry(beat * frame.lanes + j / height, j % height));
        design.digits().pack(entries.flat_map(|entry| field.digits(entry)))
    };
    modules.columns(format!("{module}_columns"), (0..frame.beats()).map(beat).collect());

    let (symbol, state) = (Space::full(field), height * field.degree());
    let mut map = LinearMap::new(
        design.digits(),
        &[("held", state), ("products", frame.lanes * state)],
        &[("next", state)],
    );
    (0..height).for_each(|i| map.add(symbol.at("next", i), symbol.at("held", i), |a| a));
    (0..frame.lanes * height)
        .for_each(|j| map.add(symbol.at("next", j % height), symbol.at("products", j), |a| a));
    modules.network(
        format!("{module}_step"),
        "What is held, plus the products of every lane.",
        map,
    );
    Products {
        field: functions(design.digits(), field),
        lanes: frame.lanes,
        height,
        symbols: "feedback",
    }
}
