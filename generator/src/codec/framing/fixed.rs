//! Frames that all have one length.

use cyclotome_rtl_templates::hex;

use super::interface::{Entering, Framing, Leaving, Searched, Wanted};
use crate::codec::frame::FrameShape;
use crate::hdl::{Module, Signal, bit, bus, choice};
use crate::parts::counter::{counter, marked_counter};
use crate::stream::facts::{Count, Invariant, condition};

pub(super) struct Fixed<'a> {
    pub frame: &'a FrameShape,
}

/// The flags of a frame's first beats, if more follow: that of the last, and that of them all.
struct Lead {
    last: &'static str,
    all: Option<&'static str>,
}

impl Fixed<'_> {
    /// Counts the beats, and marks so many `leading` ones and perhaps one `other`.
    fn count(
        &self,
        module: &mut Module,
        step: &str,
        leading: usize,
        other: Option<(&str, usize)>,
    ) -> (Count, Lead) {
        let early = leading < self.frame.beats();
        let lead = Lead {
            last: if early { "at_leading_last" } else { "at_last" },
            all: early.then_some("leading"),
        };
        let marks = [
            Some(("at_last", self.frame.beats() - 1)),
            early.then(|| (lead.last, leading - 1)),
            other,
        ];
        let outputs = Vec::from_iter(lead.all.map(|flag| (flag, flag)));
        let count = marked_counter(
            module,
            "beat",
            step,
            &Vec::from_iter(marks.into_iter().flatten()),
            &outputs,
        );
        module.ignore(
            "marks",
            &Vec::from_iter(
                lead.all.into_iter().flat_map(|all| [all, lead.last]).map(String::from),
            ),
        );
        (count, lead)
    }

    /// The lanes that hold one of so many `symbols`, whose last beat is `at_end`.
    fn filled(&self, symbols: usize, at_end: &str) -> String {
        let (lanes, used) = (self.frame.lanes, self.frame.last_lanes(symbols));
        let [some, all] =
            [used, lanes].map(|used| hex(&Vec::from_iter((0..lanes).map(|lane| lane < used))));
        choice(at_end, &some, &all)
    }
}

impl Framing for Fixed<'_> {
    fn frame(&self) -> &FrameShape {
        self.frame
    }

    fn port(&self) -> Signal {
        self.key()
    }

    fn key(&self) -> Signal {
        bus("length", 0)
    }

    fn stored(&self) -> usize {
        self.frame.beats_of(self.frame.output)
    }

    fn earliest_readout(&self, search: &FrameShape) -> usize {
        // The verdict has the errors of the overall parity symbols, so it must meet the first of those that leave.
        let early = if self.frame.output == self.frame.symbols {
            self.frame.early_parity_beats()
        } else {
            0
        };
        search.beats().saturating_sub(self.stored() - early)
    }

    fn count_messages(&self, module: &mut Module, _: Wanted) -> Entering {
        let (count, lead) =
            self.count(module, "step", self.frame.beats_of(self.frame.message), None);
        let along = vec![
            (
                bit("beat_message").about("the beat holds message symbols"),
                lead.all.unwrap_or("1'b1").into(),
            ),
            (bit("beat_message_last"), lead.last.into()),
        ];
        let (present, ends) = (self.filled(self.frame.message, lead.last), lead.last.into());
        Entering {
            present,
            ends,
            along,
            outputs: Vec::new(),
            counter: Some(count),
            lemmas: Vec::new(),
        }
    }

    fn count_words(&self, module: &mut Module, wanted: Wanted) -> Entering {
        let stores = wanted("reserve") || wanted("beat_stored");
        let (counter, lead) =
            self.count(module, "step", if stores { self.stored() } else { usize::MAX }, None);
        let stored = Vec::from_iter(["step"].into_iter().chain(lead.all)).join(" && ");
        let flag = bit("beat_stored")
            .about("the frame buffer is to store it")
            .only_if(wanted("beat_stored"));
        module.ports([flag.clone().output()]);
        module.registers([flag.takes(&stored).when("room").reset()]);
        let aborted =
            if wanted("s_axis_aborted") { "padding || s_axis_aborted" } else { "padding" };
        Entering {
            present: self.filled(self.frame.symbols, "at_last"),
            ends: "1'b0".into(),
            along: vec![(
                bit("beat_aborted").about("with beat_last: the frame ended early"),
                aborted.into(),
            )],
            outputs: vec![(
                bit("reserve").about("a beat enters that the frame buffer will store"),
                stored,
            )],
            counter: None,
            lemmas: vec![Invariant::Input {
                step: "step".into(),
                counter,
                stored: lead.all.map(String::from),
            }],
        }
    }

    fn count_searched(
        &self,
        module: &mut Module,
        readout: Option<usize>,
        stores: bool,
    ) -> Searched {
        let (beats, stored) = (self.frame.beats(), if stores { self.stored() } else { usize::MAX });
        let early = readout.filter(|&beat| beat < beats - 1).map(|beat| ("at_readout", beat));
        let (counter, lead) = self.count(module, "valid", stored, early);
        let rest = |_| Invariant::Window {
            signal: condition(["!leading"]),
            from: 1 + stored as i64,
            clocks: beats - stored,
            given: Vec::new(),
        };
        Searched {
            present: String::new(),
            stored: lead.all.map(String::from),
            readout: early.map_or("at_last", |mark| mark.0).into(),
            lemmas: [Invariant::Round { counter, from: 1, stride: 1 }]
                .into_iter()
                .chain(lead.all.map(rest))
                .collect(),
        }
    }

    fn count_read(&self, module: &mut Module) -> Leaving {
        let counter = Some(counter(module, "beat", "read", self.stored(), "at_last"));
        Leaving { present: None, last: "at_last".into(), counter, lemmas: Vec::new() }
    }
}
