//! The LFSR of `modules/pointer.v`, as a sequence of numbers.

/// A maximal LFSR with XNOR feedback, which starts from all zeros.
#[derive(Clone, Copy, Debug)]
pub struct Lfsr {
    pub width: usize,
    pub taps: usize,
}

impl Lfsr {
    pub fn states(self) -> usize {
        (1 << self.width) - 1
    }

    /// Its states in order, without end.
    pub fn sequence(self) -> impl Iterator<Item = usize> {
        let next = move |&state: &usize| {
            let feedback = (state & self.taps).count_ones().is_multiple_of(2);
            Some((state << 1 | usize::from(feedback)) & self.states())
        };
        std::iter::successors(Some(0), next)
    }

    /// The state that follows the one in `name`.
    pub fn advance(self, name: &str) -> String {
        let taps = (0..self.width).rev().filter(|bit| self.taps >> bit & 1 == 1);
        let taps = Vec::from_iter(taps.map(|bit| format!("{name}[{bit}]")));
        format!("{{{name}[{}:0], ~({})}}", self.width - 2, taps.join(" ^ "))
    }
}
