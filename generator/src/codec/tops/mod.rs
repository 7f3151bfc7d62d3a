//! The top modules, each of which is a block. Only here is the whole `Architecture` known.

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
use crate::codec::ports::Side;
use crate::stream::block::Block;
use crate::stream::facts::Kind;
use crate::stream::shape::Stream;

pub(crate) use switched::{LATENCY as SWITCH_LATENCY, mode_latencies};

/// The encoder or the decoder, with the ports that its user sees.
pub(crate) fn build(design: &Architecture, side: Side) -> Block {
    let codec = |from: &Stream| codec(&design.bare(), side, from);
    if design.is_switched() {
        let engines =
            design.engines[side as usize].iter().map(|engine| build(&engine.design, side));
        return switched::build(design, side, engines.collect());
    }
    if design.is_wrapped() {
        wrapper::build(design, side, codec)
    } else {
        codec(&shell::input(design, side))
    }
}

/// The block that works on plain words, which come as `from` says.
fn codec(design: &Architecture, side: Side, from: &Stream) -> Block {
    let mut core = match (side, design.flow(side)) {
        (Side::Encoder, Flow::Stream) => encoder::stream(design),
        (Side::Encoder, Flow::Word | Flow::Combinational) => encoder::word(design),
        (Side::Decoder, Flow::Stream) => stream_decoder::decoder(design),
        (Side::Decoder, Flow::Word | Flow::Combinational) => word_decoder::decoder(design),
    };
    let latency = core.latency();
    assert_eq!(core.interval(), design.frame.beats(), "every stage keeps up with the line rate");
    shell::sign(&mut core.top, design, side, latency);
    Block {
        input: from.clone(),
        output: shell::output(design, side, from, latency),
        ..core.finish(Kind::Codec)
    }
}
