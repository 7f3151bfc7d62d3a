//! The top modules. Each lists its stages; only here is the whole `Architecture` known.

mod chain;
mod encoder;
mod locating;
mod one_error;
mod shell;
mod stream;
mod word;
mod word_pipeline;
mod wrapper;

use crate::architecture::{Architecture, Flow};
use crate::facts::StageFacts;
use crate::hdl::Module;
use crate::ports::Side;

/// A finished top module.
pub(crate) struct Built {
    pub top: Module,
    pub stages: Vec<StageFacts>,
    pub latency: usize,
    pub interval: usize,
}

pub(crate) fn build(design: &Architecture, side: Side) -> Built {
    if !design.is_wrapped() {
        return bare(design, side);
    }
    let core = bare(&design.bare(), side);
    let (mut top, latency) = wrapper::build(design, side, core.top, core.latency);
    shell::sign(&mut top, design, side, latency);
    Built { top, stages: core.stages, latency, interval: design.beats() }
}

fn bare(design: &Architecture, side: Side) -> Built {
    let mut core = match (side, design.flow(side)) {
        (Side::Encoder, Flow::Stream) => encoder::stream(design),
        (Side::Encoder, Flow::Word | Flow::Combinational) => encoder::word(design),
        (Side::Decoder, Flow::Stream) => stream::decoder(design),
        (Side::Decoder, Flow::Word | Flow::Combinational) => word::decoder(design),
    };
    let (latency, interval) = (core.latency(), core.interval());
    assert_eq!(interval, design.frame.beats(), "every stage keeps up with the line rate");
    shell::sign(&mut core.top, design, side, latency);
    Built { top: core.top, stages: core.stages, latency, interval }
}
