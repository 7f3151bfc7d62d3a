//! The mode of each frame of a stimulus.

use cyclotome_generator::internal::Architecture;
use rand::Rng;
use rand::seq::IteratorRandom;

/// Random modes, which go through every ordered pair before they repeat one where they can.
pub(crate) struct ModeOrder {
    /// How often each mode has followed each.
    pairs: Vec<Vec<usize>>,
    /// The numbers that the port can carry.
    numbers: usize,
    last: usize,
    /// The mode of all frames, for a while.
    pub only: Option<usize>,
}

impl ModeOrder {
    pub fn new(design: &Architecture) -> Self {
        let count = design.modes.len().max(1);
        Self {
            pairs: vec![vec![0; count]; count],
            numbers: 1 << design.mode_bits(),
            last: 0,
            only: None,
        }
    }

    /// Only an `unruly` frame may have a number that no mode has.
    pub fn next(&mut self, unruly: bool, rng: &mut impl Rng) -> usize {
        let count = self.pairs.len();
        if count == 1 || self.only.is_some() {
            return self.only.unwrap_or(0);
        }
        if unruly && count < self.numbers && rng.random_ratio(1, 12) {
            return rng.random_range(count..self.numbers);
        }
        let followers = &mut self.pairs[self.last];
        let least = followers.iter().copied().min();
        self.last =
            (0..count).filter(|&mode| Some(followers[mode]) == least).choose(rng).unwrap_or(0);
        followers[self.last] += 1;
        self.last
    }
}
