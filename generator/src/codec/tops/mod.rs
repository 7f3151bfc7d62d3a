//! The top modules. Each lists its stages; only here is the whole `Architecture` known.

mod chain;
mod encoder;
mod locating;
mod one_error;
mod shell;
mod stream_decoder;
mod switched;
mod word_decoder;
mod word_pipeline;
mod wrapper;

use crate::codec::architecture::{Architecture, Flow};
use crate::codec::frame::FrameShape;
use crate::codec::ports::Side;
use crate::hdl::Module;
use crate::stream::facts::StageFacts;

pub(crate) use switched::LATENCY as SWITCH_LATENCY;

/// A finished top module.
pub(crate) struct Built {
    pub top: Module,
    pub stages: Vec<StageFacts>,
    pub latency: usize,
    pub interval: usize,
    /// The latency of each mode, if there is a switch.
    pub latencies: Vec<usize>,
}

pub(crate) fn build(design: &Architecture, side: Side) -> Built {
    if design.is_switched() {
        return switched(design, side);
    }
    if !design.is_wrapped() {
        return bare(design, side);
    }
    let core = bare(&design.bare(), side);
    let (mut top, latency) = wrapper::build(design, side, core.top, core.latency);
    shell::sign(&mut top, design, side, latency);
    Built { top, stages: core.stages, latency, interval: design.beats(), latencies: Vec::new() }
}

fn switched(design: &Architecture, side: Side) -> Built {
    let (engines, mut latencies) = (&design.engines[side as usize], vec![0; design.modes.len()]);
    let built = Vec::from_iter(engines.iter().map(|engine| build(&engine.design, side)));
    for (engine, built) in engines.iter().zip(&built) {
        // A shorter frame is sooner in, and perhaps sooner searched.
        let taken = |frame: &FrameShape| match (&engine.design.sharing, side) {
            (Some(sharing), Side::Decoder) => {
                frame.beats() + sharing.readout_beat(frame, design.options.cut_through)
            }
            (None, _) | (_, Side::Encoder) => 0,
        };
        for &number in &engine.modes {
            latencies[number] = SWITCH_LATENCY + built.latency + taken(&design.modes[number].frame)
                - taken(&engine.design.frame);
        }
    }
    let within = |(index, built): (usize, &Built)| {
        Vec::from_iter(
            built.stages.iter().map(|stage| StageFacts { engine: Some(index), ..stage.clone() }),
        )
    };
    let mut stages = Vec::from_iter(built.iter().enumerate().flat_map(within));
    let slowest = latencies.iter().copied().max().unwrap_or(0);
    let (mut top, switch) =
        switched::build(design, side, built.into_iter().map(|it| it.top).collect(), slowest);
    shell::sign(&mut top, design, side, latencies[0]);
    stages.push(switch);
    Built { top, stages, latency: latencies[0], interval: design.beats(), latencies }
}

fn bare(design: &Architecture, side: Side) -> Built {
    let mut core = match (side, design.flow(side)) {
        (Side::Encoder, Flow::Stream) => encoder::stream(design),
        (Side::Encoder, Flow::Word | Flow::Combinational) => encoder::word(design),
        (Side::Decoder, Flow::Stream) => stream_decoder::decoder(design),
        (Side::Decoder, Flow::Word | Flow::Combinational) => word_decoder::decoder(design),
    };
    let (latency, interval) = (core.latency(), core.interval());
    assert_eq!(interval, design.frame.beats(), "every stage keeps up with the line rate");
    shell::sign(&mut core.top, design, side, latency);
    Built { top: core.top, stages: core.stages, latency, interval, latencies: Vec::new() }
}
