//! A stage, and the top module that is put together from a list of them.

use crate::hdl::{Instance, Module, bit};
use crate::stream::facts::{Invariant, Observable, Quantity, StageFacts, condition};

/// One step of a core, with all that others need to know of it.
pub(crate) struct Stage {
    /// What the top's comment calls it.
    title: &'static str,
    pub instance: Instance,
    pub facts: StageFacts,
    /// The names by which later stages ask for its outputs.
    provides: Vec<(&'static str, String)>,
}

fn clocks(count: usize) -> String {
    format!("{count} clock{}", if count == 1 { "" } else { "s" })
}

impl Stage {
    /// `span` says between which two events the latency is counted, for the module's header.
    pub fn new(title: &'static str, mut instance: Instance, latency: usize, span: &str) -> Self {
        if instance.module.timing.clocked {
            instance.module.header += &format!("\n\nLatency: {}, {span}.", clocks(latency));
        }
        let (name, memories) = (instance.name(), instance.module.rams());
        let facts =
            StageFacts { instance: name, latency, interval: 1, memories, ..StageFacts::default() };
        Self { title, instance, facts, provides: Vec::new() }
    }

    pub fn every(mut self, interval: usize) -> Self {
        if self.instance.module.timing.clocked {
            self.instance.module.header +=
                &format!("\nInterval: {}, at least, from one frame to the next.", clocks(interval));
        }
        self.facts.interval = interval;
        self
    }

    pub fn provides(mut self, name: &'static str, signal: impl Into<String>) -> Self {
        self.provides.push((name, signal.into()));
        self
    }

    pub fn shows(mut self, quantity: Quantity, signal: &str, valid: &str) -> Self {
        let (signal, valid) = (signal.into(), condition([valid]));
        self.facts.observables.push(Observable { quantity, signal, valid });
        self
    }

    pub fn keeps(mut self, invariants: impl IntoIterator<Item = Invariant>) -> Self {
        self.facts.invariants.extend(invariants);
        self
    }
}

/// A top module, and the facts of the stages in it so far. Stages meet by the names of their ports.
pub(crate) struct Assembly {
    pub top: Module,
    pub stages: Vec<StageFacts>,
    /// Whether the stages that are added now wait for `moving`.
    gated: bool,
}

impl Assembly {
    pub fn new(top: Module) -> Self {
        Self { top, stages: Vec::new(), gated: false }
    }

    /// The clocks from a frame's first beat in to the end of the last stage.
    pub fn latency(&self) -> usize {
        self.stages.iter().map(|stage| stage.start + stage.latency).max().unwrap_or(0)
    }

    pub fn interval(&self) -> usize {
        self.stages.iter().map(|stage| stage.interval).max().unwrap_or(1)
    }

    /// Adds stages that stand still while `moving` is low, and end in `result_valid`.
    pub fn in_lockstep(&mut self, add: impl FnOnce(&mut Self)) {
        self.top.comment(
            "The stages from here on wait while `moving` is low, and their resets do too. So those come on the clock \
             after `rst`, when `moving` is sure to be high and no beat has got this far.",
        );
        self.top.registers([bit("resetting").takes("rst")]);
        self.gated = true;
        add(self);
        self.gated = false;
        self.top.define(bit("result_offered"), "result_valid && !resetting");
        self.top.alias("result_valid", "result_offered");
    }

    /// Adds a stage after the others.
    pub fn then(&mut self, stage: Stage) {
        self.at(self.latency(), stage);
    }

    /// Adds a stage that works in step with the last one.
    pub fn beside(&mut self, stage: Stage) {
        let last = self.stages.last().expect("a stage came before");
        assert_eq!(last.latency, stage.facts.latency, "{} is out of step", stage.title);
        self.at(last.start, stage);
    }

    /// Accounts for logic in the top module itself.
    pub fn inline(&mut self, facts: StageFacts) {
        self.stages.push(StageFacts { start: self.latency(), interval: 1, ..facts });
    }

    /// Adds a stage that starts so many clocks after a frame's first beat.
    pub fn at(&mut self, start: usize, mut stage: Stage) {
        if self.gated {
            stage.instance.module.gate();
            stage.instance = stage.instance.with("rst", "resetting").with("enable", "moving");
            stage.facts.resetting = Some("resetting".into());
            for observable in &mut stage.facts.observables {
                observable.valid.extend(condition(["enable", "!rst"]));
            }
        }
        self.stages.push(StageFacts { start, ..stage.facts.clone() });
        self.wire_in(stage);
    }

    /// Adds a stage's logic alone, for one that has no registers.
    pub fn wire_in(&mut self, stage: Stage) {
        self.top.comment(stage.title);
        self.top.instantiate(stage.instance);
        stage.provides.iter().for_each(|(name, signal)| self.top.alias(name, signal));
    }
}
