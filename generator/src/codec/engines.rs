//! Puts the modes of a core into as few engines as can serve them.
//!
//! One decoder serves the codes whose zeros are the first few of one run, in one field. One encoder
//! serves any that are divided by a generator. Every other mode gets the core that it would be alone.

use std::sync::Arc;

use cyclotome_model::algebra::number::bits;
use cyclotome_model::internal::Layout;
use cyclotome_model::plan::KeyEquation;
use cyclotome_model::wire::Part;
use cyclotome_model::{Code, Solver};

use crate::codec::architecture::{Architecture, Engine, Flow, LatencyBudget};
use crate::codec::frame::FrameShape;
use crate::codec::ports::Side;
use crate::codec::shared_modes::{Member, Sharing};
use crate::codec::tops::{self, SWITCH_LATENCY};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::parts::mode_table::ModeTable;

/// The largest estimate of all decoders together: several times any FPGA.
const MAX_LUTS: usize = 10_000_000;

/// `alone` gives the design of one code, behind a switch that adds so many clocks.
pub(crate) fn with_switch(
    code: &Code,
    options: &Options,
    alone: impl Fn(&Code, &Options, usize) -> Result<Architecture>,
) -> Result<Architecture> {
    if options.modes.is_empty() && options.sideband == 0 {
        return alone(code, options, 0);
    }
    let mut options = options.checked(code)?;
    // The switch has the ports, and so their order and their padding.
    let lanes = options.bus_bytes.map_or(options.lanes, |_| 1);
    let inner = Options {
        modes: Vec::new(),
        sideband: 0,
        msb_first: false,
        byte_align: false,
        lanes,
        ..options.clone()
    };
    let mut modes = vec![alone(code, &inner, SWITCH_LATENCY)?];
    for (name, number) in options.modes.iter_mut().zip(1..) {
        let refuse =
            |cause: &dyn std::fmt::Display| Error::Options(format!("mode {number}: {cause}"));
        let other: Code = name.parse().map_err(|cause| refuse(&cause))?;
        if other.q() != code.q() {
            return Err(refuse(&format!(
                "{other} has q={}, and {code} has q={}; modes need the same symbols",
                other.q(),
                code.q()
            )));
        }
        modes.push(alone(&other, &inner, SWITCH_LATENCY).map_err(|cause| refuse(&cause))?);
        *name = other.to_string();
    }
    let changes = modes.iter().map(Architecture::most_changes).max();
    modes.iter_mut().for_each(|mode| mode.changes = changes);
    let mut engines = Side::BOTH.map(|side| engines(&modes, side));
    let luts: usize = engines[1].iter().map(|engine| engine.design.estimated_luts()).sum();
    if luts > MAX_LUTS {
        return Err(Error::Options(format!(
            "these modes would take about {luts} LUTs, past the limit of {MAX_LUTS}"
        )));
    }
    make_room(&mut engines[1]);
    let (encoder_flow, decoder_flow, first) = (Flow::Stream, Flow::Stream, modes[0].clone());
    Ok(Architecture { options, modes, engines, encoder_flow, decoder_flow, ..first })
}

fn engines(modes: &[Architecture], side: Side) -> Vec<Engine> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (number, mode) in modes.iter().enumerate() {
        match groups.iter_mut().find(|group| can_share(&modes[group[0]], mode, side)) {
            Some(group) => group.push(number),
            None => groups.push(vec![number]),
        }
    }
    let own = |&number: &usize| Engine { design: modes[number].clone(), modes: vec![number] };
    let serve = |group: Vec<usize>| match (group.len() > 1)
        .then(|| shared(modes, &group, side))
        .flatten()
    {
        Some(design) => vec![Engine { design, modes: group }],
        None => group.iter().map(own).collect(),
    };
    let mut engines = Vec::from_iter(groups.into_iter().flat_map(serve));
    engines.iter_mut().zip(0..).for_each(|(engine, index)| engine.design.engine = Some(index));
    engines
}

/// Lets each decoder hold what enters it while the frames of a slower one leave.
fn make_room(engines: &mut [Engine]) {
    if engines.len() == 1 {
        return;
    }
    let latency = |engine: &Engine| tops::build(&engine.design, Side::Decoder).latency();
    // Lockstep has no room to spare, but a limit on the latency may need it.
    engines.iter_mut().for_each(|it| it.design.lockstep &= it.design.options.max_latency.is_some());
    let latencies = Vec::from_iter(engines.iter().map(latency));
    let slowest = latencies.iter().copied().max().unwrap_or(0);
    engines
        .iter_mut()
        .zip(latencies)
        .for_each(|(engine, own)| engine.design.held_up = slowest - own);
}

/// Whether its ports carry whole words as they are, give or take the order of the bits in a byte.
fn is_plain(mode: &Architecture) -> bool {
    let (layout, frame, options) = (Layout::of(mode.code()), &mode.frame, &mode.options);
    ["rs", "bch"].contains(&mode.code().spec().family())
        && layout.wire.is_plain()
        && layout.wire.message_bits.is_none()
        && !layout.extended
        && frame.bus.digits.p == 2
        && frame.depth == 1
        && frame.min_beats.is_none()
        && options.bus_bytes.is_none_or(|bytes| 8 * bytes == frame.bus.bits())
}

/// Its key equation and the syndromes that it needs, if those alone vouch for a word.
fn run_of_zeros(mode: &Architecture) -> Option<(&KeyEquation, usize)> {
    let (key, options) = (mode.plan().key_equation()?, &mode.options);
    let whole = mode.code().spec().family() == "rs" && options.decoding.correct.is_none();
    let terms = if whole { Layout::of(mode.code()).structure.checks() } else { key.terms.len() };
    let free = options.max_latency.is_none() && !mode.plan().fills_only;
    (free && terms > 0 && (whole || key.recheck.is_empty())).then_some((key, terms))
}

/// What two decoders must agree in.
fn roots(code: &Code, key: &KeyEquation) -> impl PartialEq + use<> {
    let layout = Layout::of(code);
    let basis =
        code.field().basis().map(|unit| key.evaluations.embedding.up(layout.element(unit as _)));
    (key.field().poly(), key.evaluations.alpha, key.first, key.step, Vec::from_iter(basis))
}

fn can_share(one: &Architecture, other: &Architecture, side: Side) -> bool {
    let bytes = |mode: &Architecture| {
        let packing = mode.options.bus_bytes.map(|_| mode.packing(Part::Word));
        packing.map(|it| (it.bit_order, it.pad_ones && !it.symbol_bits.is_multiple_of(8)))
    };
    let zeros = |mode: &Architecture| run_of_zeros(mode).map(|(key, _)| roots(mode.code(), key));
    is_plain(one)
        && is_plain(other)
        && bytes(one) == bytes(other)
        && (side == Side::Encoder || zeros(one).is_some_and(|own| Some(own) == zeros(other)))
}

/// The engine for a group of modes, unless no code spans them.
fn shared(all: &[Architecture], group: &[usize], side: Side) -> Option<Architecture> {
    let modes = Vec::from_iter(group.iter().map(|&number| &all[number]));
    let (longest, widest) = modes.iter().enumerate().max_by_key(|mode| mode.1.lengths())?;
    let (mut options, least) =
        (widest.options.clone(), modes.iter().map(|it| it.frame.beats()).min());
    let lists = options.decoding.erasures || modes.iter().any(|mode| mode.punctured() > 0);
    let (mut design, skipped) = match side {
        Side::Encoder => {
            let frame = widest.frame.lasting(least);
            (
                Architecture { frame, encoder_flow: Flow::Stream, ..(*widest).clone() },
                vec![0; modes.len()],
            )
        }
        Side::Decoder => {
            let terms: Vec<usize> =
                modes.iter().map(|mode| Some(run_of_zeros(mode)?.1)).collect::<Option<_>>()?;
            let code = spanning(widest, *terms.iter().max()?)?;
            // Euclid starts from the highest syndrome and a divisor of zero, so it can skip the first few.
            (options.decoding.solver, options.decoding.correct) = (Solver::Euclid, None);
            let erasures = std::mem::replace(&mut options.decoding.erasures, lists);
            let frame = FrameShape::new(&code, &options).lasting(least);
            let mut design =
                Architecture::of_frame(&code, frame, options, LatencyBudget::default()).ok()?;
            design.options.decoding.erasures = erasures;
            let key = design.key_equation().filter(|key| key.recheck.is_empty())?;
            (roots(&code, key) == roots(widest.code(), run_of_zeros(widest)?.0)).then_some(())?;
            let skipped =
                terms.iter().map(|&own| key.terms.len().checked_sub(own)).collect::<Option<_>>()?;
            (design, skipped)
        }
    };
    let member = |(mode, skipped): (&&Architecture, usize)| Member {
        code: mode.code().clone(),
        frame: mode.frame,
        skipped,
    };
    let table = ModeTable { bits: bits(all.len() - 1), numbers: group.into(), default: longest };
    let members = modes.iter().zip(skipped).map(member).collect();
    (design.sharing, design.changes) =
        (Some(Arc::new(Sharing { table, members, lists })), widest.changes);
    Some(design)
}

/// The code with a run of at least so many zeros that is as long as the `longest` mode, without its mask.
fn spanning(longest: &Architecture, terms: usize) -> Option<Code> {
    let (code, t) = (longest.code(), terms.div_ceil(2));
    let m = longest.plan().key_equation()?.evaluations.embedding.degree();
    let with = |size: String| {
        let keys = format!(
            "{size},t={t},q={}{}",
            code.q(),
            if m > 1 { format!(",m={m}") } else { String::new() }
        );
        Code::new(
            &code.spec().keeping(&["poly", "first", "step", "basis", "bit_order"], &keys).ok()?,
        )
        .ok()
    };
    with(format!("n={}", code.n())).or_else(|| with(format!("n={}", (2 * t * m + 1).max(code.n()))))
}
