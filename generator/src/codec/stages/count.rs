//! Counts the flagged lanes of each codeword.

use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::verdict::{Count, Groups, Interleaved, Total};

use crate::codec::frame::FrameShape;
use crate::hdl::{Module, bit, bus, slice};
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

pub(super) fn module(frame: &FrameShape, bits: usize) -> Module {
    counter(frame, group(frame), bits)
}

/// The same in the same time, for a flag on every bit of a frame.
pub(super) fn of_bits(frame: &FrameShape, bits: usize) -> Module {
    let mut wide = frame.widened(frame.bus.symbol_bits);
    wide.depth = 1;
    counter(&wide, group(frame).map(|_| wide.lanes.isqrt()), bits)
}

fn counter(frame: &FrameShape, group: Option<usize>, bits: usize) -> Module {
    let header = format!(
        "Counts the flagged lanes of each codeword. The totals are ready {} clocks after the last beat.",
        2 + usize::from(group.is_some())
    );
    let (mut module, totals) =
        (Module::clocked("counter", header), bus("totals", frame.depth * bits));
    module.ports([
        bit("valid").input(),
        bit("last").input(),
        bus("flags", frame.lanes).input(),
        totals.clone().output(),
    ]);
    module.reg(totals);
    let (lanes, flag) = (Loop::new("lane", frame.lanes), widened("flags[lane]", bits));
    if frame.depth > 1 {
        module.constant("LANES", frame.lanes, "");
        module.constant("DEPTH", frame.depth, "codewords in a frame");
        module.constant("C", bits, "bits of a count");
        module.logic(Interleaved { lanes, flag, rotation: frame.rotation() });
    } else if let Some(size) = group {
        let count = frame.lanes.div_ceil(size);
        module.logic(Groups { lanes, flag, size, count, bits });
        let flag = format!("subtotals[group*{bits} +: {bits}]");
        module.logic(Count { lanes: Loop::new("group", count), bits, sum: "sum", flag });
        module.logic(Total { bits, valid: "grouped", last: "grouped_last" });
    } else {
        module.logic(Count { lanes, bits, sum: "sum", flag });
        module.logic(Total { bits, valid: "valid", last: "last" });
    }
    module
}
