//! How the errors wait in a frame buffer of rings.

use crate::codec::frame::FrameShape;
use crate::hdl::{Module, Signal};

/// What a store must have room for.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    /// The beats of the ring, and the most frames that those are of.
    pub beats: usize,
    pub frames: usize,
}

pub(crate) trait Store {
    /// The bits that it keeps of each beat in a ring beside the received ones, as `staged_errors`.
    fn by_beat(&self) -> usize;

    /// The inputs that it needs besides `errors`.
    fn ports(&self) -> Vec<Signal> {
        Vec::new()
    }

    /// Adds its logic, and returns what the errors of the staged beat are called.
    fn add(&self, module: &mut Module, room: Room) -> &'static str;

    /// Whether the proof of the ring's size covers all of it.
    fn is_ring(&self) -> bool {
        false
    }
}

/// All values of every beat.
pub(crate) struct Beats<'a>(pub &'a FrameShape);

impl Store for Beats<'_> {
    fn by_beat(&self) -> usize {
        self.0.bus.elements()
    }

    fn add(&self, _: &mut Module, _: Room) -> &'static str {
        "staged_errors"
    }

    fn is_ring(&self) -> bool {
        true
    }
}
