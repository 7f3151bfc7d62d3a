//! The switch of a core with modes or a sideband follows its frames, and its queue has room for them.

use std::time::Duration;

use askama::Template;
use cyclotome_generator::Core;
use cyclotome_generator::internal::{Invariant, Side, StageFacts, architecture};
use cyclotome_model::algebra::number::bits;

use super::claim::{Claim, Conclusion};
use super::netlist::Ram;
use super::signals::{self, Signals, unfit};
use super::varying::{Queue, Varying};
use super::yosys::{self, CUT_MEMORIES, PRUNE, section};
use crate::beats::Wiring;
use crate::error::Result;

#[derive(Template)]
#[template(path = "switch.v")]
struct Switch {
    top: String,
    wiring: Wiring,
    instance: String,
    signals: Signals,
    varying: Varying,
    queue: Queue,
    room: String,
    leaving: String,
    beats: usize,
}

impl Switch {
    fn bits(&self) -> usize {
        2 + bits((self.beats + 2) * self.varying.lanes).max(self.queue.width)
    }
}

pub(super) fn prove(
    core: &Core,
    side: Side,
    stages: &[StageFacts],
    limit: Duration,
) -> Result<Claim> {
    let (design, mut signals) = (architecture(core), Signals::default());
    let stage = stages.first().ok_or_else(|| unfit("have no switch"))?;
    let (wiring, mut found) = (Wiring::new(design, side), None);
    let mut varying = Varying::new(design, design, side, &wiring);
    for invariant in &stage.invariants {
        varying.add(&mut signals, stage, 0, invariant)?;
        if let Invariant::Switched { ram, room } = invariant {
            found = Some((
                varying.queue(&mut signals, stage, ram, 0)?,
                signals.term(stage, room),
                stage.path(ram),
            ));
        }
    }
    let (queue, room, ram) = found.ok_or_else(|| unfit("have no queue in their switch"))?;
    let ram =
        Ram { path: format!("u_{}.{ram}", side.name()), address_bits: queue.width, enable: None };
    let (top, leaving, instance) = (
        format!("{}_order", design.top(side)),
        signals.term(stage, "leaving"),
        wiring.connect(design, "clk"),
    );
    let beats = design.modes.iter().map(|mode| mode.beats()).max().unwrap_or(1);
    let switch = Switch {
        top: top.clone(),
        wiring,
        instance,
        signals,
        varying,
        queue,
        room,
        leaving,
        beats,
    };
    let script = format!(
        "{CUT_MEMORIES}; delete -output w:*_out; {PRUNE}; log PROPERTY ordered; sat -tempinduct -maxsteps 2 -prove ordered 1; \
         log PROPERTY full; setattr -unset init; sat -seq 1 -set ordered 1 -set full 1"
    );
    let (log, netlist) = yosys::run(core, &top, &switch.to_string(), &script, limit)?;
    let premises = netlist
        .check_clocks()
        .and_then(|()| netlist.check_memories(&[ram]))
        .and(switch.signals.check_periods());
    let outcome = match premises {
        Err(flaw) => Conclusion::Failed(flaw),
        Ok(()) if !section(&log, "PROPERTY", "ordered").contains("Induction step proven") => {
            Conclusion::Failed("the induction does not hold".into())
        }
        Ok(()) if !section(&log, "PROPERTY", "full").contains("- model found") => {
            Conclusion::Failed("it may be vacuous: no state has a full queue".into())
        }
        Ok(()) => Conclusion::Proved(
            "by induction, for all inputs; a state with a full queue satisfies the lemmas".into(),
        ),
    };
    let statement = format!(
        "the switch ends each frame at its tlast or its mode's count, and queues its mode in order; \
         that queue never holds more than its {}, and is not read when empty",
        switch.queue.states() - 1
    );
    Ok(Claim { core: side.name(), property: "ordered", statement, outcome })
}
