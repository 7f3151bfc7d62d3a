//! The errors as a list of values, beside a ring that only marks their lanes.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::modules::SCATTER;

use super::store::{Room, Store};
use crate::codec::frame::FrameShape;
use crate::codec::stages::shared_forney::entry;
use crate::hdl::{Instance, Module, Signal, bit, bus};
use crate::parts::{lane_mask, memory};

pub(crate) struct List<'a> {
    pub frame: &'a FrameShape,
    /// The most errors in a frame. It has at least as many beats.
    pub t: usize,
}

impl List<'_> {
    /// The address bits of each lane's RAM. One frame may end with all its errors and the next begin
    /// so, and the last of those 2t takes four more clocks to get there.
    pub fn window(t: usize) -> usize {
        bits(2 * t + 1)
    }
}

impl Store for List<'_> {
    fn by_beat(&self) -> usize {
        self.frame.lanes
    }

    fn ports(&self) -> Vec<Signal> {
        [&[bit("error_frame"), bit("error_valid")], entry(self.frame).fields()].concat()
    }

    fn add(&self, module: &mut Module, room: Room) -> &'static str {
        let (frame, entry, window) = (self.frame, entry(self.frame), Self::window(self.t));
        let sizes = [
            ("LANES", frame.lanes),
            ("BITS", entry.bits_of("error_value")),
            ("LANE", entry.bits_of("error_lane")),
            ("BEATS", frame.beats_of(frame.output)),
            ("BEAT", entry.bits_of("error_beat")),
            ("PLACE", bits(room.beats + 1).max(window + 1) + 1),
            ("WINDOW", window),
        ];
        let list = memory::fifo(["ADDRESS", "TAPS", "BLOCK"], room.frames * self.t);
        let scatter = Instance::library(SCATTER, &[&sizes[..], &list].concat());
        module.instantiate(scatter.wired([("read", "fetched_valid"), ("values", "staged_values")]));
        let errors = bus("marked_values", frame.bus.elements());
        lane_mask::add(module, frame.lanes, &errors, "staged_values", "staged_errors");
        "marked_values"
    }
}
