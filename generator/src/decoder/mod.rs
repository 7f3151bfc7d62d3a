//! The decoder: syndromes → key equation → search → error values → verdict → correction.

pub(crate) mod checks;
mod erasures;
mod evaluator;
mod inverse;
mod search;
mod solver;
mod stream;
mod syndrome;
mod table;

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::decoder::{Judge, WordDecoder};
use cyclotome_rtl_templates::hex;
use cyclotome_rtl_templates::parts::Timing;
use cyclotome_rtl_templates::solver::SolverPorts;

use self::checks::Checks;
use self::search::Search;
use crate::architecture::{Architecture, Flow};
use crate::modules::Modules;
use crate::ports::Side;
use crate::timeline::Timeline;

/// Adds the decoder's modules, and returns its latency and, if it streams, its timeline.
pub(crate) fn build(design: &Architecture, modules: &mut Modules) -> (usize, Option<Timeline>) {
    let checks = Checks::new(design);
    let solver = solver::ports(design, &checks);
    let judge = judge(design, &checks, &solver);
    let solver = SolverPorts { tag_bits: judge.tag_bits() + design.frame.length_bits(), ..solver };
    modules.add(&judge.module, &judge);
    match design.decoder_flow {
        Flow::Stream => {
            let (latency, timeline) = stream::build(design, &checks, modules, solver, judge);
            (latency, Some(timeline))
        }
        _ => (word(design, &checks, modules, solver, judge), None),
    }
}

/// The bits of one codeword's polynomials as the solver gives them.
pub(crate) fn polynomial_bits(design: &Architecture, checks: &Checks) -> usize {
    solver::ports(design, checks).polynomial_bits
}

fn judge(design: &Architecture, checks: &Checks, solver: &SolverPorts) -> Judge {
    let (key, erasures, extended) =
        (design.key_equation(), design.options.decoding.erasures, design.frame.extended);
    // A locator has no more roots than its degree, but a table may answer in any lane.
    let most_hits =
        key.map_or(if solver.degree_bits > 0 { 1 } else { design.code().n() }, |key| key.capacity);
    Judge {
        module: format!("{}_verdict_judge", design.top(Side::Decoder)),
        digits: design.digits(),
        element_bits: design.frame.bus.element_bits(),
        extended,
        erasures,
        degree_per_error: key.map_or(1, |key| key.degree_per_error),
        most: (!erasures && (extended || solver.degree_bits == 0)).then(|| design.model.t()),
        tally_bits: bits(most_hits),
        count_bits: design.count_bits(),
        degree_bits: solver.degree_bits,
        slack_bits: solver.slack_bits,
        recheck_bits: checks.rechecked.digits() * design.digits().bits,
    }
}

fn word(
    design: &Architecture,
    checks: &Checks,
    modules: &mut Modules,
    solver: SolverPorts,
    judge: Judge,
) -> usize {
    let (top, bus, options) = (design.top(Side::Decoder), design.frame.bus, &design.options);
    let (clocked, searched) = (design.decoder_flow == Flow::Word, design.layout().length);
    syndrome::word(design, checks, modules, format!("{top}_syndrome"), true);
    solver::build(design, checks, modules, &solver);
    let search = Search::new(design, checks, searched);
    search.probes(modules, format!("{top}_probe"));
    let probe_bits = search.probe_digits() * bus.digits.bits;
    let evaluator = evaluator::build(design, checks, modules, searched, probe_bits);
    if judge.recheck_bits > 0 {
        syndrome::word(design, checks, modules, format!("{top}_recheck"), false);
    }
    if clocked {
        modules.skid(&top, design.user_bits() + bus.bits() * (1 + usize::from(options.error_mask)));
    }
    let stages = if design.key_equation().is_some() { 3 } else { 2 };
    let latency = if clocked { stages + 1 } else { 0 };
    let decoder = WordDecoder {
        module: top.clone(),
        ports: design.word_ports(Side::Decoder),
        timing: Timing { clocked },
        summary: design.summary(Side::Decoder, latency),
        bus,
        stages,
        judge,
        evaluator: evaluator.suffix,
        columns: checks
            .norm_code()
            .filter(|_| evaluator.column_bits > 0)
            .map(|code| hex(&checks.beat_columns(code, 0, searched))),
        held: !options.cut_through,
        error_mask: options.error_mask,
        searched,
        outputs: design.frame.output,
        syndrome_bits: checks.all.digits() * bus.digits.bits,
        locate_bits: solver.syndrome_bits,
        polynomial_bits: solver.polynomial_bits,
        probe_bits,
    };
    modules.add(&top, decoder);
    latency
}
