//! Gives frames of any length backwards, or with their two parts exchanged.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::modules::REORDER;

use crate::hdl::Instance;
use crate::parts::memory::{self, fifo};
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// The clocks from a frame's last beat in to its first beat out.
const LATENCY: usize = 5;

/// The first `head` symbols go to the end, or the last `tail` to the start. With neither, it reverses.
pub(crate) fn block(from: &Stream, head: usize, tail: usize) -> Block {
    let (beats, start) = (from.beats(), from.times[from.beats() - 1] + LATENCY);
    // One frame leaves while the next enters, or as many short ones as it has beats.
    let address = bits(2 * beats + LATENCY - 1);
    let parameters = [
        &from.lane_parameters()[..],
        &[
            from.tag_parameter(),
            ("HEAD", head),
            ("TAIL", tail),
            ("ADDRESS", address),
            ("BLOCK", memory::block(address - 1)),
        ],
        &fifo(["QUEUE_ADDRESS", "QUEUE_TAPS", "QUEUE_BLOCK"], beats + LATENCY),
    ];
    Block::new(
        Instance::library(REORDER, &parameters.concat()),
        from,
        Stream { times: (start..start + beats).collect(), ..from.clone() },
    )
}
