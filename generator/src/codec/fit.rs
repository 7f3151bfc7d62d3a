//! Chooses the smallest architecture that keeps to the options, and to their limit on the latency.

use cyclotome_model::Code;

use crate::architecture::{Architecture, Flow, Haste};
use crate::cores;
use crate::error::{Error, Result};
use crate::modes;
use crate::options::Options;
use crate::ports::Side;
use crate::stages::chien::launch_beat;

/// The largest decoder, by its estimate, that one enable can stop without slowing its clock.
const MAX_LOCKSTEP_LUTS: usize = 4_000;
/// The most bits of errors that a search gives on a clock.
const MAX_SEARCH_BITS: usize = 2048;

impl Architecture {
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        modes::with_switch(code, options, |code, options, added| {
            let smallest = Self::alone(code, options)?;
            match options.max_latency {
                Some(limit) if latency(&smallest) + added > limit => fit(&smallest, limit, added),
                _ => Ok(smallest),
            }
        })
    }

    /// Takes no notice of `max_latency`.
    pub(crate) fn smallest(code: &Code, options: &Options) -> Result<Self> {
        modes::with_switch(code, options, |code, options, _| Self::alone(code, options))
    }

    fn alone(code: &Code, options: &Options) -> Result<Self> {
        let mut design =
            Self::with_haste(code, options, Haste { lockstep: true, ..Haste::default() })?;
        design.lockstep &= design.estimated_luts() <= MAX_LOCKSTEP_LUTS;
        Ok(design)
    }
}

fn latency(design: &Architecture) -> usize {
    cores::build(design, Side::Decoder).latency
}

/// A switch around the decoder may take `added` clocks of the `whole` limit.
fn fit(slow: &Architecture, whole: usize, added: usize) -> Result<Architecture> {
    let limit = whole.saturating_sub(added);
    let with = |haste| Architecture::with_haste(slow.code(), &slow.options, haste).ok();
    let fastest =
        |haste| with(Haste { deadline: 0, ..haste }).map(|design| (latency(&design), design));
    // A wide search takes long to build, so a bound from the narrow one rules out what it can.
    let mut shapes = Vec::new();
    for narrow in narrow_shapes(slow) {
        let Some((clocks, _)) = fastest(narrow) else { continue };
        let launch = |widening| {
            launch_beat(&slow.frame, &slow.frame.widened(widening), slow.options.cut_through)
        };
        let bound = |widening| (clocks + launch(widening)).saturating_sub(launch(1) + 1);
        shapes.extend(
            widenings(slow)
                .into_iter()
                .map(|widening| (bound(widening), Haste { widening, ..narrow })),
        );
    }
    let mut best: Option<Architecture> = None;
    for &(_, haste) in shapes.iter().filter(|shape| shape.0 <= limit) {
        let smaller = |design: &Architecture| {
            best.as_ref().is_none_or(|best| design.estimated_luts() < best.estimated_luts())
        };
        let Some((clocks, design)) = with(haste).filter(smaller).and_then(|_| fastest(haste))
        else {
            continue;
        };
        // Every clock to spare goes to the solver, whose latency simply adds to the rest.
        let solving = design.solver().map_or(0, |(_, solver)| solver.latency());
        let fitting = limit
            .checked_sub(clocks)
            .and_then(|spare| with(Haste { deadline: solving + spare, ..haste }));
        best = fitting.filter(smaller).or(best);
    }
    best.ok_or_else(|| {
        shapes.sort_by_key(|shape| shape.0);
        let lower = |least: usize, &(bound, haste): &(usize, Haste)| {
            (bound < least).then(|| fastest(haste)).flatten().map_or(least, |found| found.0.min(least))
        };
        let least = shapes.iter().fold(latency(slow), lower) + added;
        let remedy = if slow.options.cut_through || slow.decoder_flow != Flow::Stream { "" } else { "; --cut-through needs fewer" };
        Error::Options(format!("--max-latency {whole}: the least latency possible with these options is {least} clocks{remedy}"))
    })
}

/// The ways to be faster that leave the solver and the search alone, the one with the fastest clock first.
fn narrow_shapes(slow: &Architecture) -> Vec<Haste> {
    let plain = Haste { lockstep: slow.lockstep, ..Haste::default() };
    let other = match slow.frame.depth {
        1 => (slow.options.cut_through && !slow.lockstep)
            .then_some(Haste { lockstep: true, ..plain }),
        _ => Some(Haste { side_by_side: true, ..plain }),
    };
    [plain].into_iter().chain(other).collect()
}

/// The beats that the search may take at a time, the fewest first.
fn widenings(slow: &Architecture) -> Vec<usize> {
    let frame = &slow.frame;
    if slow.decoder_flow != Flow::Stream
        || frame.min_beats.is_some()
        || slow.has_columns()
        || slow.options.bit_errors
    {
        return vec![1];
    }
    // The verdict needs every position searched: before the first beat leaves, or before the last.
    let time = if slow.options.cut_through { frame.beats_of(frame.output) } else { 1 };
    let widest = frame.beats().div_ceil(time).min(MAX_SEARCH_BITS / frame.bus.elements()).max(1);
    let some = std::iter::successors(Some(1usize), |beats| Some(beats + (beats / 2).max(1)));
    some.take_while(|&beats| beats < widest).chain([widest]).collect()
}
