//! The encoders.

use cyclotome_model::internal::Layout;
use cyclotome_model::structure::Structure;
use cyclotome_rtl_templates::arithmetic::Bus;

use super::shell;
use super::word_pipeline::WordPipeline;
use crate::codec::architecture::Architecture;
use crate::codec::checks::Checks;
use crate::codec::frame::FrameShape;
use crate::codec::ports::Side;
use crate::codec::stages::interpolator::Interpolator;
use crate::codec::stages::{codeword, framer, lfsr, syndrome, waiting};
use crate::hdl::{bit, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::symbols;
use crate::stream::assembly::Assembly;
use crate::stream::skid;

pub(super) fn stream(design: &Architecture) -> Assembly {
    let (code, frame, (mut core, payload)) = (
        design.code(),
        &FrameShape::new(design.code(), &design.options).lasting(design.frame.min_beats),
        shell::begin(design, Side::Encoder),
    );
    core.top.header = "One registered enable, `moving`, moves the whole pipeline.".into();
    let cyclic =
        matches!(Layout::of(code).structure, Structure::Cyclic(_)) && design.sharing.is_none();
    let checks = cyclic.then(|| Checks::new(code, *frame, None, |_| false));
    match checks.as_ref().and_then(|checks| Some((checks, Interpolator::new(checks)?))) {
        Some((checks, interpolator)) => interpolate(&mut core, design, checks, &interpolator),
        None => divide(&mut core, design, frame),
    }
    core.then(skid::stage(&core.top, &payload));
    core
}

fn divide(core: &mut Assembly, design: &Architecture, frame: &FrameShape) {
    let lfsr = match &design.sharing {
        Some(sharing) => lfsr::modal(frame, sharing),
        None if frame.varies() => lfsr::variable(design.code(), frame),
        None => lfsr::fixed(design.code(), frame),
    };
    let codeword = codeword::stage(design.code().field(), frame);
    core.then(framer::of_encoder(&*design.framing(), &|name| {
        name.starts_with("beat_") && (lfsr.reads(name) || codeword.reads(name))
    }));
    core.then(lfsr);
    core.beside(codeword);
}

fn interpolate(
    core: &mut Assembly,
    design: &Architecture,
    checks: &Checks,
    interpolator: &Interpolator,
) {
    core.top.wire(bit("moving").about("the output stage has room"));
    core.then(framer::of_encoder(&*design.framing(), &|_| false));
    core.in_lockstep(|core| {
        let start = core.latency();
        core.then(syndrome::of_message(checks));
        core.then(interpolator.stage());
        core.at(start, waiting::stage(&checks.frame, core.latency() - start));
    });
}

pub(super) fn word(design: &Architecture) -> Assembly {
    let (code, mut pipeline) = (design.code(), WordPipeline::begin(design, Side::Encoder));
    let [message, checks] =
        [code.k(), code.n() - code.k()].map(|lanes| Bus { lanes, ..design.frame.bus });
    pipeline.top().alias("message", "s_axis_tdata");
    pipeline.cut("taken", &[bus("message", message.bits())]);

    let top = pipeline.top();
    let taken = top.resolve("message");
    let data = symbols::digits_of(top, message, &taken);
    let header =
        "The check symbols of a message, the first lowest: each is a line of the generator matrix.";
    top.instantiate(parity(design).network("parity", header).with("data", data));
    let parity = symbols::symbols_of(top, checks, "parity");
    pipeline.result("m_axis_tdata", &format!("{{{parity}, {taken}}}"));
    pipeline.finish()
}

fn parity(design: &Architecture) -> LinearMap {
    let (code, layout, beat) = (design.code(), Layout::of(design.code()), design.frame.bus);
    let (symbol, k) = (Space::full(code.field()), code.k());
    let mut map = LinearMap::new(
        beat.digits,
        &[("data", k * beat.degree)],
        &[("parity", (code.n() - k) * beat.degree)],
    );
    for (lane, row) in (0..k).rev().zip(layout.rows()) {
        for (i, &constant) in row.iter().enumerate() {
            map.add(
                symbol.at("parity", i),
                symbol.at("data", lane),
                symbols::times(code, constant),
            );
        }
    }
    let masks = Layout::plain(code).encode(&vec![0; k]).expect("the message has k symbols");
    masks[k..]
        .iter()
        .enumerate()
        .for_each(|(i, &mask)| map.add_constant(symbol.at("parity", i), mask.into()));
    map
}
