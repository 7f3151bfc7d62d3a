//! Frames whose length follows from their mode.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::hex;

use super::interface::{Entering, Framing, Leaving, Searched, Wanted};
use crate::codec::frame::FrameShape;
use crate::codec::shared_modes::Sharing;
use crate::hdl::{Module, Signal, bit, bus, choice};
use crate::parts::mode_table::ModeMark;
use crate::stream::facts::{BeatCounter, Invariant, Mark, Place};

pub(super) struct ByMode<'a> {
    pub frame: &'a FrameShape,
    pub modes: &'a Sharing,
}

/// So many of a frame's symbols, from its start.
type Symbols = fn(&FrameShape) -> usize;

impl ByMode<'_> {
    /// Marks the last beat of some symbols.
    fn mark(&self, flag: &'static str, symbols: Symbols, role: Option<Mark>) -> ModeMark {
        ModeMark {
            flag,
            beats: self.modes.column(|it| it.frame.beats_of(symbols(&it.frame)) - 1),
            role,
        }
    }

    fn count(&self, module: &mut Module, step: &str, other: Option<ModeMark>) -> BeatCounter {
        module.ignore("mode", &["mode".into()]);
        let last = self.mark("at_last", |frame| frame.symbols, Some(Mark::Last));
        self.modes.table.count(
            module,
            step,
            "1'b0",
            &Vec::from_iter([last].into_iter().chain(other)),
        )
    }

    /// The lanes that hold one of some symbols, whose last beat is `at_end`.
    fn filled(&self, module: &mut Module, name: &str, at_end: &str, symbols: Symbols) -> String {
        let mask =
            |used: usize| hex(&Vec::from_iter((0..self.frame.lanes).map(|lane| lane < used)));
        let masks = self.modes.column(|it| mask(it.frame.last_lanes(symbols(&it.frame))));
        choice(
            at_end,
            &self.modes.table.literals(module, &self.frame.keep(name), "mode", &masks),
            &mask(usize::MAX),
        )
    }

    /// Counts an input of some symbols, whose last beat is `at_end`.
    fn enter(
        &self,
        module: &mut Module,
        other: Option<ModeMark>,
        at_end: &str,
        symbols: Symbols,
    ) -> Entering {
        let held = self.modes.table.hold(module);
        let counter = self.count(module, "step", other);
        Entering {
            present: self.filled(module, "last_lanes", at_end, symbols),
            ends: at_end.into(),
            along: vec![(self.key().renamed("beat_mode"), "mode".into())],
            outputs: vec![(bit("reserve"), "step".into())],
            counter: None,
            lemmas: [Invariant::Counted { place: Place::Input, counter }]
                .into_iter()
                .chain(held)
                .collect(),
        }
    }
}

impl Framing for ByMode<'_> {
    fn frame(&self) -> &FrameShape {
        self.frame
    }

    fn port(&self) -> Signal {
        self.key().renamed("s_axis_mode")
    }

    fn key(&self) -> Signal {
        self.modes.table.mode("mode")
    }

    fn earliest_readout(&self, search: &FrameShape) -> usize {
        self.modes.earliest_readout(search)
    }

    fn count_messages(&self, module: &mut Module, _: Wanted) -> Entering {
        let (message, at_end): (Symbols, _) = (|frame| frame.message, "at_message_last");
        let mut entering =
            self.enter(module, Some(self.mark(at_end, message, None)), at_end, message);
        let (count, column) = (
            bus("last_symbols", bits(self.frame.lanes)),
            self.modes.column(|it| it.frame.last_lanes(it.frame.message)),
        );
        let whole = choice("leading", &count.number(self.frame.lanes), &count.zero());
        let symbols =
            choice(at_end, &self.modes.table.numbers(module, &count, "mode", &column), &whole);
        let keep = self.filled(module, "last_keep", "at_last", |frame| frame.symbols);
        entering.along.extend([
            (count.renamed("beat_symbols").about("how many lanes hold message symbols"), symbols),
            (bit("beat_message_last"), at_end.into()),
            (self.frame.keep("beat_keep").about("the lanes of the codeword"), keep),
        ]);
        entering
    }

    fn count_words(&self, module: &mut Module, _: Wanted) -> Entering {
        let mut entering = self.enter(module, None, "at_last", |frame| frame.symbols);
        entering.along.push((
            bit("beat_aborted").about("with beat_last: the frame ended early"),
            "padding".into(),
        ));
        entering
    }

    fn count_searched(&self, module: &mut Module, readout: Option<usize>, _: bool) -> Searched {
        let beats = self.modes.column(|it| self.modes.earliest_readout(&it.frame));
        let counter = self.count(
            module,
            "valid",
            readout.map(|_| ModeMark { flag: "at_readout", beats, role: Some(Mark::Readout) }),
        );
        Searched {
            present: self.filled(module, "last_lanes", "at_last", |frame| frame.symbols),
            stored: None,
            readout: "at_readout".into(),
            lemmas: vec![Invariant::Counted { place: Place::Search, counter }],
        }
    }

    fn count_read(&self, module: &mut Module) -> Leaving {
        let (output, last): (Symbols, _) = (|frame| frame.output, "at_output_last");
        let mut counter =
            self.count(module, "read", Some(self.mark(last, output, Some(Mark::KeptLast))));
        counter.flags.push(("leading".into(), Mark::Kept));
        let (present, lanes) =
            (self.frame.keep("present"), self.filled(module, "last_lanes", last, output));
        module.define(present.clone(), choice("!leading", &present.zero(), &lanes));
        let lemmas = vec![Invariant::Counted { place: Place::Output, counter }];
        Leaving { present: Some(present.name), last: last.into(), counter: None, lemmas }
    }
}
