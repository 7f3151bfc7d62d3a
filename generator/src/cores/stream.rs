//! The streaming decoder.

use cyclotome_rtl_templates::syndrome::Tags;
use cyclotome_rtl_templates::{Loop, Timing};

use super::{locating, shell};
use crate::architecture::Architecture;
use crate::checks::Checks;
use crate::hdl::{Instance, Module, Record, bus, slice};
use crate::options::Output;
use crate::ports::Side;
use crate::stage::Assembly;
use crate::stages::buffer::Buffer;
use crate::stages::solver::Problem;
use crate::stages::verdict::{Arrivals, Verdict};
use crate::stages::{align, backlog, chien, erasures, framer, scheduler, skid, solver, syndrome};

pub(super) fn decoder(design: &Architecture) -> Assembly {
    let (checks, (mut core, payload)) = (design.checks(), shell::begin(design, Side::Decoder));
    core.top.header = "No stage between the framer and the frame buffer ever stalls: each is done with a frame before \
                       the next can arrive. Back-pressure only stops the framer, when the buffer is full."
        .into();
    let tag = receive(&mut core, design, &checks);
    let tag = solve(&mut core, design, &checks, tag);
    let (verdict, arrivals) = search(&mut core, design, &checks, &tag);

    let (frame, launched_after) = (&design.frame, core.latency());
    let (cut_through, error_mask) = (design.options.cut_through, design.options.error_mask);
    core.then(
        Buffer { frame, verdict: &verdict, launched_after, arrivals, cut_through, error_mask }
            .stage(),
    );
    core.then(skid::stage(&payload));
    core
}

/// From the ports to the syndromes of each codeword. Returns their tag.
fn receive(core: &mut Assembly, design: &Architecture, checks: &Checks) -> Record {
    let (frame, erased) = (&design.frame, design.options.decoding.erasures);
    core.then(match frame.min_beats {
        Some(_) => framer::variable::decoder(frame, erased, checks.masks_move()),
        None => framer::fixed::decoder(frame, erased, checks.norm_code().is_some()),
    });
    core.then(syndrome::stage(checks, erased || frame.min_beats.is_some()));
    if let Some((key, solver)) = design.solver().filter(|_| erased) {
        core.beside(erasures::stage(
            frame,
            key,
            design.most_erasures(),
            solver.erasure_direction(),
        ));
    }
    let tag = add_tags(&mut core.top, design, checks);
    if frame.min_beats.is_none() {
        return tag;
    }
    let locator_bits = checks.field().degree() * frame.bus.digits.bits;
    let (stage, tag) = align::stage(checks, &tag, design.most_erasures() * locator_bits);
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
        erasures: design.most_erasures(),
        tag: &tag,
    };
    let ((stage, tag), depth) = (solver::stage(method, &problem), design.frame.depth);
    core.then(if depth > 1 {
        scheduler::stage(stage, depth, design.frame.beats() / depth)
    } else {
        stage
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
    let (frame, options) = (&design.frame, &design.options);
    let (probes, evaluator) =
        locating::search(design, checks, frame.lanes, Timing::CLOCKED).unzip();
    if frame.min_beats.is_some() {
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
    core.then(chien::stage(frame, probes.as_ref(), tag, options.cut_through));

    let delay = chien::probe_delay(probes.as_ref())
        + evaluator.as_ref().map_or(0, |evaluator| evaluator.latency);
    match evaluator {
        Some(evaluator) => {
            if let Some(columns) = checks.columns().filter(|_| evaluator.needs_columns()) {
                core.top.instantiate(Instance::of(columns).with("step", "search_valid"));
            }
            core.then(evaluator.stage(frame.lanes));
        }
        None => locating::find_nothing(&mut core.top, frame.lanes, frame.bus.element_bits()),
    }

    let test = locating::failure_test(design);
    let record = Record::new([
        test.parity_error().only_if(options.output == Output::Codeword),
        bus("verdicts", design.verdicts_bits()),
        bus("user", design.user_bits()),
    ]);
    let launch_beat = chien::launch_beat(frame, options.cut_through);
    let launches_late = options.variable_length && options.cut_through;
    let (stage, arrivals) =
        Verdict { checks, test: &test, tag, record: &record, delay, launch_beat, launches_late }
            .stage();
    core.then(stage);
    (record, arrivals)
}
