//! Chooses the smallest architecture that keeps to the options, and to their limit on the latency.

use cyclotome_model::Code;

use crate::architecture::{Architecture, Flow, Haste};
use crate::cores;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::ports::Side;

/// The largest decoder, by its estimate, that one enable can stop without slowing its clock.
const MAX_LOCKSTEP_LUTS: usize = 4_000;
/// The most bits of errors that a search gives on a clock.
const MAX_SEARCH_BITS: usize = 2048;

impl Architecture {
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        let smallest = Self::smallest(code, options)?;
        match options.max_latency {
            Some(limit) if latency(&smallest) > limit => fit(&smallest, limit),
            _ => Ok(smallest),
        }
    }

    /// Takes no notice of `max_latency`.
    pub(crate) fn smallest(code: &Code, options: &Options) -> Result<Self> {
        let mut design =
            Self::with_haste(code, options, Haste { lockstep: true, ..Haste::default() })?;
        design.lockstep &= design.estimated_luts() <= MAX_LOCKSTEP_LUTS;
        Ok(design)
    }
}

fn latency(design: &Architecture) -> usize {
    cores::build(design, Side::Decoder).latency
}

fn fit(slow: &Architecture, limit: usize) -> Result<Architecture> {
    let with = |haste| Architecture::with_haste(slow.code(), &slow.options, haste).ok();
    let (mut least, mut fitting) = (usize::MAX, Vec::new());
    for haste in shapes(slow) {
        let Some(fastest) = with(Haste { deadline: 0, ..haste }) else { continue };
        let clocks = latency(&fastest);
        least = least.min(clocks);
        // Every clock to spare goes to the solver, whose latency simply adds to the rest.
        let solving = fastest.solver().map_or(0, |(_, solver)| solver.latency());
        fitting.extend(
            limit
                .checked_sub(clocks)
                .and_then(|spare| with(Haste { deadline: solving + spare, ..haste })),
        );
    }
    fitting.into_iter().min_by_key(Architecture::estimated_luts).ok_or_else(|| {
        let remedy = if slow.options.cut_through { "more --lanes" } else { "--cut-through or more --lanes" };
        Error::Options(format!(
            "--max-latency {limit}: the least latency possible with these options is {} clocks; {remedy} would lower it",
            least.min(latency(slow))
        ))
    })
}

/// The ways to be faster that are no matter of the solver, the one with the fastest clock first.
fn shapes(slow: &Architecture) -> Vec<Haste> {
    let (frame, plain) = (&slow.frame, Haste { lockstep: slow.lockstep, ..Haste::default() });
    let mut shapes = vec![plain];
    if slow.decoder_flow != Flow::Stream || frame.min_beats.is_some() {
        return shapes;
    }
    if slow.options.cut_through && !slow.lockstep && frame.depth == 1 {
        shapes.push(Haste { lockstep: true, ..plain });
    }
    // The verdict needs every position searched: before the first beat leaves, or before the last.
    let time = if slow.options.cut_through { frame.beats_of(frame.output) } else { 1 };
    let cyclic = slow.checks().norm_code().is_none();
    let widest = frame.beats().div_ceil(time).min(MAX_SEARCH_BITS / frame.bus.elements());
    let widenings = std::iter::successors(Some(2), |beats| Some(beats + beats / 2))
        .take_while(|&beats| beats < widest);
    let widenings = widenings.chain([widest]).filter(|&beats| cyclic && beats > 1);
    shapes.extend(widenings.map(|widening| Haste { widening, ..plain }));
    if frame.depth > 1 {
        shapes
            .extend(shapes.clone().into_iter().map(|haste| Haste { side_by_side: true, ..haste }));
    }
    shapes
}
