//! Exchanges the head of each frame with its tail.

use cyclotome_model::Symbol;
use cyclotome_rtl_templates::modules::SWAP;

use crate::hdl::{Instance, concatenation, slice};
use crate::parts::memory::{FIFO_LATENCY, fifo};
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// The words that a queue has beyond what a frame at line rate needs.
const SLACK: usize = 2;

/// The first `head` symbols go to the end.
pub fn block(from: &Stream, head: usize) -> Block {
    let block = if from.beats() == 1 { at_once(from, head) } else { through_queues(from, head) };
    block.modelled(move |frame: Vec<Symbol>| [&frame[head..], &frame[..head]].concat())
}

fn at_once(from: &Stream, head: usize) -> Block {
    from.rewired(
        &format!("Moves the first {head} symbols of each frame behind the others."),
        |module, plane, given, result| {
            let head = head * plane.bits;
            module.assign(
                &result.name,
                concatenation([slice(given, 0, head), slice(given, head, result.bits - head)]),
            );
        },
    )
}

fn through_queues(from: &Stream, head: usize) -> Block {
    // The beats that the head and the tail would take by themselves, and that in which they meet.
    let [heads, tails] = [head, from.length - head].map(|symbols| symbols.div_ceil(from.lanes));
    let joined = (from.length - head) / from.lanes;
    // A word of the tail is whole with the beat in which it ends, or after the frame's last.
    let pushed = |word: usize| {
        from.times.get(heads + word).copied().unwrap_or(from.times[from.beats() - 1] + 1)
    };
    let (pushes, mut times) = (Vec::from_iter((0..tails).map(pushed)), Vec::<usize>::new());
    for beat in 0..from.beats() {
        let head =
            beat.checked_sub(joined).filter(|&word| word < heads).map(|word| from.times[word]);
        let ready = pushes.get(beat).copied().max(head).map(|time| time + FIFO_LATENCY);
        times.extend(ready.max(times.last().map(|before| before + 1)));
    }
    let parameters = [
        &from.lane_parameters()[..],
        &[from.tag_parameter(), ("LENGTH", from.length), ("HEAD", head)],
        &fifo(
            ["HEAD_ADDRESS", "HEAD_TAPS", "HEAD_BLOCK"],
            from.backlog(&from.times[..heads], &times[joined..][..heads]) + SLACK,
        ),
        &fifo(
            ["TAIL_ADDRESS", "TAIL_TAPS", "TAIL_BLOCK"],
            from.backlog(&pushes, &times[..tails]) + SLACK,
        ),
    ];
    Block::new(
        Instance::library(SWAP, &parameters.concat()),
        from,
        Stream { times, ..from.clone() },
    )
}
