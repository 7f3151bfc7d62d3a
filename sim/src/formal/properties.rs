//! The wrapper that states the properties of handshake, framing and buffers. Its lemmas are the
//! invariants that the stages give of themselves.

use askama::Template;

use cyclotome_generator::internal::{Architecture, Invariant, Mark, Side, StageFacts};
use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::Lfsr;

use super::netlist::Ram;
use super::signals::{self, Signals, unfit};
use super::varying::{self, Varying};
use crate::beats::Wiring;
use crate::error::Result;

/// The most frames between the framer and the buffer that a proof follows.
const MAX_IN_FLIGHT: usize = 4096;

/// The local names of a RAM's ports.
#[derive(Clone)]
pub(super) struct RamPorts {
    write: String,
    write_address: String,
    read_address: String,
    lfsr: Lfsr,
}

pub(super) struct Ring {
    reserve: String,
    read: String,
    room: String,
    reserved: String,
    oldest: String,
    lfsr: Lfsr,
    data: Option<RamPorts>,
    pub errors: Option<RamPorts>,
}

impl Ring {
    pub fn depth(&self) -> usize {
        self.lfsr.states()
    }
}

/// A decoder whose stages stall together.
pub(super) struct Lockstep {
    enable: String,
    reading: String,
    /// The age of a frame at its first read.
    from: i64,
    data: Option<RamPorts>,
}

impl Lockstep {
    pub fn depth(&self) -> Option<usize> {
        self.data.as_ref().map(|ram| ram.lfsr.states())
    }
}

/// The frames between their readout and the output.
pub(super) struct Readouts {
    readout: String,
    /// The age of a frame at its readout.
    age: i64,
    begun: String,
    finished: String,
    verdicts: RamPorts,
    pop: String,
    pub capacity: usize,
}

/// The frames on their way to the buffer. An age counts from when a frame's last beat leaves the framer.
#[derive(Default)]
struct Flight {
    step: Option<String>,
    /// The age past which a frame has left every stage.
    old: i64,
    lemmas: Vec<String>,
    /// How often the windows that are being added recur, and after how many clocks.
    turns: Option<(usize, usize)>,
    /// The beats of the search that they move with.
    following: Option<Mark>,
}

#[derive(Template)]
#[template(path = "properties.v")]
pub(super) struct Properties {
    pub top: String,
    pub wiring: Wiring,
    instance: String,
    pub latency: usize,
    pub beats: usize,
    pub out_beats: usize,
    pub signals: Signals,
    /// The valid and last flags of each register before the output, the newest first.
    pipeline: Vec<(String, String)>,
    /// Whether the output register holds a beat, and the path of the data that enters it.
    valid: String,
    pub skid_data: String,
    entering: String,
    counted: String,
    /// The reset that some stages get a clock after `rst`. Until it has passed, they hold anything.
    resetting: Option<String>,
    pub ring: Option<Ring>,
    /// Only if every stage says when it has a frame.
    pub readouts: Option<Readouts>,
    pub lockstep: Option<Lockstep>,
    flight: Flight,
    /// If frames vary in length, and are few enough to follow.
    pub varying: Option<Varying>,

    pub rams: Vec<Ram>,
}

impl Properties {
    /// `design` is that of the module with the stages. Frames that vary are listed only if to `follow`.
    pub fn new(
        whole: &Architecture,
        design: &Architecture,
        side: Side,
        stages: &[StageFacts],
        follow: bool,
    ) -> Result<Self> {
        let wiring = Wiring::new(design, side);
        let varying = design.frame.min_beats.map(|_| Varying::new(whole, design, side, &wiring));
        let ram = |stage: &StageFacts, (name, address_bits): &(String, usize)| Ram {
            path: format!("u_{}.{}", side.name(), stage.path(name)),
            address_bits: *address_bits.min(&32),
            enable: stage
                .resetting
                .as_ref()
                .map(|_| format!("u_{}.{}", side.name(), stage.path("enable"))),
        };
        let mut this = Self {
            top: design.top(side),
            instance: wiring.connect(design, "clk"),
            wiring,
            latency: stages.iter().map(|stage| stage.start + stage.latency).max().unwrap_or(0),
            beats: design.frame.beats(),
            out_beats: design.frame.beats_of(design.symbols(side).1),
            signals: Signals::default(),
            pipeline: Vec::new(),
            valid: String::new(),
            skid_data: String::new(),
            entering: String::new(),
            counted: "1'b1".into(),
            resetting: None,
            ring: None,
            readouts: None,
            lockstep: None,
            varying,
            // An age must outlast the count of the next frame's beats.
            flight: Flight { old: design.frame.beats() as i64, ..Flight::default() },
            rams: stages
                .iter()
                .flat_map(|stage| stage.memories.iter().map(move |memory| ram(stage, memory)))
                .collect(),
        };
        let origin = stages.first().map_or(0, |framer| framer.latency as i64);
        for stage in stages {
            let (lemmas, registers) = (this.flight.lemmas.len(), this.pipeline.len());
            for invariant in &stage.invariants {
                this.add(stage, stage.start as i64 - origin, invariant)?;
            }
            if let Some(resetting) = &stage.resetting {
                this.resetting = Some(this.signals.term(&StageFacts::default(), resetting));
                this.flight.lemmas[lemmas..]
                    .iter_mut()
                    .for_each(|lemma| *lemma = format!("(resetting || {lemma})"));
                this.pipeline[registers..]
                    .iter_mut()
                    .for_each(|(valid, _)| *valid += " && !resetting");
            }
        }
        let counted = |it: &Varying| {
            it.counters[0].is_some()
                && (side == Side::Encoder || (it.backlog.is_some() && it.keys.is_some()))
        };
        if !follow
            || !this.varying.as_ref().is_some_and(counted)
            || this.frames() > varying::MAX_FRAMES
        {
            this.varying = None;
        }
        this.flight.step = this.varying.as_ref().map(|it| it.step.clone()).or(this.flight.step);
        if this.flight.step.is_none() || this.ring.is_none() {
            this.readouts = None;
        }
        let lost = this.lockstep.is_some() && (this.flight.step.is_none() || this.ring.is_some());
        if lost
            || this.valid.is_empty()
            || this.entering.is_empty()
            || this.frames() > MAX_IN_FLIGHT
        {
            return Err(unfit("do not describe the way out of the core"));
        }
        Ok(this)
    }

    /// The width of every count in the wrapper.
    fn bits(&self) -> usize {
        let depth = self
            .ring
            .as_ref()
            .map(Ring::depth)
            .or(self.lockstep.as_ref().and_then(Lockstep::depth));
        let listed = self.varying.as_ref().map_or(0, |it| {
            (self.frames() * self.beats).max((self.beats + 2) * it.lanes + it.checks)
        });
        (1 + bits(listed))
            .max(3 + bits(depth.unwrap_or(0).max(self.flight.old as usize) + 2 * self.beats))
    }

    fn frames(&self) -> usize {
        match (&self.varying, &self.readouts) {
            (Some(varying), Some(readouts)) => {
                readouts.capacity.max((self.flight.old as usize).div_ceil(varying.least) + 1)
            }
            (Some(_), None) => 1,
            (None, _) => (self.flight.old as usize).div_ceil(self.beats),
        }
    }

    /// When time passes for the frames in flight.
    fn ageing(&self) -> &str {
        self.lockstep.as_ref().map_or("1'b1", |lockstep| &lockstep.enable)
    }

    /// The valid and last flags of the output register and those before it, the oldest lowest.
    fn flags(&self) -> [String; 2] {
        let output = [("valid".to_owned(), "last".to_owned())];
        let (valid, last): (Vec<_>, Vec<_>) = self.pipeline.iter().cloned().chain(output).unzip();
        [valid, last].map(|flags| flags.join(", "))
    }

    /// Whether some frame's age is in a window, and how far into it that frame is.
    fn window(&mut self, from: i64, clocks: usize) -> [String; 2] {
        if let Some((mark, varying)) = self.flight.following.zip(self.varying.as_ref()) {
            let (beat, function) = match mark {
                Mark::Last => (self.beats - 1, "AT_LAST"),
                Mark::Readout => (varying.readout, "AT_READOUT"),
                _ => (0, "AT_EVERY"),
            };
            let first = from - beat as i64;
            self.flight.old = self.flight.old.max(first + self.beats as i64 + 1);
            return [format!("searched(ages, waits, beats, {first}, {function})"), String::new()];
        }
        let (times, period) = self.flight.turns.unwrap_or((1, 0));
        let (starts, span) =
            ((0..times).map(|turn| from + (turn * period) as i64), clocks as i64 - 1);
        self.flight.old = self.flight.old.max(starts.clone().next_back().unwrap_or(0) + span + 1);
        // Turns do not overlap, and outside its window a frame has made no progress.
        ["aged", "progress"].map(|function| {
            let each =
                starts.clone().map(|from| format!("{function}(ages, {from}, {})", from + span));
            format!("({})", Vec::from_iter(each).join(" | "))
        })
    }

    fn ram(&mut self, stage: &StageFacts, name: &str) -> Result<RamPorts> {
        let listed = stage.memories.iter().find(|memory| memory.0 == name);
        let lfsr = self
            .signals
            .lfsr(listed.ok_or_else(|| unfit(&format!("do not list the RAM {name}")))?.1)?;
        let mut port =
            |port: &str, bits| self.signals.vector(stage, &format!("{name}.{port}"), bits);
        Ok(RamPorts {
            write: port("write", 1),
            write_address: port("write_address", lfsr.width),
            read_address: port("read_address", lfsr.width),
            lfsr,
        })
    }

    /// `start` is the age of a frame at the stage's start.
    fn add(&mut self, stage: &StageFacts, start: i64, invariant: &Invariant) -> Result<()> {
        match invariant {
            Invariant::Input { step, counter, stored } => {
                self.flight.step = Some(self.signals.term(stage, step));
                self.flight.lemmas.push(self.signals.counts(stage, counter, "in_index")?);
                let stored = stored.as_ref().map(|flag| self.signals.term(stage, flag));
                self.flight
                    .lemmas
                    .extend(stored.map(|flag| format!("{flag} == (in_index < OUT_BEATS)")));
            }
            Invariant::Output { step, counter } => {
                self.entering = self.signals.condition(stage, step);
                if stage.resetting.is_some() {
                    self.entering += " && !resetting";
                }
                if let Some(counter) = counter {
                    self.counted = self.signals.counts(stage, counter, "index")?;
                }
            }
            Invariant::Register { valid, last } => {
                self.pipeline.push((
                    self.signals.condition(stage, valid),
                    self.signals.condition(stage, last),
                ));
            }
            Invariant::Skid { valid, spare, spare_last, entering } => {
                self.pipeline.push((
                    self.signals.condition(stage, spare),
                    self.signals.condition(stage, spare_last),
                ));
                (self.valid, self.skid_data) =
                    (self.signals.term(stage, valid), stage.path(entering));
            }
            Invariant::Rings { reserve, read, room, reserved, oldest, width, data, errors } => {
                let [data, errors] =
                    [data, errors].map(|ram| ram.as_ref().map(|name| self.ram(stage, name)));
                let (data, errors, lfsr) =
                    (data.transpose()?, errors.transpose()?, self.signals.lfsr(*width)?);
                if data.iter().chain(&errors).any(|ram| ram.lfsr.width != *width) {
                    return Err(unfit("give a ring and its RAM different sizes"));
                }
                let [reserve, read, room] =
                    [reserve, read, room].map(|flag| self.signals.term(stage, flag));
                let [reserved, oldest] =
                    [reserved, oldest].map(|pointer| self.signals.vector(stage, pointer, *width));
                self.ring =
                    Some(Ring { reserve, read, room, reserved, oldest, lfsr, data, errors });
            }
            Invariant::Lockstep { enable, reading, from, data } => {
                let data = data.as_ref().map(|name| self.ram(stage, name)).transpose()?;
                let [enable, reading] =
                    [enable, reading].map(|flag| self.signals.term(stage, flag));
                let [aged, _] = self.window(start + from, self.out_beats);
                self.flight.lemmas.push(format!("{reading} == {aged}"));
                self.lockstep = Some(Lockstep { enable, reading, from: start + from, data });
            }
            Invariant::Frames { readout, begun, finished, verdicts, pop, capacity } => {
                let verdicts = self.ram(stage, verdicts)?;
                if *capacity >= verdicts.lfsr.states() {
                    return Err(unfit("give the verdict queue more entries than it has states"));
                }
                let [begun, finished] = [begun, finished]
                    .map(|count| self.signals.vector(stage, count, verdicts.lfsr.width));
                let (readout, pop) =
                    (self.signals.term(stage, readout), self.signals.condition(stage, pop));
                self.window(start, 1);
                self.readouts = Some(Readouts {
                    readout,
                    age: start,
                    begun,
                    finished,
                    verdicts,
                    pop,
                    capacity: *capacity,
                });
            }
            Invariant::Following { mark, invariant } => {
                self.flight.following = Some(*mark);
                self.add(stage, start, invariant)?;
                self.flight.following = None;
            }
            Invariant::Counted { .. }
            | Invariant::Lengths { .. }
            | Invariant::Held { .. }
            | Invariant::Keyed { .. }
            | Invariant::Queued { .. }
            | Invariant::Searched { .. }
            | Invariant::Switched { .. } => {
                let varying = self
                    .varying
                    .as_mut()
                    .ok_or_else(|| unfit("speak of lengths that do not vary"))?;
                let lemma = varying.add(&mut self.signals, stage, start, invariant)?;
                self.flight.lemmas.extend(lemma);
            }
            Invariant::Turns { instance, from, times, period, invariants } => {
                if self.flight.turns.replace((*times, *period)).is_some() || *times > MAX_IN_FLIGHT
                {
                    return Err(unfit("have too many turns"));
                }
                let instance =
                    if instance.is_empty() { stage.instance.clone() } else { stage.path(instance) };
                let within = StageFacts { instance, ..StageFacts::default() };
                invariants.iter().try_for_each(|it| self.add(&within, start + from, it))?;
                self.flight.turns = None;
            }
            Invariant::Window { signal, from, clocks, given } => {
                let [aged, _] = self.window(start + from, *clocks);
                let [signal, given] =
                    [signal, given].map(|terms| self.signals.condition(stage, terms));
                self.flight.lemmas.push(format!("(!{given} || {signal} == {aged})"));
            }
            Invariant::Shift { signal, bits, from, clocks } => {
                let name = self.signals.vector(stage, signal, *bits);
                for bit in 0..(*bits).min(MAX_IN_FLIGHT) {
                    let [aged, _] = self.window(start + from + bit as i64, *clocks);
                    self.flight.lemmas.push(format!("{name}[{bit}] == {aged}"));
                }
            }
            Invariant::Round { counter, from, stride } => {
                let [_, progress] = self.window(start + from, counter.period * stride);
                self.flight.lemmas.push(self.signals.counts(
                    stage,
                    counter,
                    &format!("quotient({progress}, {stride})"),
                )?);
            }
            Invariant::Rotation { signal, bits, from, rounds, stride } => {
                let [aged, progress] =
                    self.window(start + from, bits.saturating_mul(rounds * stride).min(1 << 40));
                let name = self.signals.vector(stage, signal, *bits);
                self.flight.lemmas.push(format!(
                    "{name} == {{{bits}'d0, {aged}}} << remainder(quotient({progress}, {stride}), {bits})"
                ));
            }
        }
        Ok(())
    }
}
