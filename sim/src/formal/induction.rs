//! Proves the [`Properties`] of a core by induction, and finds their cover traces.

use std::time::Duration;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Architecture, Side, StageFacts, architecture};

use super::claim::{self, Claim, Conclusion, HOLDS};
use super::properties::Properties;
use super::varying::MAX_FRAMES;
use super::yosys::{self, CUT_MEMORIES, PRUNE, section};
use crate::error::{Error, Result};

/// The longest cover trace. The solver holds a copy of the control logic for each clock.
const MAX_COVER_CLOCKS: usize = 2_500;
/// The same where frames vary, as the solver must then search for their lengths.
const MAX_SEARCHED_CLOCKS: usize = 400;

/// How long to follow frames that vary before proving less. Long ones may not end in useful time.
const PATIENCE: Duration = Duration::from_secs(600);

/// The width of `bounded` in the template.
const BOUNDED_PARTS: usize = 8;

impl Properties {
    /// The clocks that it takes to fill the core, and to bring a frame's last beat out, if a trace
    /// can be so long.
    fn cover_clocks(&self, variable_length: bool) -> Option<[usize; 2]> {
        let filling = self
            .ring
            .as_ref()
            .map_or(0, |ring| ring.depth() * self.beats / self.out_beats + self.beats);
        let filling = filling + self.lockstep.as_ref().map_or(0, |_| self.beats);
        let most = if variable_length { MAX_SEARCHED_CLOCKS } else { MAX_COVER_CLOCKS };
        Some([filling + self.latency + 16, self.latency + self.out_beats + 4])
            .filter(|clocks| clocks[0].max(clocks[1]) <= most)
    }

    /// Two traces from reset: one with a sink that is never ready, and one where it always is.
    /// Where those are too long, each event is sought in any state that satisfies the lemmas.
    fn cover_script(&self, variable_length: bool) -> String {
        let side = self.wiring.side;
        let Some(clocks) = self.cover_clocks(variable_length) else {
            let seek = |index: usize| {
                format!(
                    "log COVER {index}; sat -seq 1 -set covers[{index}] 1 -set bounded 8'hff -set assumed 1 -set on_time 1 -set holds 1"
                )
            };
            return format!(
                "setattr -unset init; {}",
                (0..3).map(seek).collect::<Vec<_>>().join("; ")
            );
        };
        // Frame lengths come from a memory, whose contents are free, so the solver needs a goal.
        let goals = [
            format!(" -set-at {0} covers[0] 1 -set-at {0} covers[2] 1", clocks[0]),
            " -prove covers[1] 0".into(),
        ];
        let trace = |ready: usize| {
            let goal = if variable_length { goals[ready].as_str() } else { "" };
            format!(
                "log COVER {ready}; sat -seq {} -set rst 0 -set-at 1 rst 1 -set {side}_in_valid 1 -set {side}_in 0 -set {side}_out_ready {ready}{goal} -show covers",
                clocks[ready]
            )
        };
        format!("delete -output o:* w:covers %d; {PRUNE}; {}; {}", trace(0), trace(1))
    }

    /// When the event of the claim with this index was seen.
    fn covered(&self, log: &str, index: usize, variable_length: bool) -> Option<String> {
        if self.cover_clocks(variable_length).is_none() {
            let found = section(log, "COVER", &index.to_string()).contains("- model found");
            return found.then(|| {
                "from a state that satisfies the lemmas, as one from reset would be too long".into()
            });
        }
        let rows = section(log, "COVER", ["0", "1"][index % 2])
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>());
        rows.into_iter().find_map(|row| match row[..] {
            [clock, "\\covers", value, ..] if value.parse::<usize>().ok()? >> index & 1 == 1 => {
                Some(format!("at clock {clock} from reset"))
            }
            _ => None,
        })
    }

    fn buffers(&self) -> String {
        let skid = "the output registers lose no beat";
        if let Some(lockstep) = &self.lockstep {
            let ring = lockstep.depth().map_or(String::new(), |depth| {
                format!("the ring of received beats never holds more than its {depth} and is not read when empty; ")
            });
            return format!("{ring}no stage gets a frame before it is free, and {skid}");
        }
        match (&self.ring, &self.readouts) {
            (None, _) => skid.into(),
            (Some(ring), None) => format!(
                "the ring of received beats never holds more than its {}, assuming that it is not read when empty, and {skid}; \
                 the ring of errors and the queues are not covered with these options",
                ring.depth()
            ),
            (Some(ring), Some(_)) if self.varying.is_some() => format!(
                "the ring of received beats never holds more than its {} and is not read when empty; no queue of frames overflows; \
                 a frame's errors and verdict are stored once, after its beats; no stage gets a frame before it is free, and {skid}",
                ring.depth()
            ),
            (Some(ring), Some(readouts)) => format!(
                "the ring of received beats never holds more than its {}, nor more frames than the {} that the \
                 verdict queue takes; a frame's errors and verdict are stored once, after its beats, {}; \
                 no stage gets a frame before it is free, and {skid}",
                ring.depth(),
                readouts.capacity,
                match ring.errors {
                    Some(_) => "so they fit too",
                    None => "though the size of the store for errors is not covered",
                }
            ),
        }
    }
}

pub(super) fn prove(
    core: &Core,
    design: &Architecture,
    side: Side,
    stages: &[StageFacts],
    limit: Duration,
) -> Result<Vec<Claim>> {
    let variable = design.frame.min_beats.is_some();
    let properties = |follow| Properties::new(architecture(core), design, side, stages, follow);
    let fullest = properties(true)?;
    if fullest.varying.is_none() {
        let why =
            format!("more than {MAX_FRAMES} frames can be under way, or they are not described");
        return attempt(core, &fullest, variable.then_some(&why), limit);
    }
    let patience = limit.min(PATIENCE).max(limit / 6);
    match attempt(core, &fullest, None, patience) {
        Err(Error::Tool(cyclotome_tools::Error::TimedOut(_))) => {
            let why = format!(
                "following the frames took more than {} s, and is given a sixth of a longer --timeout",
                patience.as_secs()
            );
            attempt(core, &properties(false)?, Some(&why), limit)
        }
        ended => ended,
    }
}

/// `unfollowed` is the reason, if frames vary and the properties do not follow them.
fn attempt(
    core: &Core,
    properties: &Properties,
    unfollowed: Option<&str>,
    limit: Duration,
) -> Result<Vec<Claim>> {
    let (top, side) = (format!("{}_properties", properties.top), properties.wiring.side);
    let variable = properties.varying.is_some() || unfollowed.is_some();
    let (follows, framing) = (
        properties.varying.is_some(),
        "tlast is set on exactly the beat that each frame's length or mode calls for",
    );
    let claims = [
        ("holds", HOLDS.to_owned(), "a stall"),
        (
            "framed",
            if variable { framing.into() } else { claim::framed(properties.out_beats) },
            "a tlast",
        ),
        ("bounded", properties.buffers(), "a full buffer"),
    ];

    let mut script = format!("{CUT_MEMORIES}; design -save all");
    let only = |outputs: &str| {
        let data = format!("cutpoint w:u_{side}.{}; ", properties.skid_data);
        let free = if outputs == "holds" { &data } else { "" };
        format!("; design -load all; {free}delete -output o:* w:{outputs} %d; {PRUNE}")
    };
    for name in ["holds", "framed", "on_time"] {
        script += &format!(
            "{}; log PROPERTY {name}; sat -tempinduct -maxsteps 2 -prove {name} 1",
            only(name)
        );
    }
    // Nothing is claimed before the first reset, so these steps from any state include the base case.
    let lemmas = format!(
        "-set assumed 1 -set on_time 1{}",
        if properties.readouts.is_some() { " -set framed 1" } else { "" }
    );
    script += &format!(
        "{}; setattr -unset init; log PROPERTY bounded",
        only("bounded %d w:framed %d w:assumed %d w:on_time")
    );
    for part in 0..BOUNDED_PARTS {
        script += &format!(
            "; sat -seq 2 {lemmas} -set-at 1 bounded 8'hff -prove-skip 1 -prove bounded[{part}] 1"
        );
    }
    script += &format!("; design -load all; {}", properties.cover_script(variable));
    let (log, netlist) = yosys::run(core, &top, &properties.to_string(), &script, limit)?;

    let claim = |(index, (name, statement, cover)): (usize, (&'static str, String, &str))| {
        let inductive = |name| section(&log, "PROPERTY", name).contains("Induction step proven");
        // Where frames vary, their ends are among the parts of that proof.
        let whole = name == "bounded" || (follows && name == "framed");
        let proved = match name {
            _ if whole => {
                let parts =
                    section(&log, "PROPERTY", "bounded").matches("no model found: SUCCESS").count();
                parts == BOUNDED_PARTS
                    && inductive("on_time")
                    && (properties.readouts.is_none() || inductive("framed"))
            }
            _ => inductive(name),
        };
        let premises = netlist.check_clocks().and_then(|()| match name {
            _ if whole => {
                netlist.check_memories(&properties.rams).and(properties.signals.check_periods())
            }
            _ => Ok(()),
        });
        let outcome = match properties.covered(&log, index, variable) {
            _ if unfollowed.is_some() && name == "framed" => Conclusion::Skipped(format!(
                "{}; cosimulation checks their tlast",
                unfollowed.unwrap_or_default()
            )),
            _ if premises.is_err() => Conclusion::Failed(premises.err().unwrap_or_default()),
            _ if !proved => Conclusion::Failed(
                "the induction does not hold, for it or for a lemma that it needs".into(),
            ),
            None => Conclusion::Failed(format!("it may be vacuous: no trace shows {cover}")),
            Some(when) => Conclusion::Proved(format!(
                "by induction, for all inputs; a cover trace shows {cover} {when}"
            )),
        };
        Claim { core: side, property: name, statement, outcome }
    };
    Ok(claims.into_iter().enumerate().map(claim).collect())
}
