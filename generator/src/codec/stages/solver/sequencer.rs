//! Leads a solver through its passes over the rows of its cells.

use cyclotome_rtl_templates::modules::SEQUENCER;

use crate::hdl::{Instance, Module, bit, bus};
use crate::parts::counter::counter;
use crate::stream::facts::Invariant;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sequencer {
    pub passes: usize,
    pub rows: usize,
    /// The clocks of a row.
    pub phases: usize,
}

impl Sequencer {
    /// The clocks from `start` to `finishing`.
    pub fn clocks(self) -> usize {
        self.passes * self.rows * self.phases
    }

    /// Adds a `sequencer.v`, whose signals get a `suffix`, and returns its lemmas. It has its `start`
    /// so many clocks after the module does.
    pub fn add(
        self,
        module: &mut Module,
        suffix: &str,
        start: &str,
        after: usize,
    ) -> Vec<Invariant> {
        let Self { passes, rows, phases } = self;
        let named = |name: &str| [name, suffix].concat();
        let flags = ["step", "pass_ends", "finishing", "loading", "done"];
        module.wire(bus(named("row"), rows));
        flags.iter().for_each(|flag| module.wire(bit(named(flag))));
        let count =
            counter(module, &named("pass"), &named("pass_ends"), passes, &named("last_pass"));
        let sequencer = Instance::library(SEQUENCER, &[("ROWS", rows), ("PHASES", phases)])
            .labelled(named("sequencer"))
            .with("start", start);
        let (phase, ports) =
            (sequencer.name() + ".g_phased.phase", flags.iter().chain(&["row", "last_pass"]));
        module.instantiate(ports.fold(sequencer, |it, port| it.with(port, named(port))));
        module.ignore(&named("flags"), &flags.map(named));

        let from = 1 + after as i64;
        let rotation = |signal, bits, rounds, stride| Invariant::Rotation {
            signal,
            bits,
            from,
            rounds,
            stride,
        };
        let lemmas = [
            rotation(named("row"), rows, passes, phases),
            Invariant::Round { counter: count, from, stride: rows * phases },
            Invariant::window(&named("done"), from + self.clocks() as i64, 1),
        ];
        lemmas
            .into_iter()
            .chain((phases > 1).then(|| rotation(phase, phases, passes * rows, 1)))
            .collect()
    }
}
