//! Clears the bits of message symbols that are not sent.

use crate::parts::beats::Beats;
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// The first `message` symbols of a frame keep so many `bits`.
pub(crate) fn block(from: &Stream, message: usize, bits: usize) -> Block {
    let beats = if message < from.length { from.beats() } else { 1 };
    let header = format!("A message symbol has {bits} bits, so those above are taken as zero.");
    let (mut module, width) = (from.watching("narrow", header, beats > 1), from.planes[0].bits);
    let count = Beats::add(&mut module, "beat", beats, "in_step", "in_last");
    let sent = Vec::from_iter((0..width).map(|bit| bit < bits));
    module.assign(
        "out_data",
        format!("in_data & ({})", count.leading(message, from.lanes, &sent, &vec![true; width])),
    );
    Block::of(module, from, from.clone())
}
