//! The decoder that takes a whole word at once.

use cyclotome_rtl_templates::{Timing, hex};

use super::word_pipeline::WordPipeline;
use super::{locating, one_error};
use crate::codec::architecture::{Architecture, Locate};
use crate::codec::checks::Checks;
use crate::codec::ports::Side;
use crate::codec::stages::evaluator::Schedule;
use crate::codec::stages::probes::Probes;
use crate::codec::stages::solver::Problem;
use crate::codec::stages::trap::Trap;
use crate::codec::stages::{bit_errors, count, solver, syndrome};
use crate::hdl::{Instance, Record, Signal, bit, bus, slice};
use crate::options::Output;
use crate::parts::counter::population;
use crate::parts::symbols;
use crate::stream::assembly::Assembly;
use crate::stream::facts::Quantity;

pub(super) fn decoder(design: &Architecture) -> Assembly {
    let (checks, mut pipeline) = (design.checks(), WordPipeline::begin(design, Side::Decoder));
    if matches!(design.locate, Locate::Single)
        && design.code().q() == 2
        && !design.options.bit_errors
    {
        one_error::build(&mut pipeline, &checks, design);
    } else {
        let tag = sum(&mut pipeline, design, &checks);
        let tag = solve(&mut pipeline, design, &checks, tag);
        search(&mut pipeline, design, &checks, &tag);
        correct(&mut pipeline, design, &checks, &tag);
    }
    pipeline.finish()
}

fn corrects(design: &Architecture) -> bool {
    design.options.output != Output::Errors
}

/// The received word, if it must go along to be corrected.
fn kept(design: &Architecture) -> Signal {
    bus("received", design.frame.bus.bits()).only_if(corrects(design))
}

/// A syndrome network, with its matrix in its header where that is binary.
fn matrix(checks: &Checks, received: bool) -> Instance {
    let (name, parts, word) = match received {
        true => ("syndrome", &checks.all, "the received word"),
        false => ("recheck", &checks.rechecked, "the errors found"),
    };
    let (map, mut header) = (syndrome::word(checks, received), syndrome::describe(parts, word));
    if checks.frame.bus.digits.p == 2 {
        header += " The parity-check matrix, a line a check:\n";
        for (i, (mask, inverted)) in map.masks().iter().enumerate() {
            header += &format!(
                "\n    syndromes[{i}] = {}^(data & {})",
                if *inverted { "~" } else { "" },
                hex(mask)
            );
        }
    }
    map.network(name, &header)
}

/// Returns the tag.
fn sum(pipeline: &mut WordPipeline, design: &Architecture, checks: &Checks) -> Record {
    let (beat, syndromes, top) =
        (design.frame.bus, bus("syndromes", checks.bits(&checks.all)), pipeline.top());
    top.alias("received", "s_axis_tdata");
    let data = symbols::digits_of(top, beat, &top.resolve("received"));
    top.comment("Syndromes");
    top.instantiate(matrix(checks, true).with("data", data));
    pipeline.cut(
        "summed",
        &[
            syndromes.clone(),
            bus("received", beat.bits()).only_if(corrects(design) || beat.digits.p != 2),
        ],
    );
    pipeline.shows(Quantity::Syndromes, "syndromes");

    let top = pipeline.top();
    let syndromes = syndromes.renamed(top.resolve("syndromes"));
    let invalid = symbols::outside_field(top, beat, &top.resolve("received"));
    let (tag, fields) = locating::tag(design, checks, invalid.as_deref(), |from, bits| {
        slice(&syndromes, from, bits)
    });
    top.define(tag.signal("syndromes_tag"), fields);
    top.alias("word_tag", "syndromes_tag");
    top.alias("word_data", "syndromes");
    tag
}

fn solve(
    pipeline: &mut WordPipeline,
    design: &Architecture,
    checks: &Checks,
    tag: Record,
) -> Record {
    let Some((key, method)) = design.solver() else {
        locating::start_from_syndromes(pipeline.top(), checks);
        return tag;
    };
    if let Some(punctured) = locating::punctured(design) {
        let locators = punctured.add_constants(pipeline.top());
        punctured.lead_erasures(pipeline.top(), locators, 0, design.listed_erasures());
    }
    let problem = Problem {
        key,
        checks,
        timing: Timing::COMBINATIONAL,
        target: None,
        erasures: design.listed_erasures(),
        tag: &tag,
    };
    let ((stage, tag), polynomials) = (solver::stage(method, &problem), problem.polynomials());
    pipeline.add(stage);
    let received = kept(design);
    pipeline.cut("keyed", &[polynomials.renamed("word_data"), tag.signal("word_tag"), received]);
    pipeline.shows(Quantity::Polynomials, "word_data");
    tag
}

/// Tries all positions at once.
fn search(pipeline: &mut WordPipeline, design: &Architecture, checks: &Checks, tag: &Record) {
    let (beat, searched) = (design.frame.bus, checks.searched());
    match locating::search(design, checks, searched, Schedule::COMBINATIONAL) {
        Some((probes, evaluator)) => {
            let top = pipeline.top();
            top.comment("Search, at all positions at once");
            top.instantiate(
                probes
                    .map()
                    .network("probe", Probes::HEADER)
                    .with("state", "word_data")
                    .with("sums", "probes"),
            );
            if evaluator.needs_columns() {
                let columns = checks.beat_columns(0, searched);
                top.literal(
                    bus("COLUMNS", columns.len()).about("of the parity-check matrix"),
                    hex(&columns),
                );
                top.alias("columns", "COLUMNS");
            }
            pipeline.add(evaluator.stage(searched));
        }
        None => match design.plan().burst() {
            Some(burst) => pipeline.add(Trap::new(checks, burst).stage(Timing::COMBINATIONAL)),
            None => locating::find_nothing(pipeline.top(), searched, beat.element_bits()),
        },
    }
    let found = [bus("hits", searched), bus("values", searched * beat.element_bits())];
    pipeline.cut("searched", &[&found[..], &[tag.signal("word_tag"), kept(design)]].concat());
    pipeline.shows(Quantity::Errors, "values");
}

fn correct(pipeline: &mut WordPipeline, design: &Architecture, checks: &Checks, tag: &Record) {
    let (frame, searched, test, top) =
        (&design.frame, checks.searched(), locating::failure_test(design, checks), pipeline.top());
    let (hits, located) = (top.resolve("hits"), test.located());
    let values = bus(top.resolve("values"), searched * frame.bus.element_bits());
    top.comment("Verdict");
    if located.bits == 1 {
        top.define(located, format!("|{hits}"));
    } else {
        population(top, &located, &bus(hits, searched));
    }
    if tag.bits_of("expected") > 0 {
        top.kept_wire(bus("recheck", tag.bits_of("expected")));
        top.instantiate(
            matrix(checks, false)
                .with("data", slice(&values, 0, frame.bus.elements()))
                .with("syndromes", "recheck"),
        );
    }
    if test.message_bits.is_some() {
        let unsent = test.unsent_bits().repeat(frame.message);
        let found = top.define(
            bit("unsent"),
            format!("|({} & {})", slice(&values, 0, unsent.len()), hex(&unsent)),
        );
        top.define(test.too_wide(), count::widened(&found, test.too_wide().bits));
    }
    top.kept_wire(test.verdict());
    top.instantiate(Instance::of(test.module(tag)).with("tag", "word_tag"));

    let applied = bus("applied", frame.bus.elements());
    let mut errors = Record::new([test.parity_error(), values]).names();
    top.comment(if design.options.cut_through {
        "Correction"
    } else {
        "Correction. A failed word leaves as it came."
    });
    if !design.options.cut_through {
        errors = format!("verdict[0] ? {} : {errors}", applied.zero());
    }
    let applied = top.define(applied, errors);
    if design.options.bit_errors {
        bit_errors::of_word(
            top,
            design.bit_count_bits(),
            &bus(&applied, frame.bus.bits()),
            "verdict[0]",
        );
    }
    let mut results = vec![(
        "m_axis_tdata",
        if corrects(design) { "codeword" } else { "errors" },
        match corrects(design) {
            true => symbols::corrected(top, frame.bus, &top.resolve("received"), &applied),
            false => symbols::symbols_of(top, frame.bus, &applied),
        },
    )];
    results.extend(
        design
            .options
            .error_mask
            .then(|| ("m_axis_error", "mask", symbols::symbols_of(top, frame.bus, &applied))),
    );
    for (port, name, value) in results {
        let (top, bits) = (pipeline.top(), frame.output * frame.bus.symbol_bits);
        let whole = bus(top.define(bus(name, frame.bus.bits()), value), frame.bus.bits());
        top.ignore(
            &format!("{name}_checks"),
            &Vec::from_iter((bits < whole.bits).then(|| slice(&whole, bits, whole.bits - bits))),
        );
        pipeline.result(port, &slice(&whole, 0, bits));
    }
    pipeline.result("m_axis_tuser", "verdict");
}
