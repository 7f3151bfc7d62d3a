//! A core that takes a whole word at once: through a few registers, or without any.

use super::shell;
use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;
use crate::hdl::{Module, Record, Signal, bit};
use crate::stream::assembly::Assembly;
use crate::stream::facts::{Invariant, Observable, Quantity, StageFacts, condition};
use crate::stream::skid;
use crate::stream::stage::Stage;

pub(super) struct WordPipeline {
    core: Assembly,
    payload: Record,
    facts: StageFacts,
    /// The flag for a word in the last registers.
    valid: String,
}

impl WordPipeline {
    pub fn begin(design: &Architecture, side: Side) -> Self {
        let (core, payload) = shell::begin(design, side);
        Self { core, payload, facts: StageFacts::default(), valid: "s_axis_tvalid".into() }
    }

    pub fn top(&mut self) -> &mut Module {
        &mut self.core.top
    }

    fn is_clocked(&self) -> bool {
        self.core.top.timing.clocked
    }

    /// Adds a stage that has no registers of its own.
    pub fn add(&mut self, stage: Stage) {
        self.core.wire_in(stage);
    }

    /// With a clock, puts these signals through registers. Their names then mean the registers.
    pub fn cut(&mut self, prefix: &str, signals: &[Signal]) {
        if !self.is_clocked() {
            return;
        }
        let (top, valid) = (&mut self.core.top, format!("{prefix}_valid"));
        let mut registers = vec![bit(&valid).takes(&self.valid).reset()];
        for signal in signals.iter().filter(|signal| signal.bits > 0) {
            let name = format!("{prefix}_{}", signal.name.trim_start_matches("word_"));
            registers.push(signal.renamed(&name).takes(top.resolve(&signal.name)));
            top.alias(&signal.name, &name);
        }
        top.registers(registers.into_iter().map(|register| register.when("in_ready")));
        self.facts
            .invariants
            .push(Invariant::Register { valid: vec![valid.clone()], last: Vec::new() });
        self.facts.latency += 1;
        self.valid = valid;
    }

    /// Says that a signal, as it is here, holds a quantity.
    pub fn shows(&mut self, quantity: Quantity, signal: &str) {
        let valid =
            if self.is_clocked() { condition(["in_ready", &self.valid]) } else { Vec::new() };
        self.facts.observables.push(Observable {
            quantity,
            signal: self.core.top.resolve(signal),
            valid,
        });
    }

    /// Gives an output port its value.
    pub fn result(&mut self, port: &str, value: &str) {
        let top = &mut self.core.top;
        match top.timing.clocked {
            true => top.alias(&skid::result_name(port), value),
            false => top.assign(top.resolve(port), value),
        }
    }

    pub fn finish(mut self) -> Assembly {
        let clocked = self.is_clocked();
        let step = condition(["s_axis_tvalid", "s_axis_tready"]);
        self.facts.invariants.extend(clocked.then_some(Invariant::Output { step, counter: None }));
        self.core.inline(self.facts);
        if clocked {
            self.core.top.alias("result_valid", &self.valid);
            self.core.top.alias("moving", "in_ready");
            self.core.then(skid::stage(&self.core.top, &self.payload));
        }
        self.core
    }
}
