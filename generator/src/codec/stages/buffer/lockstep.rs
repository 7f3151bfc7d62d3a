//! The frame buffer of a decoder whose stages stall together. Everything reaches it at a fixed time
//! after the frame's end, so the errors need only a short delay and the verdict none.

use cyclotome_rtl_templates::modules::LOCKSTEP_READER;

use super::correction::Correction;
use crate::hdl::{Instance, Module, bit};
use crate::parts::counter::{lfsr, pointer};
use crate::parts::delay;
use crate::parts::memory::staged_ram;
use crate::stream::facts::{Invariant, condition};
use crate::stream::stage::Stage;

/// The clocks from a readout to the first read, and then through the RAM and the register after it.
const LATENCY: usize = 3;

pub(crate) struct Lockstep<'a> {
    pub output: Correction<'a>,
    /// The clocks from a frame's first beat in to its readout.
    pub readout_after: usize,
    /// The clocks from a frame's first errors to its readout, which may be the earlier.
    pub errors_ahead: i64,
}

impl Lockstep<'_> {
    pub fn stage(&self) -> Stage {
        let (output, frame) = (&self.output, self.output.frame);
        let stored = frame.beats_of(frame.output);
        let header = format!(
            "The frame buffer. A frame's beats leave from its readout on, without a gap, so that the last meets the verdict:\n\n    {}",
            output.equation()
        );
        let mut module = Module::clocked("buffer", header);
        module.ports(
            [bit("beat_stored").only_if(output.corrects), output.received("beat_data")]
                .map(|it| it.input()),
        );
        let ending = bit("ending").about("two clocks before the verdict");
        let found =
            [output.errors("errors"), bit("readout"), ending, output.verdict.signal("verdict")];
        module.ports(found.map(|it| it.input()));
        module.ports(output.results().map(|it| it.output()));
        module.instantiate(Instance::library(LOCKSTEP_READER, &[]).labelled("reader"));
        module.ignore("reading", &["reading".into()]);
        if output.corrects {
            self.keep_received(&mut module, stored);
        }
        let waiting =
            usize::try_from(self.errors_ahead + LATENCY as i64).expect("the errors are in time");
        let errors = delay::add(&mut module, &output.errors("errors"), waiting, "");
        let verdict = output.staged_verdict();
        module.define(verdict.clone(), format!("result_last ? verdict : {}", verdict.zero()));
        output.correct(&mut module, &errors);

        let data = output.corrects.then(|| "u_data_ram".into());
        Stage::new(
            "Correction",
            Instance::of(module),
            LATENCY,
            "from `readout` to the first result",
        )
        .keeps([
            Invariant::Lockstep {
                enable: "enable".into(),
                reading: "reading".into(),
                from: 1,
                data,
            },
            Invariant::Output { step: condition(["enable", "reading"]), counter: None },
            Invariant::Register {
                valid: condition(["u_reader.fetched_valid"]),
                last: condition(["u_reader.fetched_last"]),
            },
            Invariant::register("result"),
        ])
    }

    fn keep_received(&self, module: &mut Module, stored: usize) {
        let (frame, staged) = (self.output.frame, self.output.data("staged_data"));
        let places = lfsr(frame.entering(self.readout_after + 1, stored) + 1);
        module.comment(format!(
            "The ring of {} beats holds all that can enter before the first is read.",
            places.states()
        ));
        pointer(module, "write_pointer", "beat_stored", places);
        pointer(module, "read_pointer", "reading", places);
        let ram = staged_ram(self.output.target, staged.bits, places.width)
            .labelled("data_ram")
            .wired([
                ("write", "beat_stored"),
                ("write_address", "write_pointer"),
                ("write_data", "beat_data"),
            ])
            .wired([
                ("read", "1'b1"),
                ("read_address", "read_pointer"),
                ("read_data", &staged.name),
            ]);
        module.instantiate(ram);
    }
}
