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
use crate::codec::stages::{codeword, framer, lfsr, skid, syndrome, waiting};
use crate::hdl::{bit, bus};
use crate::linear::{LinearMap, Space};
use crate::parts::symbols;
use crate::stream::stage::Assembly;

pub(super) fn stream(design: &Architecture) -> Assembly {
    let (code, frame, (mut core, payload)) = (
        design.code(),
        &FrameShape::new(design.code(), &design.options),
        shell::begin(design, Side::Encoder),
    );
    core.top.header = "One registered enable, `moving`, moves the whole pipeline.".into();
    if let Some(sharing) = &design.sharing {
        core.then(framer::modal::encoder(&design.frame, sharing));
        core.then(lfsr::modal(&design.frame, sharing));
        core.beside(codeword::stage(code.field(), &design.frame));
        core.then(skid::stage(&payload));
        return core;
    }
    let checks = matches!(Layout::of(code).structure, Structure::Cyclic(_))
        .then(|| Checks::new(code, *frame, None, |_| false));
    if let Some((checks, interpolator)) =
        checks.as_ref().and_then(|checks| Some((checks, Interpolator::new(checks)?)))
    {
        interpolate(&mut core, checks, &interpolator);
        core.then(skid::stage(&payload));
        return core;
    }
    if frame.min_beats.is_some() {
        core.then(framer::variable::encoder(frame));
        core.then(lfsr::variable(code, frame));
    } else {
        core.then(framer::fixed::encoder(frame, lfsr::spare_lanes(frame) > 0));
        core.then(lfsr::fixed(code, frame));
    }
    core.beside(codeword::stage(code.field(), frame));
    core.then(skid::stage(&payload));
    core
}

fn interpolate(core: &mut Assembly, checks: &Checks, interpolator: &Interpolator) {
    core.top.wire(bit("moving").about("the output stage has room"));
    core.then(framer::fixed::zero_checks(&checks.frame));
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
