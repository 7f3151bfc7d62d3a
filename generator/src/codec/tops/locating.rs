//! The pieces that locate errors, as both kinds of decoder choose them.

use cyclotome_model::plan::{KeyEquation, Method};

use cyclotome_rtl_templates::arithmetic::Bus;

use crate::codec::architecture::{Architecture, Locate};
use crate::codec::checks::Checks;
use crate::codec::stages::evaluator::{
    Evaluator, Lane, Schedule, forney, lookup, norm, roots, step_by_step,
};
use crate::codec::stages::failure::FailureTest;
use crate::codec::stages::probes::Probes;
use crate::codec::stages::punctured::{Punctured, Residue};
use crate::hdl::{Module, Record, Signal, bit, bus, concatenation, slice};

/// The probes of `lanes` positions and what reads each; `None` if errors are trapped, or only detected.
pub(super) fn search<'a>(
    design: &'a Architecture,
    checks: &'a Checks,
    lanes: usize,
    Schedule { timing, most_value_delay, far_tables, target }: Schedule,
) -> Option<(Probes<'a>, Evaluator)> {
    let lane = |probes: &Probes| Lane {
        code: design.code(),
        digits: design.digits(),
        timing,
        probe_bits: probes.lane_bits(),
        most_value_delay,
        far_tables,
        target,
    };
    let with = |probes: Probes<'a>, evaluator: &dyn Fn(&Lane) -> Evaluator| {
        let evaluator = evaluator(&lane(&probes));
        Some((probes, evaluator))
    };
    match (&design.locate, &design.plan().method) {
        (Locate::Nothing | Locate::Burst, _) => None,
        (Locate::Lookup, Method::Lookup(lookup)) => {
            with(Probes::of_syndromes(checks, lanes), &|lane| {
                step_by_step::build(lane, lookup, design.model.t(), design.frame.bus)
            })
        }
        (Locate::Single, _) => with(Probes::of_one_error(checks, lanes), &roots::of_one_error),
        (Locate::Table, Method::Table(table)) => {
            with(Probes::of_table(checks, table, lanes), &|lane| lookup::build(lane, checks, table))
        }
        (Locate::Norm, Method::Norm) => {
            let code = checks.norm_code().expect("only a norm code has this plan");
            with(Probes::of_syndromes(checks, lanes), &|lane| {
                norm::build(lane, code, design.model.t())
            })
        }
        (Locate::Solver(_), Method::Algebraic(key)) if design.shares_forney => {
            let mut probes = Probes::of_polynomials(
                checks,
                &KeyEquation { forney: false, ..(**key).clone() },
                0,
                lanes,
            );
            probes.leisurely = true;
            with(probes, &roots::only_places)
        }
        (Locate::Solver(solver), Method::Algebraic(key)) => {
            let probes = Probes::of_polynomials(checks, key, solver.evaluator_offset(key), lanes);
            with(probes, &|lane| {
                if key.forney {
                    forney::build(lane, key.probes.len())
                } else {
                    roots::of_locator(lane, key)
                }
            })
        }
        (Locate::Table | Locate::Norm | Locate::Lookup | Locate::Solver(_), _) => {
            unreachable!("the method follows from the plan")
        }
    }
}

/// The places that are not sent, if there are any.
pub(super) fn punctured(design: &Architecture) -> Option<Punctured<'_>> {
    let (key, solver) = design.solver().filter(|_| design.punctured() > 0)?;
    Some(Punctured {
        frame: &design.frame,
        key,
        count: design.punctured(),
        direction: solver.erasure_direction(),
    })
}

/// Whether one error must be found whenever the syndrome is not zero, and no solver says so.
fn expects_one(design: &Architecture) -> bool {
    match design.locate {
        Locate::Nothing | Locate::Single | Locate::Norm => design.model.t() <= 1,
        Locate::Table | Locate::Lookup | Locate::Burst | Locate::Solver(_) => false,
    }
}

/// Whether the search finds either all errors or none.
fn finds_all(design: &Architecture) -> bool {
    matches!(design.locate, Locate::Lookup | Locate::Burst)
}

pub(super) fn failure_test(design: &Architecture, checks: &Checks) -> FailureTest {
    let (degree_per_error, most_hits) = match design.key_equation() {
        // With several probes the degree depends on the error values, and says nothing.
        Some(key) => ((key.probes.len() == 1).then_some(key.degree_per_error), key.capacity),
        None if expects_one(design) => (Some(1), 1),

        None if finds_all(design) => (None, design.most_changes()),
        // A table of a cyclic code may answer in any lane.
        None => (None, design.code().n()),
    };
    FailureTest {
        symbol: Bus { lanes: 1, ..design.frame.bus },
        extended: design.frame.extended,
        erasures: design.options.decoding.erasures,
        degree_per_error,
        t: design.plan().burst().unwrap_or(design.model.t()),
        fills_only: design
            .key_equation()
            .filter(|_| design.plan().fills_only)
            .map(|key| key.terms.len()),
        punctured: design.punctured(),
        residue: (design.punctured() > 0 && checks.rechecked.digits() > 0)
            .then(|| Residue::new(checks, design.punctured())),
        message_bits: checks
            .layout()
            .wire
            .message_bits
            .filter(|_| !matches!(design.locate, Locate::Nothing)),
        most_hits,
        count_bits: design.count_bits(),
    }
}

/// The tag that a codeword starts with, and its value. `part` gives bits of that codeword's
/// syndromes, from the lowest and the count.
pub(super) fn tag(
    design: &Architecture,
    checks: &Checks,
    invalid: Option<&str>,
    part: impl Fn(usize, usize) -> String,
) -> (Record, String) {
    let (all, rechecked) = (checks.bits(&checks.all), checks.bits(&checks.rechecked));
    let tag = Record::new([
        bus("expected", rechecked),
        bit("parity_erased").only_if(design.frame.extended && design.options.decoding.erasures),
        bit("invalid").only_if(invalid.is_some()),
        bit("degree").only_if(expects_one(design)),
        bit("damaged").only_if(finds_all(design)),
    ]);
    let value = tag.pack(|field| match field.name.as_str() {
        "expected" => part(all - rechecked, rechecked),
        "invalid" => invalid.unwrap_or_default().into(),
        "degree" | "damaged" => format!("|{}", part(0, checks.bits(&checks.locating))),
        name => [name, if design.frame.depth > 1 { "[word]" } else { "[0]" }].concat(),
    });
    (tag, value)
}

/// With no solver, the search starts from the syndromes, but for the overall sum.
pub(super) fn start_from_syndromes(top: &mut Module, checks: &Checks) {
    let (each, used, depth) =
        (checks.bits(&checks.all), checks.bits(&checks.locating), checks.frame.depth);
    if used < each {
        let all = bus(top.resolve("word_data"), depth * each);
        top.alias(
            "word_data",
            &concatenation((0..depth).rev().map(|word| slice(&all, word * each, used))),
        );
    }
}

/// What stands in for the search where errors are only detected.
pub(super) fn find_nothing(top: &mut Module, lanes: usize, element_bits: usize) {
    top.comment("This decoder only detects errors.");
    let none = |signal: Signal| top.define(signal.clone(), signal.zero());
    drop([bus("hits", lanes), bus("values", lanes * element_bits)].map(none));
}
