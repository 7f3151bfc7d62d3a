//! Counts the flagged lanes of each codeword.

use cyclotome_rtl_templates::modules::{INTERLEAVED_TALLY, TALLY};

use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, bit, slice};
use crate::target::DEVICE;

/// The lanes of a group, if they are counted in groups first.
fn group(frame: &FrameShape) -> Option<usize> {
    // A frame of one beat would overtake the recheck, which takes two clocks and holds for one frame.
    (frame.lanes > DEVICE.clock.counted_lanes && frame.depth == 1 && frame.spacing() > 1)
        .then(|| frame.lanes.isqrt())
}

/// The clocks from a frame's last flags to their count.
pub(crate) fn latency(frame: &FrameShape) -> usize {
    2 + usize::from(group(frame).is_some())
}

/// The count of one of `flags`, in `bits` bits.
pub(crate) fn widened(flag: &str, bits: usize) -> String {
    slice(&bit(flag), 0, bits)
}

/// Gives the `totals` of a flag on every lane, each in so many `bits`.
pub(super) fn of_lanes(frame: &FrameShape, bits: usize) -> Instance {
    let sizes = [("LANES", frame.lanes), ("WIDTH", bits)];
    match frame.depth {
        1 => Instance::library(
            TALLY,
            &[&sizes[..], &[("GROUP", group(frame).unwrap_or(0))]].concat(),
        ),
        depth => Instance::library(
            INTERLEAVED_TALLY,
            &[sizes, [("DEPTH", depth), ("ROTATION", frame.rotation())]].concat(),
        ),
    }
}

/// The same in the same time, for a flag on every bit of a frame.
pub(super) fn of_bits(frame: &FrameShape, bits: usize) -> Instance {
    let flags = frame.bus.bits();
    Instance::library(
        TALLY,
        &[("LANES", flags), ("WIDTH", bits), ("GROUP", group(frame).map_or(0, |_| flags.isqrt()))],
    )
}
