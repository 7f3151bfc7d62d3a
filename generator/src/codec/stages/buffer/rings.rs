//! The frame buffer of a decoder whose stages never stall: it has room for all that is under way.

use cyclotome_rtl_templates::modules::RING;

use super::correction::Correction;
use super::store::{Room, Store};
use crate::codec::frame::FrameShape;
use crate::codec::framing::{Framing, Leaving};
use crate::codec::stages::verdict::Arrivals;
use crate::hdl::{Instance, Module, Signal, bit, bus, choice, concatenation, slice};
use crate::parts::counter::lfsr;
use crate::parts::memory::{Read, queue, staged_ram};
use crate::stream::facts::{Invariant, Mark, Place, condition};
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
    pub store: &'a dyn Store,
    pub arrivals: Arrivals,
    pub framing: &'a dyn Framing,
}

impl Rings<'_> {
    pub fn stage(&self) -> Stage {
        let (frame, stored) = (self.output.frame, self.framing.stored());
        // The rings hold what enters at line rate before the first read.
        let places = lfsr(frame.entering(self.readout_after + READOUT_LATENCY, stored) + 1);
        // Besides whole frames they may hold the end of one, whose verdict is still needed.
        let capacity = places.states() / frame.min_beats.unwrap_or(stored) + 2;
        let frames = lfsr(capacity + 1);

        let mut module = self.begin(places.states());
        let sizes = [
            ("ADDRESS", places.width),
            ("TAPS", places.taps),
            ("FRAME_BITS", frames.width),
            ("FRAME_TAPS", frames.taps),
        ];
        let unread = [
            ("data_store", !self.output.corrects),
            ("data_pointer", !self.output.corrects),
            ("errors_pointer", self.store.by_beat() == 0),
        ];
        let unread =
            Vec::from_iter(unread.into_iter().filter_map(|(port, unread)| unread.then_some(port)));
        [bit("read"), self.framing.key()].into_iter().for_each(|wire| module.wire(wire));
        let beat = self.framing.count_read(&mut module);
        let keys = self.queue_keys(&mut module, capacity);
        module.instantiate(Instance::library(RING, &sizes).unread(&unread));
        let step = Vec::from_iter(
            ["read".into()]
                .into_iter()
                .chain(beat.present.iter().map(|lanes| format!("{lanes}[0]"))),
        );
        self.fetch(&mut module, places.width, capacity);
        self.follow(&mut module, &step, &beat);
        let errors = self.store.add(&mut module, Room { beats: places.states(), frames: capacity });
        self.output.correct(&mut module, errors);

        let rings = Invariant::Rings {
            reserve: "reserve".into(),
            read: "read".into(),
            room: "room".into(),
            reserved: "u_ring.reserve_pointer".into(),
            oldest: "read_pointer".into(),
            width: places.width,
            data: self.output.corrects.then(|| "u_data_ram".into()),
            errors: self.store.is_ring().then(|| "u_errors_ram".into()),
        };
        let written = frame.min_beats.map_or(self.search.beats_of(frame.output), |_| stored);
        let [readout, begun, finished, verdicts] =
            ["readout", "u_ring.frames_begun", "u_ring.frames_read", "u_verdicts.u_ram"]
                .map(String::from);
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
                .following(frame.varies(), Mark::Every),
            Invariant::window("u_verdicts.u_ram.write", self.arrivals.verdict, 1)
                .following(frame.varies(), Mark::Last),
            Invariant::Output { step, counter: beat.counter },
            Invariant::register("fetched"),
            Invariant::register("result"),
        ])
        .keeps(beat.lemmas)
        .keeps(keys)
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
        let (mut module, length) = (Module::clocked("buffer", header), self.arriving_key());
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
        module.ports(found.into_iter().chain(self.store.ports()).map(|it| it.input()));
        module.ports(
            [bit("moving").input()].into_iter().chain(output.results().map(|it| it.output())),
        );
        module
    }

    fn arriving_key(&self) -> Signal {
        let key = self.framing.key();
        key.renamed(format!("beat_{}", key.name))
    }

    /// Keeps the length or the mode of each frame until it has been read.
    fn queue_keys(&self, module: &mut Module, capacity: usize) -> Option<Invariant> {
        let key = Some(self.framing.key()).filter(|key| key.bits > 0)?;
        let keys =
            queue("keys", key.bits, capacity, Read::Settled).with("tail", self.arriving_key().name);
        module.instantiate(keys.wired([
            ("push", "beat_last"),
            ("pop", "read && at_last"),
            ("head", &key.name),
        ]));
        Some(Invariant::Queued { place: Place::Output, ram: "u_keys.u_ram".into(), low: 0 })
    }

    /// Adds the RAMs.
    fn fetch(&self, module: &mut Module, address_bits: usize, capacity: usize) {
        let output = &self.output;
        module.comment(
            "Two steps: the RAMs' own registers, then registers that their slow outputs can reach.",
        );
        [bit("fetched_valid"), bit("fetched_last")].into_iter().for_each(|it| module.reg(it));
        let rings = [
            ("data", output.received("beat_data")),
            ("errors", bus("errors", self.store.by_beat())),
        ];
        for (ring, from) in rings.into_iter().filter(|ring| ring.1.bits > 0) {
            let [label, write, address] =
                ["ram", "store", "pointer"].map(|end| format!("{ring}_{end}"));
            let ram = staged_ram(output.target, from.bits, address_bits)
                .labelled(label)
                .wired([("write", &write), ("write_address", &address), ("write_data", &from.name)])
                .wired([
                    ("read", "moving"),
                    ("read_address", "read_pointer"),
                    ("read_data", &format!("staged_{ring}")),
                ]);
            module.instantiate(ram);
        }
        let verdicts = queue("verdicts", output.verdict.bits(), capacity, Read::Immediate);
        module.instantiate(verdicts.wired([
            ("push", "verdict_store"),
            ("tail", "verdict"),
            ("pop", &POP.join(" && ")),
            ("head", "oldest_verdict"),
        ]));
    }

    /// Adds the registers that a `beat` passes through once it is read with `step`.
    fn follow(&self, module: &mut Module, step: &[String], beat: &Leaving) {
        let (output, verdict) = (&self.output, self.output.staged_verdict());
        // The errors in overall parity symbols are not shown, and may be needed before the last beat.
        let (oldest, patch) =
            (verdict.renamed("oldest_verdict"), output.verdict.bits_of("parity_error"));
        let rest = bus("", verdict.bits - patch);
        let hidden = concatenation(
            (patch > 0).then(|| slice(&oldest, rest.bits, patch)).into_iter().chain([rest.zero()]),
        );
        let shown = choice("fetched_last", &oldest.name, &hidden);
        let registers = [
            bit("fetched_last").takes(&beat.last),
            output.frame.keep("fetched_keep").takes(beat.present.clone().unwrap_or_default()),
            bit("result_last").takes("fetched_last"),
            output.frame.keep("result_keep").takes("fetched_keep"),
            verdict.takes(if output.cut_through { &shown } else { "oldest_verdict" }),
            bit("fetched_valid").takes(step.join(" && ")).reset(),
            bit("result_valid").takes("fetched_valid").reset(),
        ];
        module.registers(registers.map(|register| register.when("moving")));
    }
}

/// When a frame's verdict is no longer needed.
const POP: [&str; 3] = ["moving", "fetched_valid", "fetched_last"];
