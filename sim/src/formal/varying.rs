//! The lemmas for frames whose length follows from `tlast` or from their mode.
//!
//! Either is the frame's key. The wrapper keeps a list of the keys and works out when each frame must
//! be searched, and every control register is then a function of that list.

use cyclotome_generator::internal::{
    Architecture, BeatCounter, Invariant, Mark, Place, Side, StageFacts,
};

use super::signals::{Signals, unfit};
use crate::beats::Wiring;
use crate::error::Result;

/// The most frames that the list may need. The solver's work grows quickly with them.
pub(super) const MAX_FRAMES: usize = 24;

/// The local names of a queue's ports, with those of the key in its words.
pub(super) struct Queue {
    pub write: String,
    pub write_address: String,
    pub read_address: String,
    pub tail: String,
    pub head: String,
    pub width: usize,
}

impl Queue {
    pub fn states(&self) -> usize {
        (1 << self.width) - 1
    }
}

/// How a framer finds the end of its input.
pub(super) struct Lengths {
    pub padding: String,
    pub ending: String,
    pub count: String,
    pub received: String,
}

pub(super) struct Varying {
    pub key_bits: usize,
    pub lanes: usize,
    /// The fewest beats of a frame.
    pub least: usize,
    /// The check symbols, those of them that the framer adds, and those that do not leave.
    pub checks: usize,
    pub added: usize,
    pub dropped: usize,
    /// The symbols of the longest input.
    pub longest: usize,
    /// For each mode number, the symbols of a frame and those that leave. Empty if keys are lengths.
    pub modes: Vec<(usize, usize)>,
    /// The input port with the mode.
    pub mode: String,
    pub step: String,
    pub held: Option<String>,
    pub lengths: Option<Lengths>,
    /// What the counter at each place must say.
    pub counters: [Option<String>; 3],
    /// The age at which a frame joins the backlog.
    pub solved: i64,
    pub backlog: Option<Queue>,
    pub keys: Option<Queue>,
    /// The key in the search, and the beat that starts the readout of the longest frame.
    pub searched: String,
    pub readout: usize,
}

impl Varying {
    /// For a `design` within `top`, or for the switch of that top itself.
    pub fn new(top: &Architecture, design: &Architecture, side: Side, wiring: &Wiring) -> Self {
        let (frame, decodes) = (&design.frame, side == Side::Decoder);
        let engine = top.engines[side as usize]
            .iter()
            .find(|it| it.design.bare().top(side) == design.top(side));
        let served = |number: usize| {
            let own = engine.into_iter().flat_map(|it| &it.modes).map(|&number| top.mode(number));
            let known = engine.is_none_or(|it| it.modes.contains(&number));
            let longest = own.max_by_key(|mode| (mode.frame.symbols, mode.frame.message));
            longest.filter(|_| !known).unwrap_or(top.mode(number))
        };
        let lengths = |number: usize| match design.is_switched() {
            true => (served(number).port_length(design.parts(side).0), 1),
            false => (served(number).frame.symbols, served(number).symbols(side).1),
        };
        let numbers = if design.mode_bits() > 0 || design.is_switched() {
            1 << design.mode_bits()
        } else {
            0
        };
        let mode = wiring
            .input
            .field(&["mode"])
            .map(|it| format!("{}_in[{} +: {}]", wiring.side, it.offset, it.bits));
        Self {
            key_bits: if numbers > 0 { design.mode_bits().max(1) } else { frame.length_bits() },
            lanes: wiring.lanes,
            least: if decodes && !design.is_switched() { frame.spacing() } else { 1 },
            checks: frame.checks(),
            added: if decodes { 0 } else { frame.checks() },
            dropped: frame.symbols - design.symbols(side).1,
            longest: design.symbols(side).0,
            modes: (0..numbers).map(lengths).collect(),
            mode: mode.unwrap_or("1'b0".into()),
            step: String::new(),
            held: None,
            lengths: None,
            counters: Default::default(),
            solved: 0,
            backlog: None,
            keys: None,
            searched: String::new(),
            readout: 0,
        }
    }

    /// Takes in what a stage says of keys, and returns a lemma about ages if that is one. The stage starts
    /// at the age `start`.
    pub fn add(
        &mut self,
        signals: &mut Signals,
        stage: &StageFacts,
        start: i64,
        invariant: &Invariant,
    ) -> Result<Option<String>> {
        match invariant {
            Invariant::Counted { place, counter } => {
                self.add_counter(signals, stage, *place, counter)
            }
            Invariant::Held { signal } => self.held = Some(self.key(signals, stage, signal, 0)),
            Invariant::Lengths { padding, ending, count, received } => {
                let [padding, ending] = [padding, ending].map(|flag| signals.term(stage, flag));
                let [count, received] =
                    [count, received].map(|number| self.key(signals, stage, number, 0));
                self.lengths = Some(Lengths { padding, ending, count, received });
            }
            Invariant::Keyed { signal, low, from, clocks } => {
                let (key, from) = (self.key(signals, stage, signal, *low), start + from);
                return Ok(Some(format!(
                    "keyed(ages, keys, {from}, {}, {key})",
                    from + *clocks as i64 - 1
                )));
            }
            Invariant::Queued { place: Place::Search, ram, low } => {
                (self.backlog, self.solved) = (Some(self.queue(signals, stage, ram, *low)?), start)
            }
            Invariant::Queued { ram, low, .. } => {
                self.keys = Some(self.queue(signals, stage, ram, *low)?)
            }
            Invariant::Searched { tag, low, readout } => {
                (self.searched, self.readout) = (self.key(signals, stage, tag, *low), *readout)
            }
            _ => {}
        }
        Ok(None)
    }

    pub fn queue(
        &self,
        signals: &mut Signals,
        stage: &StageFacts,
        ram: &str,
        low: usize,
    ) -> Result<Queue> {
        let listed = stage.memories.iter().find(|memory| memory.0 == ram);
        let width = signals
            .lfsr(listed.ok_or_else(|| unfit(&format!("do not list the RAM {ram}")))?.1)?
            .width;
        let port = |port: &str| format!("{ram}.{port}");
        let [write_address, read_address] =
            ["write_address", "read_address"].map(|name| signals.vector(stage, &port(name), width));
        let [tail, head] =
            ["write_data", "read_data"].map(|name| self.key(signals, stage, &port(name), low));
        Ok(Queue {
            write: signals.term(stage, &port("write")),
            write_address,
            read_address,
            tail,
            head,
            width,
        })
    }

    /// The key in a vector, from its bit `low`.
    fn key(&self, signals: &mut Signals, stage: &StageFacts, name: &str, low: usize) -> String {
        format!("{}[{low} +: {}]", signals.vector(stage, name, low + self.key_bits), self.key_bits)
    }

    /// Adds the lemma of a counter. The wrapper has its index, its frame's key and its beats for each place.
    fn add_counter(
        &mut self,
        signals: &mut Signals,
        stage: &StageFacts,
        place: Place,
        counter: &BeatCounter,
    ) {
        let at = ["in", "search", "read"][place as usize];
        let (index, key) = (format!("{at}_index"), format!("{at}_key"));
        let mut lemma = match counter.width {
            0 => "1'b1".into(),
            width => format!(
                "{} == {index} * {}",
                signals.vector(stage, &counter.signal, width),
                counter.stride
            ),
        };
        for (flag, mark) in &counter.flags {
            let due = match mark {
                Mark::Every => "1'b1".into(),
                Mark::First => format!("{index} == 0"),
                Mark::Kept => format!("{index} == 0 || {index} * LANES < kept_of({key})"),
                Mark::Last if place == Place::Input => {
                    format!("{index} != 0 && ends({index}, symbols_of({key}))")
                }
                Mark::Last => format!("{index} != 0 && {index} + 1'b1 == {at}_beats"),
                Mark::Readout => format!("{index} != 0 && {index} == readout_of({at}_beats)"),
                Mark::KeptLast => format!("{index} != 0 && ends({index}, kept_of({key}))"),
            };
            lemma += &format!(" && {} == ({due})", signals.term(stage, flag));
        }
        self.counters[place as usize] = Some(lemma);
        if place == Place::Input {
            self.step = signals.term(stage, "step");
        }
    }

    /// The symbols of each mode number, and those that leave.
    pub fn columns(&self) -> [(&str, Vec<usize>); 2] {
        let (symbols, kept) = self.modes.iter().copied().unzip();
        [("symbols", symbols), ("kept", kept)]
    }

    pub fn counter(&self, place: usize) -> &str {
        self.counters[place].as_deref().unwrap_or("1'b0")
    }
}
