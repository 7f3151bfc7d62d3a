//! Searches stop after a fixed amount of work, never by the clock, so their results repeat.

/// The work that a search has left, in rough inner-loop steps.
#[derive(Debug)]
pub(crate) struct Budget {
    left: usize,
}

impl Budget {
    /// The allowance of one search on a code of length `n`.
    pub fn for_length(n: usize) -> Self {
        Self { left: if n <= 255 { 30_000_000 } else { 250_000_000 } }
    }

    /// Spends `work`; `None` once the budget is gone.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.left = self.left.saturating_sub(work);
        (self.left > 0).then_some(())
    }

    /// Whether the search ran to its end.
    pub fn sufficed(&self) -> bool {
        self.left > 0
    }
}
