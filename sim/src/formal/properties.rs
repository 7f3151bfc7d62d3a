//! The handshake, the framing and the buffers, by induction.

use std::collections::BTreeMap;
use std::time::Duration;

use askama::Template;
use cyclotome_generator::Core;
use cyclotome_generator::internal::{
    Architecture, Flow, Locate, Side, Timeline, architecture, framer_counter, timeline,
};
use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::parts::{Counter, Lfsr};

use super::{Claim, Outcome, section, yosys};
use crate::beats::Wiring;
use crate::error::Result;

/// The longest cover trace. The solver holds a copy of the control logic for each clock.
const MAX_COVER_CLOCKS: usize = 2_500;

/// The width of `bounded` in the template.
const BOUNDED_PARTS: usize = 8;

/// Drops what no output needs, bit by bit, as data often shares a register with a flag.
const PRUNE: &str =
    "opt_clean; splitcells; opt_clean; splitcells; opt_clean; splitcells; opt_clean";

struct Ring {
    depth: usize,
    width: usize,
}

/// Times are ages, as in a [`Timeline`].
struct Flight {
    frames: usize,
    old: usize,
    search: usize,
    launch: usize,
    /// A folded solver's first clock, rows and passes.
    folded: Option<(usize, usize, usize)>,
    /// Each signal is set exactly while a frame's age is in its window.
    windows: Vec<(String, usize, usize)>,
    lemmas: Vec<String>,
    verdicts: usize,
    launches: usize,
    launch_width: usize,
}

#[derive(Template)]
#[template(path = "properties.v")]
struct Properties {
    top: String,
    wiring: Wiring,
    instance: String,
    bits: usize,
    latency: usize,
    beats: usize,
    out_beats: usize,
    signals: BTreeMap<String, usize>,
    /// For each width, the rows of the matrices that jump 1, 2, 4, ... steps.
    lfsrs: BTreeMap<usize, Vec<Vec<usize>>>,
    /// The valid and last flags of each register before the output.
    pipeline: Vec<(String, String)>,
    entering: String,
    counted: String,
    ring: Option<Ring>,
    flight: Option<Flight>,
}

fn alias(path: &str) -> String {
    path.split('.')
        .map(|part| part.strip_prefix("u_").unwrap_or(part))
        .collect::<Vec<_>>()
        .join("_")
        + if path.contains('.') { "" } else { "_inside" }
}

impl Properties {
    fn new(core: &Core, side: Side) -> Self {
        let (design, timeline) =
            (architecture(core), timeline(core).filter(|_| side == Side::Decoder));
        let (frame, wiring, latency) =
            (&design.frame, Wiring::new(design, side), core.manifest().unit(side).latency);
        let mut this = Self {
            top: design.top(side),
            instance: wiring.connect(design, "clk"),
            wiring,
            bits: 3 + bits(
                timeline.map_or(0, |timeline| {
                    timeline.ring.states().max(timeline.solved + timeline.launch_delay)
                }) + 2 * frame.beats(),
            ),
            latency,
            beats: frame.beats(),
            out_beats: frame.beats_of(design.symbols(side).1),
            signals: BTreeMap::new(),
            lfsrs: BTreeMap::new(),
            pipeline: vec![("valid".into(), "last".into())],
            entering: format!("{0}_in_valid && {0}_in_ready", side.name()),
            counted: "1'b1".into(),
            ring: None,
            flight: None,
        };
        let skid = if timeline.is_some() { "u_buffer.u_skid" } else { "u_skid" };
        let spare = format!("!{}", this.signal(&format!("{skid}.s_ready"), 1));
        if design.flow(side) == Flow::Word {
            this.pipeline.push((spare, "1'b1".into()));
            let stages = latency.clamp(2, 4) - 1;
            let valid = this.signal("valid", stages);
            this.pipeline.extend(
                (0..stages).rev().map(|stage| (format!("{valid}[{stage}]"), "1'b1".into())),
            );
            return this;
        }

        // The skid buffer holds every payload port but their padding, with tlast on top.
        let padded = this
            .wiring
            .output
            .fields
            .iter()
            .filter(|field| field.port.ends_with("tdata") || field.port.ends_with("error"))
            .count();
        let width = this.wiring.output.bits - padded * (design.data_bits() - frame.bus.bits());
        let spare_last = format!("{}[{}]", this.signal(&format!("{skid}.spare"), width), width - 1);
        this.pipeline.push((spare, spare_last));
        let (stages, counter, place) = match timeline {
            Some(timeline) => {
                (["u_buffer.staged_", "u_buffer.fetched_"], timeline.reader.clone(), "u_buffer")
            }
            None => (["delayed_", "u_framer."], framer_counter(design, side), "u_framer"),
        };
        for stage in stages {
            let flags =
                (this.signal(&format!("{stage}valid"), 1), this.signal(&format!("{stage}last"), 1));
            this.pipeline.push(flags);
        }
        this.entering =
            this.signal(if timeline.is_some() { "u_buffer.read" } else { "u_framer.step" }, 1);
        if !design.options.variable_length {
            this.counted = this.counter(place, &counter, "index");
        } else if timeline.is_some() {
            let present = this.signal("u_buffer.present", frame.lanes);
            this.entering += &format!(" && {present}[0]");
        }
        if let Some(timeline) = timeline {
            this.ring(timeline.ring);
            this.flight = (frame.depth == 1 && frame.min_beats.is_none())
                .then(|| this.flight(design, timeline));
        }
        this
    }

    /// The local name of a signal inside the core.
    fn signal(&mut self, path: &str, bits: usize) -> String {
        self.signals.insert(path.into(), bits);
        alias(path)
    }

    fn lfsr(&mut self, lfsr: Lfsr) {
        // On the complement of its state, an XNOR register is linear.
        let step: Vec<usize> =
            (0..lfsr.width).map(|bit| if bit == 0 { lfsr.taps } else { 1 << (bit - 1) }).collect();
        let square = |rows: &Vec<usize>| {
            Some(
                rows.iter()
                    .map(|row| {
                        (0..lfsr.width)
                            .filter(|bit| row >> bit & 1 == 1)
                            .fold(0, |sum, bit| sum ^ rows[bit])
                    })
                    .collect(),
            )
        };
        let jumps = std::iter::successors(Some(step), square).take(lfsr.width);
        self.lfsrs.insert(lfsr.width, jumps.map(|rows| rows.into_iter().rev().collect()).collect());
    }

    /// The lemma that a counter stands at `index`.
    fn counter(&mut self, module: &str, counter: &Counter, index: &str) -> String {
        if counter.period == 1 {
            return "1'b1".into();
        }
        self.lfsr(counter.lfsr);
        let width = counter.lfsr.width;
        let mut lemma = format!(
            "{} == state{width}({index})",
            self.signal(&format!("{module}.{}", counter.name), width)
        );
        for mark in &counter.marks {
            lemma += &format!(
                " && {} == ({index} == {})",
                self.signal(&format!("{module}.{}", mark.name), 1),
                mark.index
            );
        }
        lemma
    }

    fn ring(&mut self, pointer: Lfsr) {
        for (name, bits) in [
            ("reserve", 1),
            ("room", 1),
            ("reserve_pointer", pointer.width),
            ("read_pointer", pointer.width),
        ] {
            self.signal(&format!("u_buffer.{name}"), bits);
        }
        self.lfsr(pointer);
        self.ring = Some(Ring { depth: pointer.states(), width: pointer.width });
    }

    fn flight(&mut self, design: &Architecture, timeline: &Timeline) -> Flight {
        let (beats, stored, &Timeline { summed, solved, delay, .. }) =
            (self.beats, self.out_beats, timeline);
        let (search, launch) = (solved + 1, solved + 1 + timeline.launch_beat);
        let mut windows = vec![(
            format!("{} && {}", self.signal("u_framer.valid", 1), self.signal("u_framer.last", 1)),
            0,
            0,
        )];
        // A shift register whose bit 0 is set for `clocks` from the age `from`.
        let mut chains = vec![
            ("u_syndrome.done", 1, summed, 1),
            ("u_chien.valid", 1, search, beats),
            ("u_verdict.store_after", delay, search + 1, stored),
            ("u_verdict.last_after", delay + 2, search + beats, 1),
            ("u_verdict.launch_after", timeline.launch_delay, launch + 1, 1),
            ("u_verdict.verdict_valid", 1, search + beats + delay + 2, 1),
        ];
        chains.extend((summed > 1).then_some(("u_syndrome.ending", 1, 1, 1)));
        let mut lemmas = vec![
            self.counter("u_framer", &framer_counter(design, Side::Decoder), "in_index"),
            self.counter("u_chien", &timeline.search, "search_index"),
        ];
        let mut folded = None;
        match (design.locate, &timeline.passes) {
            (Locate::Folded { rows, .. }, Some(passes)) => {
                chains.push(("u_solver.finished", 1, solved, 1));
                lemmas.extend([
                    self.counter("u_solver", passes, "pass_index"),
                    format!("{} == row_due", self.signal("u_solver.row", rows)),
                ]);
                folded = Some((summed + 1, rows, passes.period));
            }
            (Locate::Unrolled { .. }, _) => {
                chains.push(("u_solver.age", solved - summed, summed + 1, 1))
            }
            (Locate::Peterson, _) => chains.push(("u_solver.busy", solved - summed, summed + 1, 1)),
            _ => {}
        }
        for (path, bits, from, clocks) in chains {
            let name = self.signal(path, bits);
            windows.extend(
                (0..bits)
                    .map(|bit| (format!("{name}[{bit}]"), from + bit, from + bit + clocks - 1)),
            );
        }
        if stored < beats {
            lemmas.push(format!(
                "{} == (in_index < OUT_BEATS)",
                self.signal("u_framer.in_message", 1)
            ));
            lemmas.push(format!(
                "(!chien_valid || {} == (search_index < OUT_BEATS))",
                self.signal("u_chien.in_message", 1)
            ));
        }
        for (path, bits) in [
            ("launch", 1),
            ("errors_store", 1),
            ("verdict_store", 1),
            ("moving", 1),
            ("frames_launched", timeline.frames.width),
            ("frames_read", timeline.frames.width),
        ] {
            self.signal(&format!("u_buffer.{path}"), bits);
        }
        self.signal("u_framer.step", 1);
        self.lfsr(timeline.frames);
        let verdict = search + beats + delay + 2;
        Flight {
            frames: (verdict + 1).div_ceil(beats),
            old: verdict + 1,
            search,
            launch: launch + timeline.launch_delay,
            folded,
            windows,
            lemmas,
            verdicts: timeline.verdicts,
            launches: timeline.frames.states(),
            launch_width: timeline.frames.width,
        }
    }

    /// The clocks that it takes to fill the core, and to bring a frame's last beat out, if a trace
    /// can be so long.
    fn cover_clocks(&self) -> Option<[usize; 2]> {
        let filling = self
            .ring
            .as_ref()
            .map_or(0, |ring| ring.depth * self.beats / self.out_beats + self.beats);
        Some([filling + self.latency + 16, self.latency + self.out_beats + 4])
            .filter(|clocks| clocks[0].max(clocks[1]) <= MAX_COVER_CLOCKS)
    }

    /// Two traces from reset: one with a sink that is never ready, and one where it always is.
    /// Where those are too long, each event is sought in any state that satisfies the lemmas.
    fn cover_script(&self) -> String {
        let side = self.wiring.side;
        let Some(clocks) = self.cover_clocks() else {
            let seek = |index: usize| {
                format!(
                    "log COVER {index}; sat -seq 1 -set covers[{index}] 1 -set bounded 8'hff -set on_time 1 -set holds 1"
                )
            };
            return format!(
                "setattr -unset init; {}",
                (0..3).map(seek).collect::<Vec<_>>().join("; ")
            );
        };
        let trace = |ready: usize| {
            format!(
                "log COVER {ready}; sat -seq {} -set rst 0 -set-at 1 rst 1 -set {side}_in_valid 1 -set {side}_in 0 -set {side}_out_ready {ready} -show covers",
                clocks[ready]
            )
        };
        format!("delete -output o:* w:covers %d; {PRUNE}; {}; {}", trace(0), trace(1))
    }

    /// When the event of the claim with this index was seen.
    fn covered(&self, log: &str, index: usize) -> Option<String> {
        if self.cover_clocks().is_none() {
            let found = section(log, "COVER", &index.to_string()).contains("- model found");
            return found.then(|| {
                "from a state that satisfies the lemmas, as one from reset would be too long".into()
            });
        }
        let rows = section(log, "COVER", ["0", "1"][index % 2])
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>());
        rows.into_iter().find_map(|row| match row[..] {
            [clock, "\\covers", value, ..] if value.parse::<usize>().ok()? >> index & 1 == 1 => {
                Some(format!("at clock {clock} from reset"))
            }
            _ => None,
        })
    }

    fn buffers(&self) -> String {
        let skid = "the output registers lose no beat";
        match (&self.ring, &self.flight) {
            (None, _) => skid.into(),
            (Some(ring), None) => format!(
                "the ring of received beats never holds more than its {}, assuming that it is not read when empty, and {skid}; \
                 the ring of errors and the queues are not covered with these options",
                ring.depth
            ),
            (Some(ring), Some(flight)) => format!(
                "the ring of received beats never holds more than its {}, nor more frames than the {} that the \
                 verdict queue takes; a frame's errors and verdict are stored once, after its beats, so they fit too; \
                 no stage gets a frame before it is free, and {skid}",
                ring.depth, flight.verdicts
            ),
        }
    }
}

pub(super) fn prove(core: &Core, side: Side, limit: Duration) -> Result<Vec<Claim>> {
    let properties = Properties::new(core, side);
    let (top, variable) =
        (format!("{}_properties", properties.top), architecture(core).options.variable_length);
    let claims = [
        ("holds", "while tvalid is high and tready low, no output changes".to_owned(), "a stall"),
        (
            "framed",
            format!(
                "tlast is set on exactly every beat number {} of the output",
                properties.out_beats
            ),
            "a tlast",
        ),
        ("bounded", properties.buffers(), "a full buffer"),
    ];

    // What memories hold is left free, which proves more and cuts off the whole data path.
    let mut script = "cutpoint t:$memrd*; opt_clean; opt -fast; design -save all".to_owned();
    let only = |outputs: &str| {
        let free = if outputs == "holds" { "cutpoint w:*u_skid.s_data; " } else { "" };
        format!("; design -load all; {free}delete -output o:* w:{outputs} %d; {PRUNE}")
    };
    for name in ["holds", "framed", "on_time"] {
        script += &format!(
            "{}; log PROPERTY {name}; sat -tempinduct -maxsteps 2 -prove {name} 1",
            only(name)
        );
    }
    // Nothing is claimed before the first reset, so these steps from any state include the base case.
    let lemmas = format!(
        "-set on_time 1{}",
        if properties.flight.is_some() { " -set framed 1" } else { "" }
    );
    script += &format!(
        "{}; setattr -unset init; log PROPERTY bounded",
        only("bounded %d w:framed %d w:on_time")
    );
    for part in 0..BOUNDED_PARTS {
        script += &format!(
            "; sat -seq 2 {lemmas} -set-at 1 bounded 8'hff -prove-skip 1 -prove bounded[{part}] 1"
        );
    }
    script += &format!("; design -load all; {}", properties.cover_script());
    let log = yosys(core, &top, &properties.to_string(), &script, limit)?;

    let claim = |(index, (name, statement, cover)): (usize, (&'static str, String, &str))| {
        let inductive = |name| section(&log, "PROPERTY", name).contains("Induction step proven");
        let proved = match name {
            "bounded" => {
                let parts =
                    section(&log, "PROPERTY", name).matches("no model found: SUCCESS").count();
                parts == BOUNDED_PARTS
                    && inductive("on_time")
                    && (properties.flight.is_none() || inductive("framed"))
            }
            _ => inductive(name),
        };
        let outcome = match properties.covered(&log, index) {
            _ if variable && name == "framed" => {
                Outcome::Skipped("frames vary in length; cosimulation checks their tlast".into())
            }
            _ if !proved => Outcome::Failed(
                "the induction does not hold, for it or for a lemma that it needs".into(),
            ),
            None => Outcome::Failed(format!("it may be vacuous: no trace shows {cover}")),
            Some(when) => Outcome::Proved(format!(
                "by induction, for all inputs; a cover trace shows {cover} {when}"
            )),
        };
        Claim { core: side.name(), property: name, statement, outcome }
    };
    Ok(claims.into_iter().enumerate().map(claim).collect())
}
