//! The last symbol of each codeword of a frame. In an extended code, those are the overall parity symbols.

use cyclotome_rtl_templates::hex;

use super::frame::FrameShape;
use crate::hdl::{Module, Signal, bus, choice, concatenation, slice};
use crate::parts::beats::Beats;

/// Follows the beats that pass a module with `step` and `last`, and tells which lanes come before that row.
pub(crate) struct LastRow<'a> {
    frame: &'a FrameShape,
    last: &'a str,
    /// There is none if the last beat has the whole row.
    counter: Option<Beats>,
}

impl FrameShape {
    /// The symbols before the overall parity symbols; all, if there are none.
    pub(crate) fn inner_symbols(&self) -> usize {
        self.symbols - if self.extended { self.depth } else { 0 }
    }

    /// The beats before the last that have some of those.
    pub(crate) fn early_parity_beats(&self) -> usize {
        (self.beats() - 1).saturating_sub(self.inner_symbols() / self.lanes)
    }
}

impl<'a> LastRow<'a> {
    pub fn follow(module: &mut Module, frame: &'a FrameShape, step: &str, last: &'a str) -> Self {
        Self {
            frame,
            last,
            counter: (frame.early_parity_beats() > 0)
                .then(|| Beats::add(module, "row", frame.beats(), step, last)),
        }
    }

    /// One of `values` on the last beats, the last beat's last, and `before` on all others.
    pub fn select(&self, before: &str, values: &[String]) -> String {
        let choices = Vec::from_iter(
            (self.frame.beats() - values.len()..).zip([&[before.into()], values].concat()),
        );
        self.counter.as_ref().map_or_else(
            || choice(self.last, &values[0], before),
            |counter| counter.select(&choices),
        )
    }

    /// A bit for each lane, which says whether its symbol's index in the frame is `wanted`.
    pub fn lanes(&self, wanted: impl Fn(usize) -> bool) -> String {
        let FrameShape { lanes, .. } = *self.frame;
        let of_beat =
            |beat: usize| hex(&Vec::from_iter((0..lanes).map(|lane| wanted(beat * lanes + lane))));
        let beats = self.frame.beats() - 1 - self.frame.early_parity_beats()..self.frame.beats();
        self.select(&hex(&vec![wanted(0); lanes]), &Vec::from_iter(beats.map(of_beat)))
    }

    /// Those before the row.
    pub fn inner_lanes(&self) -> String {
        self.lanes(|index| index < self.frame.inner_symbols())
    }
}

/// Keeps the last row of the `lanes` that pass with `step`. Returns it, on the clock after a frame's last beat.
pub(crate) fn keep(module: &mut Module, frame: &FrameShape, lanes: &Signal, step: &str) -> String {
    let recent =
        bus(format!("recent_{}", lanes.name), (frame.early_parity_beats() + 1) * lanes.bits);
    let earlier =
        (recent.bits > lanes.bits).then(|| slice(&recent, lanes.bits, recent.bits - lanes.bits));
    module.registers([recent
        .clone()
        .takes(concatenation([lanes.name.clone()].into_iter().chain(earlier)))
        .when(step)]);
    module.ignore(&recent.name, std::slice::from_ref(&recent.name));
    let bits = lanes.bits / frame.lanes;
    slice(&recent, frame.inner_symbols() % frame.lanes * bits, frame.depth * bits)
}
