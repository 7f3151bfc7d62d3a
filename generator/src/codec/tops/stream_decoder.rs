//! The streaming decoder.

use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::syndrome::Tags;
use cyclotome_rtl_templates::{Loop, Timing};

use super::{locating, shell};
use crate::codec::architecture::Architecture;
use crate::codec::checks::Checks;
use crate::codec::framing;
use crate::codec::ports::Side;
use crate::codec::stages::buffer::{Beats, Correction, List, Lockstep, Rings, Store, Words};
use crate::codec::stages::chien::Marks;
use crate::codec::stages::evaluator::Schedule;
use crate::codec::stages::mode_syndromes::Modal;
use crate::codec::stages::shared_forney::SharedForney;
use crate::codec::stages::solver::{KeySolver, Problem};
use crate::codec::stages::syndrome::Handover;
use crate::codec::stages::trap::{self, Trap};
use crate::codec::stages::verdict::{Arrivals, Sink, Verdict};
use crate::codec::stages::{
    align, backlog, chien, count, erasures, framer, scheduler, solver, syndrome,
};
use crate::hdl::{Instance, Module, Record, bit, bus, slice};
use crate::options::Output;
use crate::stream::assembly::Assembly;
use crate::stream::skid;
use crate::stream::stage::Stage;
use crate::target::DEVICE;

/// In lockstep, the count of the hits and the verdict take so many clocks more than the correction.
const MOST_VALUE_DELAY: usize = 2;

pub(super) fn decoder(design: &Architecture) -> Assembly {
    let (checks, (mut core, payload)) = (design.checks(), shell::begin(design, Side::Decoder));
    if design.lockstep {
        core.top.header =
            "Every stage is done with a frame before the next can arrive. Under back-pressure all \
            stand still together, so errors and verdicts need no queues."
                .into();
        core.top.wire(bit("moving").about("the output stage has room"));
        core.then(framer(design, &checks));
        core.in_lockstep(|core| decode(core, design, checks));
    } else {
        core.top.header = "No stage between the framer and the frame buffer ever stalls: each is done with a frame before \
            the next can arrive. Back-pressure only stops the framer, when the buffer is full."
            .into();
        core.then(framer(design, &checks));
        decode(&mut core, design, checks);
    }
    core.then(skid::stage(&core.top, &payload));
    core
}

fn framer(design: &Architecture, checks: &Checks) -> Stage {
    let wanted = |name: &str| match name {
        "s_axis_aborted" => design.aborts,
        "step" => checks.sums_columns(),
        "reserve" => !design.lockstep,
        "beat_stored" => design.lockstep && design.options.output != Output::Errors,
        "beat_erased" => design.options.decoding.erasures,
        "beat_ends" => checks.masks_move() || design.punctured() > 0,
        _ => true,
    };
    framer::of_decoder(&*design.framing(), &wanted, design.lockstep)
}

/// All between the framer and the output stage.
fn decode(core: &mut Assembly, design: &Architecture, checks: Checks) {
    let options = &design.options;
    let tag = receive(core, design, &checks);
    let tag = solve(core, design, &checks, tag);
    let (verdict, arrivals) =
        search(core, design, &Checks { frame: design.search, ..checks }, &tag);
    let output = Correction {
        frame: &design.frame,
        verdict: &verdict,
        cut_through: options.cut_through,
        error_mask: options.error_mask,
        target: options.target,
        corrects: options.output != Output::Errors,
    };
    let readout_after = core.latency();
    core.then(match design.lockstep {
        true => Lockstep { output, readout_after, errors_ahead: -arrivals.errors }.stage(),
        false => Rings {
            output,
            search: &design.found(),
            store: &*store(design),
            readout_after: readout_after + design.held_up,
            arrivals,
            framing: &*design.framing(),
        }
        .stage(),
    });
}

fn store(design: &Architecture) -> Box<dyn Store + '_> {
    let frame = &design.frame;
    match (
        design.key_equation().filter(|_| design.shares_forney),
        design.search.lanes / frame.lanes,
    ) {
        (Some(key), _) => Box::new(List { frame, t: key.capacity }),
        (None, 1) => Box::new(Beats(frame)),
        (None, beats) => Box::new(Words { frame, beats }),
    }
}

/// From the beats to the syndromes of each codeword. Returns their tag.
fn receive(core: &mut Assembly, design: &Architecture, checks: &Checks) -> Record {
    let (frame, erased) = (&design.frame, design.options.decoding.erasures);
    let handover = match design.solver() {
        _ if erased || frame.varies() => Handover::InStep,
        Some((_, solver)) if solver.loads_at_once() => Handover::Passing,
        _ => Handover::Held,
    };
    core.then(syndrome::stage(checks, handover));
    if let Some((key, solver)) = design.solver().filter(|_| erased) {
        core.beside(erasures::stage(
            frame,
            key,
            design.most_erasures(),
            solver.erasure_direction(),
        ));
    }
    if let Some(punctured) = locating::punctured(design) {
        let locators = match frame.min_beats {
            Some(_) => {
                core.beside(punctured.stage());
                "punctured"
            }
            None => punctured.add_constants(&mut core.top),
        };
        punctured.lead_erasures(
            &mut core.top,
            locators,
            design.most_erasures(),
            design.listed_erasures(),
        );
    }
    let tag = add_tags(&mut core.top, design, checks);
    if frame.min_beats.is_none() {
        return tag;
    }
    if let Some((sharing, (key, solver))) = design.sharing.as_deref().zip(design.solver()) {
        let direction = solver.erasure_direction();
        let (stage, tag) = Modal { checks, sharing, key, direction, erasures: erased }.stage(&tag);
        core.then(stage);
        return tag;
    }
    let locator_bits = checks.field().degree() * frame.bus.digits.bits;
    let (stage, tag) = align::stage(checks, &tag, design.listed_erasures() * locator_bits);
    core.then(stage);
    tag
}

fn add_tags(top: &mut Module, design: &Architecture, checks: &Checks) -> Record {
    let (depth, syndromes) = (design.frame.depth, bus("syndromes", checks.bits(&checks.all)));
    let too_many =
        format!("invalid || too_many_erasures[{}]", if depth > 1 { "word" } else { "0" });
    let invalid = if design.options.decoding.erasures { &too_many } else { "invalid" };
    let part = |from, bits| match depth {
        1 => slice(&syndromes, from, bits),
        _ => format!("syndromes[word*{} + {from} +: {bits}]", syndromes.bits),
    };
    let (tag, fields) = locating::tag(design, checks, Some(invalid), part);
    let (tags, alone) =
        (tag.signal("syndromes_tag").times(depth), depth == 1 && fields == "invalid");
    if !alone {
        top.comment("The tag of a codeword is what only the verdict needs.");
    }
    if depth == 1 {
        top.define(tags, fields);
    } else {
        top.wire(tags);
        top.genvar(Loop::new("word", depth));
        top.logic(Tags { depth, bits: tag.bits(), fields });
    }
    top.alias("word_tag", "syndromes_tag");
    tag
}

/// From the syndromes to what the search starts from.
fn solve(core: &mut Assembly, design: &Architecture, checks: &Checks, tag: Record) -> Record {
    let Some((key, method)) = design.solver() else {
        locating::start_from_syndromes(&mut core.top, checks);
        return tag;
    };
    let problem = Problem {
        key,
        checks,
        timing: Timing::CLOCKED,
        target: design.options.target,
        erasures: design.listed_erasures(),
        tag: &tag,
    };
    let ((stage, tag), depth) = (solver::stage(method, &problem), design.frame.depth);
    core.then(match depth {
        1 => stage,
        _ if design.side_by_side => scheduler::side_by_side(stage, depth),
        _ => scheduler::stage(stage, depth, design.frame.beats() / depth),
    });
    tag
}

/// From there to the errors of each beat and the verdict, whose layout is returned.
fn search(
    core: &mut Assembly,
    design: &Architecture,
    checks: &Checks,
    tag: &Record,
) -> (Record, Arrivals) {
    let (frame, options) = (&design.search, &design.options);
    let test = locating::failure_test(design, checks);
    // A verdict that needs the values gains nothing from hits that come before them.
    let early = design.lockstep
        && tag.bits_of("expected") == 0
        && !test.erasures
        && !options.bit_errors
        && test.message_bits.is_none();
    let most_value_delay = if early { MOST_VALUE_DELAY } else { 0 };
    let schedule = Schedule {
        timing: Timing::CLOCKED,
        most_value_delay,
        target: options.target,
        far_tables: !design.lockstep && frame.lanes >= DEVICE.memory.far_lanes,
    };
    let (probes, evaluator) = locating::search(design, checks, frame.lanes, schedule).unzip();
    if frame.varies() {
        if probes.is_none() {
            let unread = core.top.resolve("word_data");
            core.top.ignore("syndromes", &[unread]);
        }
        core.then(backlog::stage(
            frame,
            probes.as_ref().map_or(0, |probes| probes.state_bits()),
            tag,
        ));
    }
    let shared = design.solver().filter(|_| design.shares_forney);
    if let Some((key, _)) = shared {
        keep_locator(&mut core.top, key, tag);
    }
    let readout_beat = design.readout_beat(frame);
    let trapping = design.plan().burst().map_or(0, |_| trap::LATENCY);
    let (evaluating, value_delay) =
        evaluator.as_ref().map_or((trapping, 0), |it| (it.latency, it.value_delay));
    let delay = chien::probe_delay(probes.as_ref()) + evaluating - value_delay;
    // A long tag is worth a copy less: it is taken so late that it lasts until the verdict.
    let needed = delay + count::latency(frame);
    let lasts = |(_, solver): (_, &dyn KeySolver)| {
        solver.keeps_tag() && solver.latency() + needed <= design.frame.beats() + 1
    };
    let plain = frame.depth == 1 && frame.min_beats.is_none();
    let tag_lasts =
        plain && tag.bits_of("expected") > 2 * needed && design.solver().is_some_and(lasts);
    let tag_delay = if tag_lasts { needed } else { 0 };
    let marks =
        Marks { readout_beat, readouts: options.cut_through, stores: !design.lockstep, tag_delay };
    let waiting = core.latency() + delay + 1;
    core.then(chien::stage(
        &*framing::of(frame, design.sharing.as_deref()),
        probes.as_ref(),
        tag,
        marks,
    ));
    match (evaluator, design.plan().burst()) {
        (Some(evaluator), _) => {
            if let Some(columns) = evaluator.needs_columns().then(|| checks.columns()).flatten() {
                core.top.instantiate(Instance::of(columns).with("step", "search_valid"));
            }
            core.then(evaluator.stage(frame.lanes));
        }
        (None, Some(burst)) => core.then(Trap::new(checks, burst).stage(Timing::CLOCKED)),
        (None, None) => {
            locating::find_nothing(&mut core.top, frame.lanes, frame.bus.element_bits())
        }
    }
    let record = Record::new([
        test.parity_error().times(frame.depth).only_if(options.output == Output::Codeword),
        bus("bit_errors", 2 * design.bit_count_bits()),
        bus("verdicts", design.verdicts_bits()),
        bus("user", design.user_bits()),
    ]);
    let sink = match design.lockstep {
        true => Sink::Lockstep,
        false => Sink::Rings { late: options.variable_length && options.cut_through },
    };
    let (stage, mut arrivals) = Verdict {
        checks: &Checks { frame: design.found(), ..checks.clone() },
        test: &test,
        tag,
        record: &record,
        delay,
        value_delay,
        readout_beat,
        tag_lasts,
        sink,
        waiting,
    }
    .stage();
    core.then(stage);
    if let Some((key, solver)) = shared {
        let offset = solver.evaluator_offset(key);
        let stage = SharedForney { checks, key, offset, delay, target: options.target }.stage();
        arrivals = arrivals.before(stage.facts.latency);
        core.then(stage);
    }
    (record, arrivals)
}

/// Gives the search the locator alone, and the verdict the hits in place of values.
fn keep_locator(top: &mut Module, key: &KeyEquation, tag: &Record) {
    let (all, bits) = (top.resolve("word_data"), (key.capacity + 1) * key.field().degree());
    let too_many = tag.offset("spare_syndromes") + tag.bits_of("spare_syndromes") - 1;
    let too_many = slice(&tag.signal(&top.resolve("word_tag")), too_many, 1);
    top.comment("With too many errors the locator might be zero, and every position a root. This keeps it from that.");
    top.define(bus("locator", bits), format!("{{{all}[{}:1], {all}[0] || {too_many}}}", bits - 1));
    top.alias("word_data", "locator");
    top.alias("values", "hits");
}
