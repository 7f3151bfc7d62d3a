//! The frame buffer of a decoder whose stages never stall: it has room for all that is under way.

use cyclotome_rtl_templates::buffer::Pointers;
use cyclotome_rtl_templates::counter::Advance;

use super::correction::Correction;
use super::words::Words;
use crate::codec::frame::FrameShape;
use crate::codec::shared_modes::Sharing;
use crate::codec::stages::verdict::Arrivals;
use crate::hdl::{Instance, Module, bit, bus};
use crate::parts::counter::{counter, lfsr, position};
use crate::parts::memory::{Read, queue, ram};
use crate::stream::facts::{BeatCounter, Count, Invariant, Mark, Place, condition};
use crate::stream::stage::Stage;

/// The clocks from a readout to the first read, and from a read to its result.
const READOUT_LATENCY: usize = 1;
const READ_LATENCY: usize = 2;

pub(crate) struct Rings<'a> {
    pub output: Correction<'a>,
    /// The frame as the search sees it, which may be several beats at a time.
    pub search: &'a FrameShape,
    /// The clocks from a frame's first beat in to its readout.
    pub readout_after: usize,
    pub arrivals: Arrivals,
    /// The modes, if those tell the length of a frame.
    pub sharing: Option<&'a Sharing>,
}

impl Rings<'_> {
    pub fn stage(&self) -> Stage {
        let (frame, beats) = (self.output.frame, self.output.frame.beats());
        let stored = frame.min_beats.map_or(frame.beats_of(frame.output), |_| beats);
        // The rings hold what enters at line rate before the first read.
        let places = lfsr(frame.entering(self.readout_after + READOUT_LATENCY, stored) + 1);
        // Besides whole frames they may hold the end of one, whose verdict is still needed.
        let capacity = places.states() / frame.min_beats.unwrap_or(stored) + 2;
        let frames = lfsr(capacity + 1);

        let mut module = self.begin(places.states());
        module.function(Advance { name: "place", lfsr: places });
        module.function(Advance { name: "frame", lfsr: frames });
        let pointers = ["reserve", "read"].map(|name| bus(format!("{name}_pointer"), places.width));
        let counts = ["frames_begun", "frames_read"].map(|name| bus(name, frames.width));
        pointers.into_iter().chain(counts).chain([bit("room")]).for_each(|it| module.reg(it));
        module.define(bit("read"), "moving && frames_begun != frames_read");
        self.follow_reservations(&mut module, places.width);
        let (counter, varying) = self.count_reads(&mut module, stored, capacity);
        module.logic(Pointers { place_bits: places.width, frame_bits: frames.width });
        let words = Words::new(frame, self.search, places.states(), capacity);
        self.fetch(&mut module, places.width, capacity, words.is_none());
        let errors = words.as_ref().map_or("staged_errors", |words| words.add(&mut module));
        self.output.correct(&mut module, errors);

        let step = if frame.min_beats.is_some() {
            condition(["read", "present[0]"])
        } else {
            condition(["read"])
        };
        let register = |name: &str| Invariant::Register {
            valid: vec![format!("{name}_valid")],
            last: vec![format!("{name}_last")],
        };
        let rings = Invariant::Rings {
            reserve: "reserve".into(),
            read: "read".into(),
            room: "room".into(),
            reserved: "reserve_pointer".into(),
            oldest: "read_pointer".into(),
            width: places.width,
            data: self.output.corrects.then(|| "u_data_ram".into()),
            errors: words.is_none().then(|| "u_errors_ram".into()),
        };
        let written = frame.min_beats.map_or(self.search.beats_of(frame.output), |_| beats);
        let [readout, begun, finished, verdicts] =
            ["readout", "frames_begun", "frames_read", "u_verdicts.u_ram"].map(String::from);
        Stage::new(
            "Correction",
            Instance::of(module),
            READOUT_LATENCY + READ_LATENCY,
            "from `readout` to the first result",
        )
        .keeps([
            rings,
            Invariant::Frames { readout, begun, finished, verdicts, pop: condition(POP), capacity },
            Invariant::window("u_errors_ram.write", self.arrivals.errors, written)
                .following(frame, Mark::Every),
            Invariant::window("u_verdicts.u_ram.write", self.arrivals.verdict, 1)
                .following(frame, Mark::Last),
            Invariant::Output { step, counter },
            register("fetched"),
            register("result"),
        ])
        .keeps(varying)
    }

    fn begin(&self, depth: usize) -> Module {
        let output = &self.output;
        let when = if output.cut_through { "" } else { ", which is when its verdict is known" };
        let what = match output.corrects {
            true => format!(
                "Received beats and their errors wait in two rings of {depth} beats, and are read together"
            ),
            false => format!("The errors of up to {depth} beats wait in a ring, and are read"),
        };
        let header = format!(
            "The frame buffer. {what} once their readout may start{when}:\n\n    {}",
            output.equation()
        );
        let (mut module, length) = (
            Module::clocked("buffer", header),
            self.sharing.map_or(bus("beat_length", output.frame.length_bits()), |it| {
                it.table.mode("beat_mode")
            }),
        );
        module
            .ports([bit("room").output(), bit("reserve").about("a clock before its beat").input()]);
        let beat =
            [output.received("beat_data"), bit("beat_last").only_if(length.bits > 0), length];
        module.ports(beat.map(|it| it.input()));
        let found = [
            bit("errors_store"),
            bus("errors", self.search.bus.elements()),
            bit("readout"),
            bit("verdict_store"),
            output.verdict.signal("verdict"),
        ];
        module.ports(found.map(|it| it.input()));
        module.ports(
            [bit("moving").input()].into_iter().chain(output.results().map(|it| it.output())),
        );
        module
    }

    fn follow_reservations(&self, module: &mut Module, bits: usize) {
        if self.output.corrects {
            module.comment("A beat arrives on the clock after it reserves its place.");
            module.registers([
                bit("data_store").takes("reserve && !rst"),
                bus("data_pointer", bits).takes("reserve_pointer"),
            ]);
        }
    }

    /// Adds `at_last`, which marks the last read of a frame. Returns its counter, or if frames vary what the proofs need.
    fn count_reads(
        &self,
        module: &mut Module,
        stored: usize,
        capacity: usize,
    ) -> (Option<Count>, Vec<Invariant>) {
        let varying = |counter, ram: &str| {
            vec![
                Invariant::Counted { place: Place::Output, counter },
                Invariant::Queued { place: Place::Output, ram: ram.into(), low: 0 },
            ]
        };
        let frame = self.output.frame;
        if let Some(sharing) = self.sharing {
            return (None, varying(self.follow_modes(module, sharing, capacity), "u_modes.u_ram"));
        }
        if frame.min_beats.is_none() {
            return (Some(counter(module, "beat", "read", stored, "at_last", &[])), Vec::new());
        }
        module.wire(bus("length", frame.length_bits()));
        let counter = position(module, frame, "read", frame.symbols - frame.output);
        let lengths = queue(
            "lengths",
            "The lengths of the frames in the buffer.",
            frame.length_bits(),
            capacity,
            Read::Settled,
        );
        let lengths = lengths.with("push", "beat_last").with("tail", "beat_length");
        module.instantiate(lengths.with("pop", "read && at_last").with("head", "length"));
        (None, varying(counter, "u_lengths.u_ram"))
    }

    /// Also adds `present`, the lanes that leave, and `at_kept_last` for the last beat that has some.
    fn follow_modes(&self, module: &mut Module, sharing: &Sharing, capacity: usize) -> BeatCounter {
        let (mode, all) = (sharing.table.mode("mode"), bus("last_lanes", self.output.frame.lanes));
        module.wire(mode.clone());
        module.ignore("mode", &["mode".into()]);
        let flags = [
            ("last", sharing.column(|it| it.frame.beats() - 1)),
            ("kept_last", sharing.column(|it| it.frame.beats_of(it.frame.output) - 1)),
        ];
        let mut counter = sharing.table.count(module, "read", "at_last", &flags);
        let kept = bit("kept").about("the beat has symbols that leave");
        module.registers([kept
            .takes("at_last || (kept && !at_kept_last)")
            .when("read")
            .set_by("rst", "1'b1")]);
        let lanes = sharing.filled(module, &all, "at_kept_last", |it| it.frame.output);
        module.define(
            all.renamed("present"),
            format!("!kept ? {} : {}", all.zero(), lanes.unwrap_or(format!("~{}", all.zero()))),
        );
        let modes = queue(
            "modes",
            "The modes of the frames in the buffer.",
            mode.bits,
            capacity,
            Read::Settled,
        );
        let modes = modes.with("push", "beat_last").with("tail", "beat_mode");
        module.instantiate(modes.with("pop", "read && at_last").with("head", "mode"));
        counter.flags.push(("kept".into(), Mark::Kept));
        counter
    }

    /// Reads the rings and the verdict into the `staged` registers. The errors are among them if
    /// they come `by_beat`.
    fn fetch(&self, module: &mut Module, address_bits: usize, capacity: usize, by_beat: bool) {
        let output = &self.output;
        let pointer = bus("errors_pointer", address_bits).only_if(by_beat);
        module
            .registers([pointer.takes("next_place(errors_pointer)").when("errors_store").reset()]);
        module.comment(
            "Two steps: the RAMs' own registers, then registers that their slow outputs can reach.",
        );
        [bit("fetched_valid"), bit("fetched_last")].into_iter().for_each(|it| module.reg(it));
        let rings = [
            ("data", output.received("beat_data")),
            ("errors", output.errors("errors").only_if(by_beat)),
        ];
        for (ring, from) in rings.into_iter().filter(|ring| ring.1.bits > 0) {
            // Errors are wider than data only in odd characteristic.
            let name = if from.bits == output.frame.bus.bits() { "ram" } else { "errors_ram" };
            let ram = Instance::of(ram(name, from.bits, address_bits, Read::Registered))
                .labelled(format!("{ring}_ram"))
                .with("write", format!("{ring}_store"))
                .with("write_address", format!("{ring}_pointer"))
                .with("write_data", from.name)
                .with("read", "moving")
                .with("read_address", "read_pointer")
                .with("read_data", format!("fetched_{ring}"));
            module.instantiate(ram);
        }
        let verdicts = queue(
            "verdicts",
            "The verdicts of the frames in the buffer.",
            output.verdict.bits(),
            capacity,
            Read::Immediate,
        );
        let verdicts = verdicts.with("push", "verdict_store").with("tail", "verdict");
        module.instantiate(verdicts.with("pop", POP.join(" && ")).with("head", "oldest_verdict"));

        let spent = if output.frame.output < output.frame.symbols { "spent" } else { "position" };
        let (valid, last) = match output.frame.min_beats {
            Some(_) if self.sharing.is_some() => ("read && present[0]", "at_kept_last".into()),
            Some(_) => ("read && present[0]", format!("{spent} + STRIDE >= length")),
            None => ("read", "at_last".into()),
        };
        let verdict = output.staged_verdict();
        let shown = format!("fetched_last ? oldest_verdict : {}", verdict.zero());
        let registers = [
            bit("fetched_last").takes(last),
            output.keep("fetched_keep").takes("present"),
            bit("result_last").takes("fetched_last"),
            output.keep("result_keep").takes("fetched_keep"),
            output.received("staged_data").takes("fetched_data"),
            output.errors("staged_errors").only_if(by_beat).takes("fetched_errors"),
            verdict.takes(if output.cut_through { &shown } else { "oldest_verdict" }),
            bit("fetched_valid").takes(valid).reset(),
            bit("result_valid").takes("fetched_valid").reset(),
        ];
        module.registers(registers.map(|register| register.when("moving")));
    }
}

/// When a frame's verdict is no longer needed.
const POP: [&str; 3] = ["moving", "fetched_valid", "fetched_last"];
