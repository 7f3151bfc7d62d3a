//! Tries the readings of some frames, the cheapest first, within a budget of work.

use std::collections::HashSet;

use super::{binary, reed_solomon};
use crate::Symbol;
use crate::wire::{BitOrder, Packing};

/// The field operations after which the search gives up: a few seconds.
const BUDGET: usize = 3_000_000_000;
/// What it takes to build a suggested code and hold it against the frames.
const JUDGING: usize = 3_000_000;
/// The frames that vote on those roots.
const VOTERS: usize = 32;

/// A way to take the numbers of a frame as symbols.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub bits: usize,
    pub length: usize,
    /// The bits of each of the frame's own numbers.
    pub unit: usize,
    /// `None` if those are the symbols.
    pub packing: Option<Packing>,
}

impl Reading {
    pub fn symbols(&self, frame: &[Symbol]) -> Vec<Symbol> {
        match &self.packing {
            Some(packing) => {
                packing.unpack(&Packing::new(self.unit, BitOrder::MSB).pack(frame), self.length)
            }
            None => frame.to_vec(),
        }
    }

    /// How much less likely it is than the plainest, as a factor on its cost.
    fn oddness(&self) -> usize {
        match self.packing.as_ref().map(|packing| packing.bit_order) {
            None | Some(BitOrder::MSB) => 1,
            Some(BitOrder::LSB) => 2,
            Some(_) => 8,
        }
    }
}

/// Roots are sought in three frames at a time, which must all be undamaged. First come threes that
/// share no frame, and then all within each five: if half the frames are whole, some five has three.
fn threes(frames: usize) -> Vec<[usize; 3]> {
    let mut all = Vec::from_iter((0..(frames / 3).min(8)).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]));
    for (a, b, c) in (0..5).flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| (a, b, c)))) {
        let within = (0..frames).step_by(5).map(|first| [a, b, c].map(|i| first + i));
        all.extend(Vec::from_iter(
            within.filter(|three| three[2] < frames && !all.contains(three)),
        ));
    }
    all
}

/// Gives `judge` the CODE strings that a reading suggests, until it is sure of one.
pub(super) fn run(
    readings: &[Reading],
    frames: &[&[Symbol]],
    mut judge: impl FnMut(&Reading, &[String]) -> bool,
) {
    let frames = &frames[..frames.len().min(VOTERS)];
    let (mut tasks, threes) = (Vec::new(), threes(frames.len()));
    for (index, parity_first) in (0..readings.len()).flat_map(|i| [(i, false), (i, true)]) {
        let reading = &readings[index];
        let cost = match reading.bits {
            1 => binary::cost(reading.length, parity_first),
            bits => reed_solomon::cost(bits, reading.length, parity_first),
        };
        let rank = |round: usize| {
            (cost + 100_000) * reading.oddness() * (1 + usize::from(parity_first)) * (round + 1)
        };
        tasks
            .extend((0..threes.len()).map(|round| (rank(round), cost, index, parity_first, round)));
    }
    tasks.sort_by_key(|task| task.0);
    let (mut left, mut fields) = (BUDGET, reed_solomon::Fields::default());
    let mut judged = HashSet::new();
    for (_, cost, index, parity_first, round) in tasks {
        let reading = &readings[index];
        let Some(rest) = left.checked_sub(cost) else { continue };
        left = rest;
        let mut words = Vec::from_iter(frames.iter().map(|frame| reading.symbols(frame)));
        threes[round].into_iter().enumerate().for_each(|(place, frame)| words.swap(place, frame));
        let mut names = match reading.bits {
            1 => binary::suggest(&words, parity_first),
            bits => reed_solomon::suggest(fields.of(bits), &words, parity_first, &mut left),
        };
        names.retain(|name| judged.insert((index, name.clone())));
        left = left.saturating_sub(JUDGING * names.len());
        if !names.is_empty() && judge(reading, &names) {
            return;
        }
    }
}
