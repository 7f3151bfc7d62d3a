//! Chooses the smallest architecture that keeps to the options, and to their limit on the latency.

use cyclotome_model::Code;
use cyclotome_model::internal::Layout;

use crate::codec::architecture::{Architecture, Flow, LatencyBudget};
use crate::codec::engines;
use crate::codec::ports::Side;
use crate::codec::tops;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::target::DEVICE;

/// The most bits of errors that a search gives on a clock.
const MAX_SEARCH_BITS: usize = 2048;

impl Architecture {
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        engines::with_switch(code, options, |code, options, added| {
            let smallest = Self::alone(code, options)?;
            match options.max_latency {
                Some(limit) if latency(&smallest) + added > limit => fit(&smallest, limit, added),
                _ => Ok(smallest),
            }
        })
    }

    /// The clocks from a frame's first beat into a core to its first beat out. It builds that core.
    pub fn latency(&self, side: Side) -> usize {
        tops::build(self, side).latency()
    }

    /// Takes no notice of `max_latency`.
    pub(crate) fn smallest(code: &Code, options: &Options) -> Result<Self> {
        engines::with_switch(code, options, |code, options, _| Self::alone(code, options))
    }

    fn alone(code: &Code, options: &Options) -> Result<Self> {
        let mut design = Self::within(
            code,
            options,
            LatencyBudget { lockstep: true, ..LatencyBudget::default() },
        )?;
        design.lockstep &= design.estimated_luts() <= DEVICE.clock.lockstep_luts;
        let sharing = Self { shares_forney: true, ..design.clone() };
        let smaller =
            design.can_share_forney() && sharing.estimated_luts() < design.estimated_luts();
        Ok(if smaller { sharing } else { design })
    }

    /// That needs a clock for each error, and a verdict that does without their values.
    fn can_share_forney(&self) -> bool {
        let (frame, Some(key)) = (&self.frame, self.key_equation()) else { return false };
        let reed_solomon = key.forney
            && key.field().characteristic() == 2
            && key.evaluations.embedding.degree() == 1
            && (key.probes.len(), key.degree_per_error, key.multiplicity) == (1, 1, 1);
        let counted = self.checks().rechecked.digits() == 0
            && self.listed_erasures() == 0
            && !self.options.bit_errors
            && Layout::of(self.code()).wire.message_bits.is_none();
        let regular = self.decoder_flow == Flow::Stream
            && !self.lockstep
            && frame.depth == 1
            && !frame.varies();
        reed_solomon
            && counted
            && regular
            && (4..=frame.beats_of(frame.output)).contains(&key.capacity)
    }
}

fn latency(design: &Architecture) -> usize {
    design.latency(Side::Decoder)
}

/// A switch around the decoder may take `added` clocks of the `whole` limit.
fn fit(slow: &Architecture, whole: usize, added: usize) -> Result<Architecture> {
    let limit = whole.saturating_sub(added);
    let with = |budget| Architecture::within(slow.code(), &slow.options, budget).ok();
    let fastest = |budget| {
        with(LatencyBudget { deadline: 0, ..budget }).map(|design| (latency(&design), design))
    };
    // A wide search takes long to build, so a bound from the narrow one rules out what it can.
    let mut shapes = Vec::new();
    for narrow in narrow_shapes(slow) {
        let Some((clocks, _)) = fastest(narrow) else { continue };
        let readout = |widening| slow.readout_beat(&slow.frame.widened(widening));
        let bound = |widening| (clocks + readout(widening)).saturating_sub(readout(1) + 1);
        shapes.extend(
            widenings(slow)
                .into_iter()
                .map(|widening| (bound(widening), LatencyBudget { widening, ..narrow })),
        );
    }
    let mut best: Option<Architecture> = None;
    for &(_, budget) in shapes.iter().filter(|shape| shape.0 <= limit) {
        let smaller = |design: &Architecture| {
            best.as_ref().is_none_or(|best| design.estimated_luts() < best.estimated_luts())
        };
        let Some((clocks, design)) = with(budget).filter(smaller).and_then(|_| fastest(budget))
        else {
            continue;
        };
        // Every clock to spare goes to the solver, whose latency simply adds to the rest.
        let solving = design.solver().map_or(0, |(_, solver)| solver.latency());
        let fitting = limit
            .checked_sub(clocks)
            .and_then(|spare| with(LatencyBudget { deadline: solving + spare, ..budget }));
        best = fitting.filter(smaller).or(best);
    }
    best.ok_or_else(|| {
        shapes.sort_by_key(|shape| shape.0);
        let lower = |least: usize, &(bound, budget): &(usize, LatencyBudget)| {
            (bound < least).then(|| fastest(budget)).flatten().map_or(least, |found| found.0.min(least))
        };
        let least = shapes.iter().fold(latency(slow), lower) + added;
        let remedy = if slow.options.cut_through || slow.decoder_flow != Flow::Stream { "" } else { "; --cut-through needs fewer" };
        Error::Options(format!("--max-latency {whole}: the least latency possible with these options is {least} clocks{remedy}"))
    })
}

/// The ways to be faster that leave the solver and the search alone, the one with the fastest clock first.
fn narrow_shapes(slow: &Architecture) -> Vec<LatencyBudget> {
    let plain = LatencyBudget { lockstep: slow.lockstep, ..LatencyBudget::default() };
    let other = match slow.frame.depth {
        1 => (slow.options.cut_through && !slow.lockstep)
            .then_some(LatencyBudget { lockstep: true, ..plain }),
        _ => Some(LatencyBudget { side_by_side: true, ..plain }),
    };
    [plain].into_iter().chain(other).collect()
}

/// The beats that the search may take at a time, the fewest first.
fn widenings(slow: &Architecture) -> Vec<usize> {
    let frame = &slow.frame;
    if slow.decoder_flow != Flow::Stream
        || frame.varies()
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
