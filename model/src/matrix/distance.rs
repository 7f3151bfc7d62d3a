//! The lightest codeword, by meeting in the middle: it is two patterns with one syndrome.

use rustc_hash::FxHashSet;

use super::columns::ParityCheck;
use super::keys::{Keys, patterns, stop_if};

/// The most syndromes that are stored, and the most that are tried against those. The limits count
/// steps and not seconds, so that every machine proves the same.
const MAX_STORED: usize = 1 << 21;
const MAX_TRIED: usize = 1 << 25;

/// A lower bound on the distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Searched {
    pub distance: usize,
    /// Whether a codeword of that weight was found.
    pub exact: bool,
}

/// Tries one weight after another, until it has proved the distance `enough` or runs out of steps.
pub(crate) fn search(check: &ParityCheck, enough: usize) -> Searched {
    if check.columns.iter().any(|column| column.iter().all(|&entry| entry == 0)) {
        return Searched { distance: 1, exact: true };
    }
    let Some(keys) = Keys::new(check) else { return Searched { distance: 2, exact: false } };
    let (q, n, mut stored) = (check.field.size(), check.columns.len(), FxHashSet::default());
    // A multiple of a generator can be shifted and scaled until it starts with a given error.
    let anchored = usize::from(check.generator.is_some());
    let start = if anchored == 1 { keys.without(0, 0, 1) } else { 0 };
    let mut left = MAX_TRIED / keys.cost();
    for distance in 2..enough {
        let (light, heavy) = ((distance - anchored) / 2, (distance - anchored).div_ceil(2));
        let fresh = light == heavy || distance == 2;
        if patterns(q, n - anchored, light) > MAX_STORED / keys.cost() {
            return Searched { distance, exact: false };
        }
        let mut found = false;
        if fresh {
            stored.clear();
            found = keys
                .shell(start, anchored, light, &mut |key| stop_if(!stored.insert(key)))
                .is_some();
        }
        // Without an anchor, two halves of one weight have met already.
        if !found && (anchored == 1 || light < heavy) {
            let mut try_one = |key| {
                (left, found) = (left.saturating_sub(1), stored.contains(&key));
                stop_if(found || left == 0)
            };
            keys.shell(0, anchored, heavy, &mut try_one);
        }
        if found || left == 0 {
            return Searched { distance, exact: found && keys.is_exact() };
        }
    }
    Searched { distance: enough.max(2), exact: false }
}
