//! The modes that one engine serves, and what differs between them.

use cyclotome_model::Code;
use cyclotome_model::internal::Layout;

use crate::codec::frame::FrameShape;
use crate::parts::mode_table::ModeTable;

#[derive(Debug)]
pub(crate) struct Member {
    pub code: Code,
    pub frame: FrameShape,
    /// The syndromes of the engine's solver that are none of this code.
    pub skipped: usize,
}

impl Member {
    pub fn punctured(&self) -> usize {
        Layout::of(&self.code).wire.punctured
    }
}

#[derive(Debug)]
pub(crate) struct Sharing {
    /// Has a row for each member.
    pub table: ModeTable,
    pub members: Vec<Member>,
    /// Whether the solver takes a list of erasures.
    pub lists: bool,
}

impl Sharing {
    pub fn column<T>(&self, value: impl Fn(&Member) -> T) -> Vec<T> {
        self.members.iter().map(value).collect()
    }

    /// The beat of a frame's search from which cut-through may start. All frames that are long enough
    /// take the same, and so have the same delay.
    pub fn earliest_readout(&self, frame: &FrameShape) -> usize {
        let lags = self.column(|it| it.frame.beats() - it.frame.beats_of(it.frame.output));
        lags.into_iter().max().unwrap_or(0).min(frame.beats() - 1)
    }
}
