//! Holds a run's log against the model, stage by stage and frame by frame.

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Architecture, Quantity, Reference, Side, architecture};
use cyclotome_model::decode::Trace;
use cyclotome_model::input::frames::to_text;
use cyclotome_model::interleave;
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::Part;
use cyclotome_rtl_templates::hex;

use crate::beats::{Bits, Wiring};
use crate::levels::Levels;
use crate::protocol::Log;
use crate::rules::{HouseRule, Rules};
use crate::schedule::{Subject, Traffic, TrafficRun};
use crate::taps::tap_index;
use crate::transaction::Transaction;

/// The first difference in a run.
pub(crate) struct Finding {
    pub stage: &'static str,
    pub detail: String,
    /// The index of the frame in its run.
    pub frame: usize,
    pub clock: usize,
}

/// The comparisons with the model that were made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Compared {
    /// The beats on the outputs of both cores.
    pub beats: usize,
    /// The codewords whose syndromes were read inside the decoder.
    pub syndromes: usize,
    /// The codewords whose error-locator polynomial was. Only a decoder with a solver has one.
    pub locators: usize,
    /// The symbols whose error value was.
    pub error_values: usize,
}

impl Compared {
    pub(crate) fn merge(&mut self, other: Self) {
        self.beats += other.beats;
        self.syndromes += other.syndromes;
        self.locators += other.locators;
        self.error_values += other.error_values;
    }
}

/// The stage, the clock and what differs.
type Difference = (&'static str, usize, String);
type Agreement = Result<(), Difference>;

/// Where a frame starts in each list of the log.
#[derive(Clone, Copy, Default)]
struct Cursor {
    frame: usize,
    accepted: usize,
    emitted: usize,
    /// Whether a frame before it was not a full one.
    uneven: bool,
    /// Whether it, or a frame before it, changed the mode.
    changed: bool,
}

/// The frames that an engine has been given, and the beats that it has searched for them.
#[derive(Clone, Copy, Default)]
struct Served {
    frames: usize,
    searched: usize,
}

struct Scoreboard<'a> {
    core: &'a Core,
    rules: Rules,
    design: &'a Architecture,
    wiring: Wiring,
    run: &'a TrafficRun,
    log: &'a Log,
    compared: &'a mut Compared,
    levels: &'a mut Levels,
}

/// `references` has one for each mode. Without them, only the ports are compared.
pub(crate) fn check(
    &Subject { core, rules, .. }: &Subject,
    references: &[Reference],
    run: &TrafficRun,
    log: &Log,
    compared: &mut Compared,
    levels: &mut Levels,
) -> Option<Finding> {
    let design = architecture(core);
    let mut board = Scoreboard {
        core,
        rules,
        design,
        wiring: Wiring::new(design, run.side),
        run,
        log,
        compared,
        levels,
    };
    // The first release made no promise about its reset.
    if rules.has(HouseRule::ShortReset)
        && log.active_in_reset
        && board.wiring.clocked
        && core.manifest().revision > 0
    {
        let detail = "tready or tvalid was high while rst was".into();
        return Some(Finding { stage: "reset", detail, frame: 0, clock: 0 });
    }
    if rules.timing
        && run.traffic == Traffic::LineRate
        && log.accepted.first().is_some_and(|&clock| clock > 0)
    {
        let detail = "the beat on the first clock after reset was not taken".into();
        return Some(Finding { stage: "reset", detail, frame: 0, clock: 0 });
    }
    let (mut at, mut served) = (Cursor::default(), vec![Served::default(); references.len()]);
    for transaction in &run.transactions {
        at.changed |= transaction.stimulus.mode != run.transactions[0].stimulus.mode;
        let engine = design.engine_of(run.side, transaction.stimulus.mode).0;
        let of_engine = || references.iter().find(|it| it.engine == engine);
        let reference = references
            .get(transaction.stimulus.mode)
            .or_else(of_engine)
            .filter(|_| run.side == Side::Decoder);
        let inner = reference
            .map_or(Ok(None), |reference| board.stages(reference, transaction, served[engine]));
        let verdict = inner.and_then(|silent| {
            board.output(transaction, at)?;
            // A reset may cut a frame off at any stage, but one that came out has passed them all.
            let end = at.emitted + board.wiring.beats(&transaction.output);
            if let (Some(stage), Some(&(clock, _))) = (silent, log.emitted.get(end - 1)) {
                let detail = "the frame came out, but this stage's signals never marked it valid";
                return Err((stage, clock, detail.into()));
            }
            board.timing(transaction, at)
        });
        if let Err((stage, clock, detail)) = verdict {
            return Some(Finding { stage, detail, frame: at.frame, clock });
        }
        at.frame += 1;
        at.accepted += board.wiring.beats(&transaction.input);
        if let Some(Reference { design, .. }) = reference {
            served[engine].frames += 1;
            served[engine].searched +=
                board.clocks(transaction).div_ceil(design.search.lanes / design.frame.lanes);
        }
        at.emitted += board.wiring.beats(&transaction.output);
        at.uneven |= !transaction.full;
    }
    let frame = at.frame.saturating_sub(1);
    let (stage, clock, detail) = match log.emitted.get(at.emitted) {
        Some(&(clock, _)) => ("output", clock, "a beat came out after the last frame".into()),
        None => board.breakdown().and_then(|()| board.all_taken(at)).err()?,
    };
    Some(Finding { stage, detail, frame, clock })
}

impl Scoreboard<'_> {
    /// The clocks that a frame takes in the bare core.
    fn clocks(&self, transaction: &Transaction) -> usize {
        let frame = &self.design.mode(transaction.stimulus.mode).frame;
        match (frame.min_beats, self.run.side) {
            (None, _) => frame.beats(),
            (Some(least), Side::Decoder) => frame.beats_of(transaction.symbols[0]).max(least),
            (Some(_), Side::Encoder) => frame.beats_of(transaction.symbols[1]),
        }
    }

    /// Why the log ends before its time, if the core is to blame.
    fn breakdown(&self) -> Agreement {
        match (self.log.unstable, self.log.hung) {
            (Some(clock), _) => Err((
                "handshake",
                clock,
                "the output changed while tvalid was high and tready low".into(),
            )),
            (_, Some(clock)) => Err((
                "hang",
                clock,
                format!("the core hung: no beat moved for {} clocks", self.run.script.patience),
            )),
            _ => Ok(()),
        }
    }

    /// Only a reset may end a run with frames still to come.
    fn all_taken(&self, end: Cursor) -> Agreement {
        let whole =
            self.log.accepted.len() == end.accepted && self.log.emitted.len() == end.emitted;
        match whole || self.run.traffic == Traffic::Cut {
            true => Ok(()),
            false => Err(("hang", self.log.clocks, "the run ended before its last frame".into())),
        }
    }

    /// Compares the signals inside the decoder, and returns the first stage that had none to give.
    fn stages(
        &mut self,
        reference: &Reference,
        transaction: &Transaction,
        at: Served,
    ) -> Result<Option<&'static str>, Difference> {
        let (design, log) = (self.design.mode(transaction.stimulus.mode), self.log);
        let frame = &design.frame;
        let tapped = |quantity, index: usize| {
            log.taps.get(&tap_index(reference.engine, quantity))?.get(index)
        };
        let of_word = |quantity, index: usize| {
            let ((clock, all), bits) = (tapped(quantity, at.frames)?, reference.bits(quantity));
            Some((*clock, all.range(index * bits / frame.depth, bits / frame.depth)))
        };
        let (order, mut words) =
            (Layout::of(design.code()).wire.order, Vec::from_iter(&transaction.words));
        order.restore(&mut words, 0);
        for (index, word) in words.iter().enumerate().filter(|_| !transaction.flawed) {
            let trace = Trace::new(&design.model, &word.received, &word.erasures);
            let expected = reference.syndromes(&word.received, &trace);
            let Some((clock, got)) = of_word(Quantity::Syndromes, index) else {
                return Ok(Some("syndromes"));
            };
            if got != expected {
                let detail = format!("hardware {}, model {}", hex(&got), hex(&expected));
                return Err(("syndromes", clock, detail));
            }
            self.compared.syndromes += 1;

            // Beyond the radius, solvers may rightly differ.
            if word.corrected.is_none() || reference.design.key_equation().is_none() {
                continue;
            }
            let Some((clock, bits)) = of_word(Quantity::Polynomials, index) else {
                return Ok(Some("locator"));
            };
            let [got, expected] = reference
                .locators(&bits, word.received.len(), &trace)
                .expect("a word within the radius has a locator");
            if got != expected {
                let detail = format!("hardware {got:x?}, model {expected:x?}, lowest power first");
                return Err(("locator", clock, detail));
            }
            self.compared.locators += 1;
        }

        let mut errors = interleave::merge(&Vec::from_iter(
            transaction.words.iter().map(|word| word.errors(design)),
        ));
        order.restore(&mut errors, if words.is_empty() { 0 } else { frame.checks() });
        let width = reference.error_bits();
        let lanes = reference.design.search.lanes;
        let searched = errors.len().saturating_sub(frame.depth * usize::from(frame.extended));
        for (index, &error) in errors[..searched]
            .iter()
            .enumerate()
            .filter(|(index, _)| words[index % frame.depth].corrected.is_some())
        {
            let Some((clock, beat)) = tapped(Quantity::Errors, at.searched + index / lanes) else {
                return Ok(Some("error values"));
            };
            self.compared.error_values += 1;
            let bit = |i: usize| beat.bit(index % lanes * width + i);
            if error != 0 || (0..width).any(bit) {
                let (got, expected) = (Vec::from_iter((0..width).map(bit)), reference.error(error));
                if got != expected {
                    return Err((
                        "error values",
                        *clock,
                        format!("symbol {index}: hardware {}, model {}", hex(&got), hex(&expected)),
                    ));
                }
            }
        }
        Ok(None)
    }

    fn output(&mut self, transaction: &Transaction, at: Cursor) -> Agreement {
        for (index, expected) in
            transaction.output_beats(self.design, &self.wiring, self.rules).iter().enumerate()
        {
            let Some((clock, got)) = self.log.emitted.get(at.emitted + index) else {
                return self.breakdown();
            };
            self.compared.beats += 1;
            self.levels.record(expected);
            let wrong = Bits(
                got.0
                    .iter()
                    .zip(&expected.bits.0)
                    .zip(&expected.care.0)
                    .map(|((got, bits), care)| (got ^ bits) & care)
                    .collect(),
            );
            if wrong.0.iter().all(|&word| word == 0) {
                continue;
            }
            // A wrong verdict explains wrong data, so it is named first.
            let mut fields = self.wiring.output.fields.iter().rev();
            let field = fields
                .find(|field| wrong.range(field.offset, field.bits).contains(&true))
                .expect("only ports are compared");
            let stage = if ["tuser", "verdicts", "bit_errors", "failed", "corrected"]
                .iter()
                .any(|end| field.port.ends_with(end))
            {
                "verdict"
            } else {
                "output"
            };
            let [got, expected] =
                [got, &expected.bits].map(|bits| bits.hex(field.offset, field.bits));
            return Err((
                stage,
                *clock,
                format!("beat {index}, {}: hardware {got}, model {expected}", field.port),
            ));
        }
        Ok(())
    }

    fn timing(&self, transaction: &Transaction, at: Cursor) -> Agreement {
        if self.run.traffic != Traffic::LineRate || !self.rules.timing {
            return Ok(());
        }
        let (mode, timings) =
            (transaction.stimulus.mode, self.core.manifest().timings(self.run.side));
        let (design, stated) = (self.design.mode(mode), timings[mode]);
        let slowest = timings.iter().map(|it| it.latency).max().unwrap_or(0);
        let accepted =
            self.log.accepted.get(at.accepted..at.accepted + self.wiring.beats(&transaction.input));
        let emitted =
            self.log.emitted.get(at.emitted..at.emitted + self.wiring.beats(&transaction.output));
        let (Some(accepted), Some(emitted)) = (accepted, emitted) else {
            return Err((
                "timing",
                self.log.clocks,
                "the frame came out before all of it went in".into(),
            ));
        };
        let (start, full) = (accepted[0], transaction.full);
        let cycles = if full { stated.cycles_per_frame } else { self.clocks(transaction) };
        let next = self.log.accepted.get(at.accepted + accepted.len()).map(|next| next - start);
        let changes =
            self.run.transactions.get(at.frame + 1).is_some_and(|it| it.stimulus.mode != mode);
        if (at.changed || changes) && !self.design.changes_freely(self.run.side) {
            let lost = next.map_or(0, |next| next.saturating_sub(stated.cycles_per_frame));
            let detail = format!(
                "a change of mode cost {lost} clocks, more than the {slowest} that are stated"
            );
            return if lost > slowest { Err(("timing", emitted[0].0, detail)) } else { Ok(()) };
        }
        // Behind a gearbox or a store, frames of any length are paced by the output alone, which must not pause.
        let unpaced = design.options.variable_length
            && (design.is_geared(Part::Word) || design.holds_whole_frames());
        if unpaced {
            let steady = full && !at.uneven && (self.run.side == Side::Decoder || at.frame == 0);
            let before = self.log.emitted[..at.emitted]
                .last()
                .filter(|_| self.run.side == Side::Encoder && !at.uneven);
            let first = before.map_or(emitted[0].0, |before| before.0 + 1);
            if emitted[emitted.len() - 1].0 - first >= emitted.len() {
                return Err(("timing", emitted[0].0, "the output had a gap".into()));
            }
            if !steady {
                return Ok(());
            }
        }
        let latency = emitted[0].0 as i64 - start as i64;
        let problem = if accepted[accepted.len() - 1] - start >= accepted.len() {
            "the input stalled within the frame".into()
        } else if emitted[emitted.len() - 1].0 - emitted[0].0 >= emitted.len() {
            "the output had a gap within the frame".into()
        } else if let Some(next) =
            next.filter(|&next| next != cycles && !(unpaced && next < cycles))
        {
            format!("the frame took {next} clocks, not the {cycles} that are stated")
        } else if full
            && !(stated.latency as i64..=if at.changed { slowest } else { stated.latency } as i64)
                .contains(&latency)
        {
            format!("the latency is {latency} clocks, not the {} that are stated", stated.latency)
        } else {
            return Ok(());
        };
        Err(("timing", emitted[0].0, problem))
    }
}

/// A frame as a line that `decode` and `cosim --input` read.
pub(crate) fn frame_text(design: &Architecture, transaction: &Transaction) -> String {
    let symbols = to_text(&transaction.stimulus.symbols);
    let mark = |(index, symbol)| {
        format!("{}{symbol}", if transaction.stimulus.erasures.contains(&index) { "?" } else { "" })
    };
    let mode = (design.modes.len() > 1).then(|| format!("@{}", transaction.stimulus.mode));
    Vec::from_iter(mode.into_iter().chain(symbols.split(' ').enumerate().map(mark))).join(" ")
}
