//! The modes that one engine serves, and what differs between them.

use cyclotome_model::Code;
use cyclotome_model::internal::Layout;
use cyclotome_rtl_templates::hex;

use crate::codec::frame::FrameShape;
use crate::hdl::{Module, Signal};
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

    /// The mask, of the shape of `all`, of the lanes that hold one of so many `symbols` in `mode`, on
    /// a beat that is their last if `at_end`. `None` if they fill every beat.
    pub fn filled(
        &self,
        module: &mut Module,
        all: &Signal,
        at_end: &str,
        symbols: fn(&Member) -> usize,
    ) -> Option<String> {
        let used = self.column(|it| it.frame.last_lanes(symbols(it)) * all.bits / it.frame.lanes);
        used.iter().any(|&used| used < all.bits).then(|| {
            let masks = Vec::from_iter(
                used.iter().map(|&used| hex(&Vec::from_iter((0..all.bits).map(|bit| bit < used)))),
            );
            format!(
                "{at_end} ? {} : ~{}",
                self.table.literals(module, all, "mode", &masks),
                all.zero()
            )
        })
    }

    /// The beat of the search from which a frame's verdict is sure to be in time. With cut-through,
    /// all frames that are long enough take the same, and so have the same delay.
    pub fn readout_beat(&self, frame: &FrameShape, cut_through: bool) -> usize {
        let lags = self.column(|it| it.frame.beats() - it.frame.beats_of(it.frame.output));
        lags.into_iter().filter(|_| cut_through).max().unwrap_or(usize::MAX).min(frame.beats() - 1)
    }
}
