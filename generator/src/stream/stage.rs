//! A stage: a step within a block that takes a fixed time, and has no handshake of its own.

use cyclotome_model::internal::counted;

use crate::hdl::Instance;
use crate::stream::facts::{Invariant, Observable, Quantity, StageFacts, condition};

/// One step of a core, with all that others need to know of it.
pub(crate) struct Stage {
    /// What the top's comment calls it.
    pub(super) title: &'static str,
    pub instance: Instance,
    pub facts: StageFacts,
    /// The names by which later stages ask for its outputs.
    pub(super) provides: Vec<(&'static str, String)>,
}

impl Stage {
    /// `span` says between which two events the latency is counted, for the module's header.
    pub fn new(title: &'static str, mut instance: Instance, latency: usize, span: &str) -> Self {
        if instance.module.timing.clocked {
            instance.module.header +=
                &format!("\n\nLatency: {}, {span}.", counted(latency, "clock"));
        }
        let (name, memories) = (instance.name(), instance.rams());
        let facts =
            StageFacts { instance: name, latency, interval: 1, memories, ..StageFacts::default() };
        Self { title, instance, facts, provides: Vec::new() }
    }

    pub fn every(mut self, interval: usize) -> Self {
        if self.instance.module.timing.clocked {
            self.instance.module.header += &format!(
                "\nInterval: {}, at least, from one frame to the next.",
                counted(interval, "clock")
            );
        }
        self.facts.interval = interval;
        self
    }

    /// Whether it has an input of this name.
    pub fn reads(&self, name: &str) -> bool {
        self.instance.module.all_ports().any(|port| port.input && port.signal.name == name)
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
