//! The defining set of a cyclic code.

use crate::algebra::number::{coset, gcd};
use crate::algebra::{Embedding, poly};

/// The exponents z modulo n with c(α^z) = 0 for every codeword: a union of cyclotomic cosets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zeros {
    q: usize,
    member: Vec<bool>,
    elements: Vec<usize>,
    leaders: Vec<usize>,
}

/// Consecutive zeros `first`, `first + step`, ..., for a step coprime to n.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Run {
    /// The first exponent.
    pub first: usize,
    /// The distance between two exponents.
    pub step: usize,
    /// The number of exponents.
    pub length: usize,
}

impl Zeros {
    /// The closure of `exponents` under multiplication by `q` modulo `n`, which are coprime.
    pub fn new(q: usize, n: usize, exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut zeros = Self { q, member: vec![false; n], elements: vec![], leaders: vec![] };
        exponents.into_iter().for_each(|z| zeros.insert(z % n));
        zeros
    }

    /// The roots of a generator, lowest power first, among the powers of α = x^((size − 1)/n).
    pub(crate) fn of_generator(embedding: &Embedding, n: usize, generator: &[u32]) -> Self {
        let (field, q) = (embedding.large(), embedding.small().size());
        let lifted = Vec::from_iter(generator.iter().map(|&c| embedding.up(c)));
        let is_root = |z: &usize| {
            poly::eval(field, &lifted, field.exp(((field.size() - 1) / n * z) as i64)) == 0
        };
        Self::new(q, n, Self::new(q, n, 0..n).leaders().iter().copied().filter(is_root))
    }

    /// Adds the coset of `z`.
    pub fn insert(&mut self, z: usize) {
        if !self.member[z] {
            self.leaders.push(z);
            for conjugate in self.coset(z) {
                self.member[conjugate] = true;
                self.elements.push(conjugate);
            }
        }
    }

    /// The size of the alphabet.
    pub fn q(&self) -> usize {
        self.q
    }

    /// The length of the code before shortening, and the order of α.
    pub fn n(&self) -> usize {
        self.member.len()
    }

    /// Every zero, coset by coset.
    pub fn elements(&self) -> &[usize] {
        &self.elements
    }

    /// One zero of each coset: the first that was named.
    pub fn leaders(&self) -> &[usize] {
        &self.leaders
    }

    /// For each exponent, whether it is a zero.
    pub fn marks(&self) -> &[bool] {
        &self.member
    }

    /// Whether `z` modulo n is a zero.
    #[inline]
    pub fn contains(&self, z: usize) -> bool {
        self.member.get(z).copied().unwrap_or_else(|| self.member[z % self.n()])
    }

    /// z, zq, zq², ...
    pub fn coset(&self, z: usize) -> impl Iterator<Item = usize> + use<> {
        coset(z, self.q, self.n())
    }

    /// a + b modulo n, for a and b up to n.
    #[inline]
    pub(crate) fn add(&self, a: usize, b: usize) -> usize {
        if a + b >= self.n() { a + b - self.n() } else { a + b }
    }

    /// One step from each coset of steps coprime to n; the others find the same patterns.
    pub(crate) fn steps(&self) -> Vec<usize> {
        let n = self.n();
        Self::new(self.q, n, (1..n).filter(|&step| gcd(step, n) == 1)).leaders
    }

    /// The number of consecutive zeros from `first` in this step.
    pub(crate) fn run_from(&self, first: usize, step: usize) -> usize {
        let exponents = std::iter::successors(Some(first), |&z| Some(self.add(z, step)));
        exponents.take(self.n()).take_while(|&z| self.member[z]).count()
    }

    /// Every maximal run in this step.
    pub(crate) fn runs(&self, step: usize) -> impl Iterator<Item = Run> {
        let starts =
            self.elements.iter().filter(move |&&z| !self.member[self.add(z, self.n() - step)]);
        starts.map(move |&first| Run { first, step, length: self.run_from(first, step) })
    }

    /// The longest run in any of `steps`; among equals, the first found.
    pub(crate) fn longest_run(&self, steps: &[usize]) -> Run {
        let mut best = Run { first: 0, step: 1, length: 0 };
        for &step in steps {
            // A longer run has these exponents too. Few pass both tests, so the branch is cheap.
            let [middle, end] = [best.length / 2, best.length].map(|i| i * step % self.n());
            for &first in &self.elements {
                if self.member[self.add(first, middle)] & self.member[self.add(first, end)]
                    && !self.member[self.add(first, self.n() - step)]
                {
                    let length = self.run_from(first, step);
                    if length > best.length {
                        best = Run { first, step, length };
                    }
                }
            }
            if best.length == self.elements.len() {
                break;
            }
        }
        best
    }
}
