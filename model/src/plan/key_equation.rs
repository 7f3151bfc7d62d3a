//! The data in which BCH, Reed-Solomon, weighted and concatenated decoding differ.
//!
//! Position i is the coefficient of x^i, and X = α^(i·step) is its locator. The syndrome
//! sequence S obeys Λ·S = Ω modulo x^L, where every error adds a factor to Λ.

use crate::algebra::{Embedding, Field};
use crate::structure::Cyclic;
use crate::zeros::Zeros;

/// The values r(α^z) of a received word, one for each coset of zeros. All vanish for a codeword.
#[derive(Clone, Debug)]
pub struct Evaluations {
    /// The symbols inside the field where the decoder works.
    pub embedding: Embedding,
    /// α in that field.
    pub alpha: u32,
    /// The defining set, whose leaders are the exponents z.
    pub zeros: Zeros,
}

impl Evaluations {
    /// The evaluations of `code` in its own locator field.
    pub fn of(code: &Cyclic) -> Self {
        Self { embedding: code.embedding.clone(), alpha: code.alpha, zeros: code.zeros.clone() }
    }

    /// The field where the decoder works.
    pub fn field(&self) -> &Field {
        self.embedding.large()
    }

    /// α to any power.
    #[inline]
    pub fn power(&self, exponent: i64) -> u32 {
        self.field().pow(self.alpha, exponent)
    }

    /// How `weight`·r(α^z) follows from the evaluation of the leader of z, which must be a zero.
    pub(super) fn term(&self, z: usize, weight: u32) -> Term {
        let (z, leaders) = (z % self.zeros.n(), self.zeros.leaders().iter());
        let (evaluation, steps) = leaders
            .enumerate()
            .find_map(|(i, &leader)| Some((i, self.zeros.coset(leader).position(|c| c == z)?)))
            .expect("a plan uses zeros of the code only");
        Term { evaluation, frobenius: steps * self.embedding.small().degree(), weight }
    }
}

/// A term of the syndrome sequence: `weight` times an evaluation to the power p^`frobenius`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// The index of the evaluation.
    pub evaluation: usize,
    /// How often the Frobenius map is applied to it.
    pub frobenius: usize,
    /// The constant factor.
    pub weight: u32,
}

impl Term {
    /// The term, given the value of its evaluation.
    #[inline]
    pub fn apply(&self, field: &Field, value: u32) -> u32 {
        let conjugate =
            if self.frobenius == 0 { value } else { field.frobenius(value, self.frobenius) };
        field.mul(self.weight, conjugate)
    }
}

/// A point at which the search tests each position: x = `root`/X.
///
/// If Λ(x) = 0, the error there gains `scale`; with Forney's formula it gains
/// `scale`·Ω(x)·α^(−i·first) / (x^μ·Λ⁽μ⁾(x)), where Λ⁽μ⁾ is the Hasse derivative.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// A root of the factor that an error at position 0 adds to Λ.
    pub root: u32,
    /// The constant of the error value.
    pub scale: u32,
}

/// An algebraic decoder.
#[derive(Clone, Debug)]
pub struct KeyEquation {
    /// What people call it.
    pub name: &'static str,
    /// What is computed from the received word.
    pub evaluations: Evaluations,
    /// The L terms of the syndrome sequence; `None` is zero.
    pub terms: Vec<Option<Term>>,
    /// Term j of an error at position i carries α^(i·(first + j·step)).
    pub first: usize,
    /// See `first`.
    pub step: usize,
    /// The degree u that one error adds to Λ; an average when `multipliers` is set.
    pub degree_per_error: usize,
    /// The largest degree of Λ: L/2, or L with erasures.
    pub capacity: usize,
    /// The points of the search.
    pub probes: Vec<Probe>,
    /// The multiplicity μ of each probe's root.
    pub multiplicity: usize,
    /// Whether error values need Forney's formula.
    pub forney: bool,
    /// Whether S(2j+1) = S(j)², so that every second discrepancy vanishes.
    pub squares: bool,
    /// An erasure adds the factor 1 − c·X·x for each c here. Empty without erasures.
    pub erasure_factor: Vec<u32>,
    /// The evaluations that the errors found must reproduce, as counting roots does not cover them.
    pub recheck: Vec<usize>,
    /// Whether nonzero multiples of the word must be tried until one decodes.
    pub multipliers: bool,
}

impl KeyEquation {
    /// The field where the decoder works.
    pub fn field(&self) -> &Field {
        self.evaluations.field()
    }

    /// The locator X of a position.
    #[inline]
    pub fn locator(&self, position: i64) -> u32 {
        self.evaluations.power(position * self.step as i64)
    }

    /// The syndrome sequence that follows from the values of the evaluations.
    pub fn sequence(&self, values: &[u32]) -> Vec<u32> {
        let term =
            |term: &Option<Term>| term.map_or(0, |t| t.apply(self.field(), values[t.evaluation]));
        self.terms.iter().map(term).collect()
    }
}
