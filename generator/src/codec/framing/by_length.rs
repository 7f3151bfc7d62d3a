//! Frames that `tlast` and `tkeep` end at any length.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::modules::{LENGTH_COUNTER, LENGTH_FINDER};

use super::interface::{Entering, Framing, Leaving, Searched, Wanted};
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Signal, bit, bus, choice, slice};
use crate::stream::facts::{BeatCounter, Invariant, Mark, Place};

pub(super) struct ByLength<'a> {
    pub frame: &'a FrameShape,
    /// The fewest beats that a frame lasts in the decoder.
    pub least: usize,
}

impl ByLength<'_> {
    fn counted(&self, place: Place, signal: &str, flags: Vec<(String, Mark)>) -> Invariant {
        let counter = BeatCounter {
            signal: signal.into(),
            width: self.key().bits,
            stride: self.frame.lanes,
            flags,
        };
        Invariant::Counted { place, counter }
    }

    /// Adds a `length_finder.v` with these parameters, and with those outputs `unread`.
    fn find(
        &self,
        module: &mut Module,
        limits: [(&'static str, usize); 2],
        unread: &[&str],
    ) -> Entering {
        let finder = Instance::library(
            LENGTH_FINDER,
            &[[("WIDTH", self.key().bits), ("LANES", self.frame.lanes)], limits].concat(),
        );
        module.instantiate(
            finder
                .labelled("length")
                .wired([("in_last", "s_axis_tlast"), ("in_keep", "s_axis_tkeep")])
                .unread(unread),
        );
        let [padding, ending, count, received] =
            ["padding", "ending", "u_length.count", "u_length.received"].map(String::from);
        let lemmas = vec![
            self.counted(Place::Input, "u_length.position", Vec::new()),
            Invariant::Lengths { padding, ending, count, received },
        ];
        Entering {
            present: "present".into(),
            ends: "ending".into(),
            along: Vec::new(),
            outputs: Vec::new(),
            counter: None,
            lemmas,
        }
    }

    /// Adds a `length_counter.v` that leaves out so many symbols at the end.
    fn count(
        &self,
        module: &mut Module,
        place: Place,
        step: &str,
        dropped: usize,
        unread: &[&str],
    ) -> Vec<Invariant> {
        let sizes = [
            ("WIDTH", self.key().bits),
            ("LANES", self.frame.lanes),
            ("LEAST", self.least),
            ("DROPPED", dropped),
        ];
        let counter = Instance::library(LENGTH_COUNTER, &sizes).labelled("beat");
        module.instantiate(counter.wired([("step", step), ("present", "filled")]).unread(unread));
        vec![self.counted(
            place,
            "u_beat.position",
            Vec::from_iter((self.least > 1).then(|| ("at_last".into(), Mark::Last))),
        )]
    }
}

impl Framing for ByLength<'_> {
    fn frame(&self) -> &FrameShape {
        self.frame
    }

    fn port(&self) -> Signal {
        self.frame.keep("s_axis_tkeep")
    }

    fn key(&self) -> Signal {
        bus("length", self.frame.length_bits())
    }

    fn earliest_readout(&self, _: &FrameShape) -> usize {
        self.least - 1
    }

    fn count_messages(&self, module: &mut Module, _: Wanted) -> Entering {
        let found = self.find(
            module,
            [("LONGEST", self.frame.message), ("ADDED", self.frame.checks())],
            &["received"],
        );
        let (count, symbols) =
            (self.key().renamed("count"), bus("beat_symbols", bits(self.frame.lanes)));
        module.ignore_above(&count, symbols.bits);
        let along = vec![
            (
                symbols.clone().about("how many lanes hold message symbols"),
                slice(&count, 0, symbols.bits),
            ),
            (bit("beat_message_last"), "ending".into()),
            (self.frame.keep("beat_keep").about("the lanes of the codeword"), "filled".into()),
        ];
        Entering { along, ..found }
    }

    fn count_words(&self, module: &mut Module, _: Wanted) -> Entering {
        let found = self.find(
            module,
            [("LONGEST", self.frame.symbols), ("LEAST", self.least)],
            &["count", "filled"],
        );
        let (length, ends) = (self.key().renamed("beat_length"), self.frame.keep("beat_ends"));
        let [checks, shortest] = [0, 1].map(|more| length.number(self.frame.checks() + more));
        let last_lane = choice("ending", "present & ~(present >> 1)", &ends.zero());
        let outputs = vec![
            (
                bit("beat_aborted").about("with beat_last: the frame had no message"),
                format!("received <= {checks}"),
            ),
            (
                length.about("with beat_last: the symbols to decode"),
                choice("beat_aborted", &shortest, "received"),
            ),
            (bit("reserve"), "step".into()),
        ];
        Entering {
            along: vec![(ends.about("the lane of the frame's last symbol"), last_lane)],
            outputs,
            ..found
        }
    }

    fn count_searched(&self, module: &mut Module, readout: Option<usize>, _: bool) -> Searched {
        let unread = &["at_present_last", "position"][..1 + usize::from(readout.is_none())];
        let lemmas = self.count(module, Place::Search, "valid", 0, unread);
        let readout =
            format!("position == {}", self.key().number(readout.unwrap_or(0) * self.frame.lanes));
        Searched { present: "filled".into(), stored: None, readout, lemmas }
    }

    fn count_read(&self, module: &mut Module) -> Leaving {
        let lemmas = self.count(
            module,
            Place::Output,
            "read",
            self.frame.symbols - self.frame.output,
            &["position"],
        );
        Leaving {
            present: Some("filled".into()),
            last: "at_present_last".into(),
            counter: None,
            lemmas,
        }
    }
}
