//! What can be proved of a core by its ports alone, when nothing is known of its insides.

use std::time::Duration;

use askama::Template;
use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture};

use super::claim::{self, Claim, Conclusion, HOLDS};
use super::yosys::{self, CUT_MEMORIES, KEEP_MEMORIES, PRUNE, section};
use crate::beats::Wiring;
use crate::error::Result;

/// The most clocks of a bounded proof, in which the solver tries every idle and every stall.
const MAX_CLOCKS: usize = 64;

const NO_MODEL: &str = "no model found: SUCCESS";

#[derive(Template)]
#[template(path = "ports.v")]
struct Ports {
    top: String,
    wiring: Wiring,
    instance: String,
    out_beats: usize,
}

pub(super) fn prove(core: &Core, side: Side, unknown: &str, limit: Duration) -> Result<Vec<Claim>> {
    let (design, unit) = (architecture(core), core.manifest().unit(side));
    let (wiring, top) = (Wiring::new(design, side), format!("{}_ports", unit.top));
    let out_beats = design.port_beats(design.parts(side).1);
    let clocks = unit.latency.min(MAX_CLOCKS) + out_beats + 4;
    let bounded = clocks <= MAX_CLOCKS && !design.options.variable_length && design.modes.len() < 2;

    let instance = wiring.connect(design, "clk");
    let wrapper = Ports { top: top.clone(), wiring, instance, out_beats }.to_string();
    let only = |outputs: &str| format!("delete -output o:* {outputs}; {PRUNE}");
    let from_reset = format!("sat -seq {clocks} -set rst 0 -set-at 1 rst 1");
    let framing = format!(
        "{}; log PROPERTY framed; {from_reset} -prove framed 1; \
         log PROPERTY ended; {from_reset} -set-at {clocks} ended 1",
        only("w:framed %d w:ended %d")
    );
    let script = format!(
        "{CUT_MEMORIES}; design -save all; {}; log PROPERTY holds; \
         sat -tempinduct -maxsteps 2 -prove holds 1; log PROPERTY stall; \
         setattr -unset init; sat -seq 2 -set holds 1 -set-at 2 stalled 1; design -load all; {}",
        only("w:holds %d w:stalled %d"),
        if bounded { &framing } else { "" }
    );
    let (mut log, netlist) = yosys::run(core, &top, &wrapper, &script, limit)?;
    // Where `tlast` waits in a queue, a memory that may hold anything would break the claim.
    if bounded && !section(&log, "PROPERTY", "framed").contains(NO_MODEL) {
        log.insert_str(
            0,
            &yosys::run(core, &top, &wrapper, &format!("{KEEP_MEMORIES}; {framing}"), limit)?.0,
        );
    }

    let outcome =
        |name: &str, success: &str, cover: &str, method: String| match netlist.check_clocks() {
            Err(flaw) => Conclusion::Failed(flaw),
            Ok(()) if !section(&log, "PROPERTY", name).contains(success) => {
                Conclusion::Failed("the solver found a way to break it".into())
            }
            Ok(()) if !section(&log, "PROPERTY", cover).contains("- model found") => {
                Conclusion::Failed("it may be vacuous: no trace puts it to the test".into())
            }
            Ok(()) => Conclusion::Proved(method),
        };
    let holds =
        outcome("holds", "Induction step proven", "stall", "by induction, for all inputs".into());
    let framed = match bounded {
        true => {
            let method = format!("bounded: all inputs for {clocks} clocks from reset; {unknown}");
            outcome("framed", NO_MODEL, "ended", method)
        }
        false => Conclusion::Skipped(unknown.into()),
    };
    let overflow = netlist.check_memories(&[]).map_or_else(Conclusion::Failed, |()| {
        Conclusion::Skipped(format!("{unknown}; each memory does have a place for every address"))
    });
    let claims = [
        ("holds", HOLDS.into(), holds),
        (
            "framed",
            if design.modes.len() > 1 {
                "tlast is set where each frame's mode says".into()
            } else {
                claim::framed(out_beats)
            },
            framed,
        ),
        ("bounded", "no buffer overflows".into(), overflow),
    ];
    let claim =
        |(property, statement, outcome)| Claim { core: side.name(), property, statement, outcome };
    Ok(claims.map(claim).into())
}
