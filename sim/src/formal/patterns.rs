//! For a binary code: each error pattern in turn, with every message at once.

use std::time::Duration;

use cyclotome_generator::internal::{Architecture, Side, architecture};
use cyclotome_generator::{Core, Output};
use cyclotome_model::Analysis;
use cyclotome_model::algebra::number::sphere;
use rayon::prelude::*;

use super::claim::{Claim, Conclusion};
use super::gates::{Affine, Gates, MAX_VARIABLES, constant, variable, xor};
use super::yosys;
use crate::error::Result;

/// The most patterns times clocks, and the most of those times gates.
const MAX_CLOCKS: usize = 1 << 20;
const MAX_STEPS: usize = 1 << 32;

/// The sets of exactly `weight` places from `from` to below `n`.
fn subsets(from: usize, n: usize, weight: usize) -> Vec<Vec<usize>> {
    let with = |first: usize| {
        subsets(first + 1, n, weight - 1).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    if weight == 0 { vec![Vec::new()] } else { (from..n).flat_map(with).collect() }
}

/// What the decoder must correct.
fn correctable(design: &Architecture) -> Vec<Vec<usize>> {
    let n = design.code().n();
    let Some(length) = design.plan().burst() else {
        return (0..=design.model.t()).flat_map(|weight| subsets(0, n, weight)).collect();
    };
    let from = |first: usize| {
        let others =
            (0..length).flat_map(move |weight| subsets(first + 1, n.min(first + length), weight));
        others.map(move |others| [vec![first], others].concat())
    };
    (0..n).flat_map(from).chain([Vec::new()]).collect()
}

/// The claims, or none if the core is not one for this method.
pub(super) fn prove(core: &Core, limit: Duration) -> Result<Vec<Claim>> {
    let (design, code, t) =
        (architecture(core), architecture(core).code(), architecture(core).model.t());
    let (burst, clocks) = (
        design.plan().burst(),
        core.manifest().decoder.latency.min(MAX_CLOCKS) + design.beats() + 1,
    );
    let affordable = |weight: usize| sphere(2, code.n(), weight) * clocks <= MAX_CLOCKS.into();
    let few = burst.map_or_else(
        || affordable(t),
        |length| length < 16 && (code.n() * clocks) << (length - 1) <= MAX_CLOCKS,
    );
    let plain = !design.is_wrapped()
        && !design.is_switched()
        && design.frame.depth == 1
        && !design.options.variable_length;
    if code.q() != 2 || code.k() > MAX_VARIABLES || !plain || !few {
        return Ok(Vec::new());
    }
    let what = burst.map_or(format!("every pattern of up to {t} errors"), |length| {
        format!("every burst of up to {length} symbols")
    });
    let mut claims = vec![(
        "decodes",
        format!("every message with {what} comes back, with the right count"),
        correctable(design),
    )];
    if burst.is_none() && affordable(t + 1) && Analysis::new(&design.model).distance() > 2 * t + 1 {
        claims.push((
            "detects",
            format!("every message with every pattern of {} errors fails", t + 1),
            subsets(0, code.n(), t + 1),
        ));
    }
    let [encoder, decoder] = Side::BOTH.map(|side| yosys::gates(core, side, limit));
    let (encoder, decoder, message) =
        (encoder?, decoder?, Vec::from_iter((0..code.k()).map(variable)));
    let claim = |(property, statement, patterns): (&'static str, String, Vec<Vec<usize>>)| {
        let outcome = match (&encoder, &decoder) {
            (Err(flaw), _) | (_, Err(flaw)) => Conclusion::Failed(flaw.clone()),
            (_, Ok(decoder)) if patterns.len() * clocks * decoder.size() > MAX_STEPS => {
                Conclusion::Skipped(format!(
                    "the core is not small: the limit is {MAX_STEPS} steps of a gate"
                ))
            }
            (Ok(encoder), Ok(decoder)) => {
                let word = pass(core, Side::Encoder, encoder, &message).map(|passed| passed.0);
                let holds = |pattern: &&Vec<usize>| {
                    word.as_ref().is_some_and(|word| {
                        holds(core, decoder, word, pattern, property == "detects")
                    })
                };
                match patterns.par_iter().find_first(|pattern| !holds(pattern)) {
                    Some(pattern) => Conclusion::Failed(format!(
                        "it cannot be shown with errors in the bits {pattern:?}"
                    )),
                    None if word.is_none_or(|word| word[..code.k()] != message) => {
                        Conclusion::Failed("the encoder changes the message".into())
                    }
                    None => Conclusion::Proved(format!(
                        "one frame after reset, from any state: {} patterns, each through the gates with all {} message bits unknown",
                        patterns.len(),
                        code.k()
                    )),
                }
            }
        };
        Claim { core: "both", property, statement, outcome }
    };
    Ok(claims.into_iter().map(claim).collect())
}

/// Whether the decoder does as it must with these errors in a word.
fn holds(core: &Core, decoder: &Gates, word: &[Affine], pattern: &[usize], fails: bool) -> bool {
    let (design, errors) = (
        architecture(core),
        Vec::from_iter((0..word.len()).map(|i| constant(pattern.contains(&i)))),
    );
    let received = Vec::from_iter(word.iter().zip(&errors).map(|(&bit, &error)| xor(bit, error)));
    let Some((output, verdict)) = pass(core, Side::Decoder, decoder, &received) else {
        return false;
    };
    let due = if design.options.output == Output::Errors { &errors[..] } else { word };
    let number = if fails { 1 } else { 2 * pattern.len() };
    let right = (0..design.user_bits()).map(|bit| constant(number >> bit & 1 == 1)).eq(verdict);
    right && (fails || (output.iter().all(Option::is_some) && output == due[..output.len()]))
}

/// What a core gives for one frame at line rate, and its verdict; `None` if its handshake is in doubt.
fn pass(
    core: &Core,
    side: Side,
    gates: &Gates,
    input: &[Affine],
) -> Option<(Vec<Affine>, Vec<Affine>)> {
    let (design, mut run, (high, low)) =
        (architecture(core), gates.power_up(), (constant(true), constant(false)));
    let (outputs, mirrored) = (design.symbols(side).1, design.options.msb_first);
    let lane =
        |bit: usize, lanes: usize| if mirrored { (lanes - 1).wrapping_sub(bit) } else { bit };
    if design.options.combinational {
        run.set("data_in", |bit| *input.get(lane(bit, input.len()))?);
        run.settle();
        let data = run.get("data_out");
        let output =
            (0..outputs).map(|i| data.get(lane(i, outputs)).copied()).collect::<Option<_>>()?;
        return Some((output, [run.get("failed"), run.get("corrected")].concat()));
    }
    let (lanes, mut output) = (design.frame.lanes, Vec::new());
    run.set("rst", |_| high);
    run.settle();
    for clock in 0..=core.manifest().unit(side).latency.min(MAX_CLOCKS) + design.beats() {
        run.tick();
        let beat = input.chunks(lanes).nth(clock).unwrap_or_default();
        ["rst", "s_axis_tlast", "s_axis_tuser"].into_iter().for_each(|port| run.set(port, |_| low));
        run.set("m_axis_tready", |_| high);
        run.set("s_axis_tvalid", |_| constant(!beat.is_empty()));
        run.set("s_axis_tdata", |bit| *beat.get(lane(bit, lanes))?);
        run.settle();
        let (valid, data) = (run.get("m_axis_tvalid"), run.get("m_axis_tdata"));
        if (!beat.is_empty() && run.get("s_axis_tready") != [high])
            || (valid != [high] && valid != [low])
        {
            return None;
        }
        for i in (0..lanes.min(outputs - output.len())).filter(|_| valid == [high]) {
            output.push(*data.get(lane(i, lanes))?);
        }
        if output.len() == outputs {
            return Some((output, run.get("m_axis_tuser")));
        }
    }
    None
}
