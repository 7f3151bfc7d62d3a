//! Follows the search through its pipeline, counts and rechecks the errors, and gives the verdict.

use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::verdict::{Frame, Nonzero};

use super::failure::FailureTest;
use super::{bit_errors, count, syndrome};
use crate::codec::checks::Checks;
use crate::codec::last_row::LastRow;
use crate::stream::facts::{Invariant, Mark, Quantity};

use crate::hdl::{Instance, Module, Record, Signal, bit, bus, slice};
use crate::parts::beats::Beats;
use crate::parts::lane_mask;
use crate::stream::stage::Stage;

pub(crate) struct Verdict<'a> {
    pub checks: &'a Checks,
    pub test: &'a FailureTest,
    pub tag: &'a Record,
    /// What goes to the frame buffer: `user`, and `verdicts` or `parity_error` if those leave.
    pub record: &'a Record,
    /// The clocks from a beat of the search to its hits, and from those to their values.
    pub delay: usize,
    pub value_delay: usize,
    /// The beat of a full frame that starts its readout.
    pub readout_beat: usize,
    /// Whether the search's tag holds until the verdict.
    pub tag_lasts: bool,
    pub sink: Sink,
    /// The most clocks from a received beat to its errors.
    pub waiting: usize,
}

/// The kind of frame buffer that follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sink {
    /// It is told what to store. With `late`, a frame's check symbols may take a beat more than the
    /// beat that starts the readout allows for.
    Rings { late: bool },
    /// It knows when everything comes, and is only told when to start and to stop.
    Lockstep,
}

/// When a frame's first errors and its verdict leave, counted from its readout.
pub(crate) struct Arrivals {
    pub errors: i64,
    pub verdict: i64,
}

impl Arrivals {
    /// The same for a readout that is so many clocks later.
    pub fn before(self, clocks: usize) -> Self {
        Self { errors: self.errors - clocks as i64, verdict: self.verdict - clocks as i64 }
    }
}

impl Verdict<'_> {
    pub fn stage(&self) -> (Stage, Arrivals) {
        let (frame, delay) = (&self.checks.frame, self.delay);
        let header = "Follows the search through its pipeline, counts the errors, and gives each frame its verdict.";
        let mut module = Module::clocked("verdict", header);
        let rings = self.sink != Sink::Lockstep;
        let flags = [
            bit("search_valid"),
            bit("search_last"),
            bit("search_store").only_if(rings),
            bit("search_readout"),
        ];
        let present = frame.keep("search_present");
        let tags = self.tag.signal("search_tag").times(frame.depth);
        module.ports(flags.into_iter().chain([present, tags.clone()]).map(|it| it.input()));
        // Where every lane lies within the frame, the values are the errors, and may pass it by.
        let (values, masks) =
            (bus("values", frame.bus.elements()), self.searches_outside() && self.value_delay == 0);
        let (errors, found) =
            (values.renamed("errors").only_if(masks), if masks { "errors" } else { "values" });
        let values = values.only_if(
            masks
                || self.tag.bits_of("expected") > 0
                || self.test.erasures
                || self.test.message_bits.is_some()
                || self.record.bits_of("bit_errors") > 0,
        );
        module.ports([
            bus("hits", frame.lanes).about("DELAY clocks after the search").input(),
            values.input(),
        ]);
        module.ports(
            [
                bit("errors_store").only_if(rings),
                errors,
                bit("readout"),
                bit("verdict_store").only_if(rings),
                bit("ending").only_if(!rings),
                self.record.signal("verdict"),
            ]
            .map(|it| it.output()),
        );
        module.constant("DELAY", delay, "clocks from a beat of the search to its hits");

        let (latency, invariants) = self.follow(&mut module);
        let tag = if self.tag_lasts { tags.name } else { self.carry(&mut module, &tags) };
        let hits = if self.searches_outside() {
            self.drop_outside(&mut module, masks)
        } else {
            "hits".into()
        };
        self.count(&mut module, &hits, found);
        self.conclude(&mut module, &tag, found);

        let span = "from the hits of the beat that starts the readout to `readout`";
        let stage = Stage::new("Verdict", Instance::of(module), latency, span)
            .provides("errors", found)
            .shows(
                Quantity::Errors,
                found,
                if self.value_delay > 0 { "values_valid" } else { "valid" },
            )
            .keeps(invariants);
        let first = -((self.readout_beat + latency) as i64);
        let verdict = first + (frame.beats() + count::latency(frame)) as i64;
        (stage, Arrivals { errors: first + self.value_delay as i64, verdict })
    }

    /// Delays the flags of the search, and tells the frame buffer. Returns the latency of `readout`,
    /// and what the proofs must know.
    fn follow(&self, module: &mut Module) -> (usize, Vec<Invariant>) {
        let (frame, delay) = (&self.checks.frame, self.delay);
        let counting = count::latency(frame);
        let (latency, last) = match self.sink {
            Sink::Rings { late } => (counting + usize::from(late), counting),
            Sink::Lockstep => (counting - 2, counting - 1),
        };
        // The stage starts when the hits of the beat that starts the readout reach it.
        let searched = 1 - (self.readout_beat + delay) as i64;
        let ended = searched + frame.beats() as i64 - 1;
        let mut invariants = vec![
            Invariant::shift("last_after", delay + last, ended, 1)
                .following(frame.varies(), Mark::Last),
            Invariant::shift("readout_after", delay + latency, 1 - delay as i64, 1)
                .following(frame.varies(), Mark::Readout),
        ];
        module.comment("Bit i of each is a flag of the search, i clocks later.");
        for (flag, clocks) in [("valid", self.value_delay), ("last", last), ("readout", latency)] {
            module.history(&format!("{flag}_after"), &format!("search_{flag}"), delay + clocks);
        }
        if self.sink == Sink::Lockstep {
            module.assign("ending", format!("last_after[DELAY + {last}]"));
        } else {
            module.history("store_after", "search_store", delay);
            module.registers([bit("verdict_store")
                .takes(format!("last_after[DELAY + {last}]"))
                .reset()]);
            module.assign("errors_store", "store_after[DELAY]");
            invariants.push(
                Invariant::shift("store_after", delay, searched, frame.beats_of(frame.output))
                    .following(frame.varies(), Mark::Every),
            );
            invariants.push(
                Invariant::window("verdict_store", ended + (delay + last) as i64, 1)
                    .following(frame.varies(), Mark::Last),
            );
        }
        let after = |flag: &str, clocks: usize| match clocks {
            0 => format!("{flag}_after[DELAY]"),
            _ => format!("{flag}_after[DELAY + {clocks}]"),
        };
        module.assign("readout", after("readout", latency));
        module.define(bit("valid"), after("valid", 0));
        module.define(bit("last"), after("last", 0));
        if self.value_delay > 0 {
            module.define(
                bit("values_valid").about("for benches: the values pass this module by"),
                after("valid", self.value_delay),
            );
            module.ignore("values_valid", &["values_valid".into()]);
        }
        (latency, invariants)
    }

    /// Returns what the tags are called when the count is ready.
    fn carry(&self, module: &mut Module, tags: &Signal) -> String {
        module.comment(
            "The tag follows the last beat, in as few registers as frames can be in the pipeline.",
        );
        let mut tag = tags.name.clone();
        for (i, clock) in (0..self.delay + count::latency(&self.checks.frame))
            .step_by(self.checks.frame.spacing())
            .enumerate()
        {
            let last =
                if clock == 0 { "search_last".into() } else { format!("last_after[{clock}]") };
            module.registers([tags.renamed(format!("tag{i}")).takes(tag).when(&last)]);
            tag = format!("tag{i}");
        }
        tag
    }

    /// Whether some lanes cannot hold an error of the cyclic code.
    fn searches_outside(&self) -> bool {
        let frame = &self.checks.frame;
        frame.varies() || frame.inner_symbols() < frame.beats() * frame.lanes
    }

    /// Returns what the hits within the frame are called. If it `masks` the values too, it drives `errors`.
    fn drop_outside(&self, module: &mut Module, masks: bool) -> String {
        let (frame, lanes) = (&self.checks.frame, self.checks.frame.lanes);
        module.comment("A root beyond the end of the frame does not count.");
        let keep = match frame.min_beats {
            Some(_) => module.delayed(&bus("search_present", lanes), self.delay),
            None => {
                let inner = LastRow::follow(module, frame, "valid", "last").inner_lanes();
                module.define(bus("keep", lanes), inner)
            }
        };
        let hits = module.define(bus("kept_hits", lanes), format!("hits & {keep}"));
        if masks {
            lane_mask::add(
                module,
                frame.lanes,
                &bus("errors", frame.bus.elements()),
                "values",
                &keep,
            );
        }
        hits
    }

    fn count(&self, module: &mut Module, hits: &str, errors: &'static str) {
        let frame = &self.checks.frame;
        let counter = |totals: &str, flags: &str| {
            count::of_lanes(frame, self.test.located().bits)
                .labelled(totals)
                .with("flags", flags)
                .with("totals", totals)
        };
        module.instantiate(counter("located", hits));
        if self.test.erasures {
            let lanes = Loop::new("lane", frame.lanes);
            module.wire(bus("nonzero", frame.lanes));
            module.genvar(lanes);
            module.logic(Nonzero { lanes, bits: frame.bus.element_bits(), errors });
            module.instantiate(counter("changed", "nonzero"));
        }
        if self.test.message_bits.is_some() {
            let (lanes, bits) = (Loop::new("lane", frame.lanes), frame.bus.element_bits());
            let count = Beats::add(module, "beat", frame.beats(), "valid", "last");
            let unsent = count.leading(
                frame.message,
                frame.lanes,
                &self.test.unsent_bits(),
                &vec![false; bits],
            );
            module.define(bus("unsent", frame.bus.elements()), format!("{errors} & ({unsent})"));
            module.wire(bus("wide_lanes", frame.lanes));
            module.assign_each(
                lanes,
                "wide",
                "wide_lanes[lane]".into(),
                format!("|unsent[{}]", lanes.lane(bits)),
            );
            module.instantiate(counter("too_wide", "wide_lanes"));
        }
        if self.tag.bits_of("expected") > 0 {
            let (unit, latency) = syndrome::recheck(self.checks);
            assert!(latency <= count::latency(frame), "the recheck is ready with the count");
            module.instantiate(
                unit.with("soon", "valid_after[DELAY - 1]")
                    .with("data", errors)
                    .with("syndromes", "recheck"),
            );
        }
    }

    fn conclude(&self, module: &mut Module, tag: &str, errors: &str) {
        let (depth, each) = (self.checks.frame.depth, self.test.verdict());
        let test =
            Instance::of(self.test.module(self.tag)).with("tag", tag).with("verdict", "tested");
        let flipped = bus("flipped", self.record.bits_of("bit_errors"));
        let read = self.record.bits_of("parity_error") > 0 || flipped.bits > 0;
        let test =
            test.with("parity_error", if read { "parity_error" } else { "unused_parity_error" });
        module.instantiate(test.repeated(Loop::new("word", depth)));
        if flipped.bits > 0 {
            self.count_bits(module, errors);
        }
        let unless = |failed: &str, counts: &Signal| {
            format!("{failed} ? {} : {}", counts.zero(), counts.name)
        };
        if depth == 1 {
            let next = self.record.pack(|field| match field.name.as_str() {
                "user" => "tested".into(),
                "bit_errors" => unless("tested[0]", &flipped),
                name => name.into(),
            });
            return module.registers([self.record.signal("verdict").takes(next)]);
        }
        let held = flipped.renamed("held_flipped");
        module.registers([
            each.times(depth).renamed("verdicts").takes("tested"),
            held.clone().takes("flipped"),
            bus("held_parity_error", self.record.bits_of("parity_error")).takes("parity_error"),
        ]);
        let total = bus("total", self.record.bits_of("user") - 1);
        let count = slice(
            &bus(format!("verdicts[index + 1 +: {}]", each.bits - 1), each.bits - 1),
            0,
            total.bits,
        );
        module.logic(Frame { depth, bits: each.bits, total_bits: total.bits, count });
        let verdict = self.record.pack(|field| match field.name.as_str() {
            "user" => format!("{}, failed", unless("failed", &total)),
            "bit_errors" => unless("failed", &held),
            "parity_error" => "held_parity_error".into(),
            name => name.into(),
        });
        module.assign("verdict", verdict);
    }

    fn count_bits(&self, module: &mut Module, errors: &str) {
        let frame = &self.checks.frame;
        module.ports([bit("beat_valid").input(), bus("beat_data", frame.bus.bits()).input()]);
        let counter =
            bit_errors::module(frame, self.record.bits_of("bit_errors") / 2, self.waiting);
        let soon = if self.delay > 1 { "valid_after[DELAY - 1]" } else { "search_valid" };
        module.instantiate(Instance::of(counter).with("soon", soon).with("errors", errors));
    }
}
