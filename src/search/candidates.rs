//! The Reed-Solomon and BCH codes that bring a link's errors down far enough.

use cyclotome_model::Link;
use cyclotome_model::structure::MAX_SEARCHED_ERRORS;

use super::demand::LinkNeed;

/// A decoder that is given too many errors may add up to t of its own, which the formula leaves out.
const MARGIN: f64 = 2.0;

/// A code that has not been built yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub k: usize,
    pub t: usize,
    /// The bits of an element of the field, and of a symbol: the same, or 1 for BCH.
    pub m: usize,
    pub bits: usize,
}

impl Candidate {
    /// At most; a few BCH codes need fewer check bits.
    pub fn n(&self) -> usize {
        self.k + self.t * if self.bits == 1 { self.m } else { 2 }
    }

    pub fn overhead(&self) -> f64 {
        (self.n() - self.k) as f64 / self.k as f64
    }

    pub fn name(&self) -> String {
        match self.bits {
            1 => format!("bch:k={},t={},m={}", self.k, self.t, self.m),
            m => format!("rs:n={},k={},m={m}", self.n(), self.k),
        }
    }

    fn suffices(&self, need: &LinkNeed) -> bool {
        MARGIN * Link::of(self.n(), self.k, self.t, self.bits).output_ber(need.raw_ber)
            <= need.target_ber
    }
}

/// For each field and each t, the longest code that is strong enough and has at most so many `bits`.
/// A message is whole bytes, and at least a third of its codeword.
pub(super) fn within(need: &LinkNeed, bits: f64) -> Vec<Candidate> {
    let kinds = (3..=16usize)
        .flat_map(|m| [(m, 1), (m, m)])
        .filter(|kind| kind.1.is_multiple_of(need.symbol_bits));
    let mut all = Vec::new();
    for (m, symbol) in kinds {
        let longest = ((1 << m) - 1).min((bits / symbol as f64) as usize);
        let step = (1..=8usize).find(|symbols| (symbols * symbol).is_multiple_of(8)).unwrap_or(8);
        for t in 1..=MAX_SEARCHED_ERRORS {
            let with = |k: usize| Candidate { k, t, m, bits: symbol };
            let Some(room) = longest.checked_sub(with(0).n()) else { break };
            let lengths = match need.data_bits {
                Some(bits) => vec![bits.div_ceil(symbol)],
                None => Vec::from_iter((step..=room).step_by(step)),
            };
            let count = lengths.partition_point(|&k| k <= room && with(k).suffices(need));
            let best = lengths[..count].last().map(|&k| with(k));
            // A code that would fit the next smaller field is no better than the one there.
            let smaller = m - need.symbol_bits;
            let fills = |code: &Candidate| smaller < 3 || code.n() >> smaller > 0;
            all.extend(best.filter(|code| code.overhead() <= 2.0 && fills(code)));
            if count > 0 && count == lengths.len() {
                break;
            }
        }
    }
    all
}
