//! The errors that a decoder is sure to notice.

use crate::code::Layout;
use crate::decode::plan;
use crate::structure::{Design, Structure};
use crate::{Decoder, matrix};

/// The most wrong symbols that never pass for another codeword. It is at least t. It rests on a
/// distance that is quick to prove, so a closer look may show more.
pub fn always_detected(decoder: &Decoder) -> usize {
    let (layout, t) = (Layout::of(decoder.code()), decoder.t());
    let designed = match &layout.structure {
        Structure::Cyclic(code) => match &code.design {
            Design::Run(run) | Design::Found(run) => run.length + 1,
            Design::Concatenated(inner) => inner.distance,
            Design::Open => 0,
        },
        Structure::Norm(code) => code.distance,
        Structure::Linear(_) => 0,
    };
    let searched = plan(decoder)
        .parity_check()
        .map_or(0, |check| matrix::search(check, (2 * t + 2).max(4)).distance);
    let distance = designed.saturating_sub(layout.wire.punctured).max(decoder.distance());
    // With an overall parity bit, every binary word has an even weight.
    let even = layout.extended && decoder.code().q() == 2;
    (distance.next_multiple_of(1 + usize::from(even)).max(searched) - 1 - t).max(t)
}
