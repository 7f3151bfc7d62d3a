//! Decoding through a concatenated BCH code that is never formed.
//!
//! Writing each symbol δ of GF(q) as its ℓ traces Tr(δ·β^j) over GF(r) gives a cyclic code of
//! length ℓn with the zeros γ^s for s = b, b+1, .... Each of its syndromes is either zero or a
//! conjugate of an evaluation of the received word itself.

use super::{Evaluations, KeyEquation, Probe, Term};
use crate::algebra::number::{coset, inverse, residue};
use crate::structure::Cyclic;
use crate::zeros::Zeros;

/// An irreducible cyclic [ℓ, h] inner code over GF(r), and the run of zeros that it leads to.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Inner {
    /// The outer alphabet, r^h.
    pub q: usize,
    /// The outer length.
    pub n: usize,
    /// The designed distance of the outer code.
    pub distance: usize,
    /// The inner alphabet.
    pub r: usize,
    /// The inner dimension.
    pub h: usize,
    /// The inner length ℓ.
    pub ell: usize,
    /// The first zero of the concatenated code.
    pub b: i64,
    /// β = γ^(w·n).
    pub w: usize,
}

impl Inner {
    /// `errors` times the mean weight of a nonzero inner codeword, rounded down.
    pub fn weight(&self, errors: usize) -> usize {
        (self.r - 1) * (self.q / self.r) * self.ell * errors / (self.q - 1)
    }

    /// D − 1, the number of consecutive zeros of the concatenated code.
    pub fn run(&self) -> usize {
        self.weight(self.distance - 1)
    }

    /// Whether all nonzero inner codewords weigh the same: β meets every line of GF(q) over GF(r).
    pub fn equidistant(&self) -> bool {
        crate::algebra::number::lcm(self.ell, self.r - 1) == self.q - 1
    }

    /// (j, i) such that syndrome s is r(α^i)^(r^j), or `None` if it vanishes for every word.
    fn source(&self, s: i64) -> Option<(usize, usize)> {
        let Self { n, r, ell, w, .. } = *self;
        let j = coset(w * n % ell, r, ell).position(|c| c == residue(s, ell))?;
        Some((j, residue(s, n) * inverse(r.pow(j as u32) * ell, n) % n))
    }

    /// The defining set of the outer code.
    pub fn zeros(&self) -> Zeros {
        let exponents = (self.b..self.b + self.run() as i64).filter_map(|s| self.source(s));
        Zeros::new(self.q, self.n, exponents.map(|(_, i)| i))
    }

    /// The first exponent and length of the run, extended over the zeros that it has for free,
    /// but not past the weight of d errors, which is all that list decoding can use.
    pub fn widened(&self, zeros: &Zeros) -> (i64, usize) {
        let free = |s: &i64| self.source(*s).is_none_or(|(_, i)| zeros.contains(i));
        let room = (self.weight(self.distance) - 1).saturating_sub(self.run());
        let above = (self.b + self.run() as i64..).take(room).take_while(free).count();
        let below = (1..).map(|i| self.b - i).take(room - above).take_while(free).count();
        (self.b - below as i64, self.run() + above + below)
    }

    /// γ, and the trace Tr(δ·β^j) of an element of the locator field.
    pub fn traces(&self, code: &Cyclic) -> (u32, impl Fn(u32, usize) -> u32 + use<>) {
        let (field, Self { n, r, h, ell, w, .. }) = (code.embedding.large().clone(), *self);
        let gamma = field.exp(((field.size() - 1) / (ell * n)) as i64);
        let trace = move |delta: u32, j: usize| {
            let product = field.mul(delta, field.pow(gamma, (w * n * j) as i64));
            field.sum((0..h).map(|i| field.pow(product, r.pow(i as u32) as i64)))
        };
        (gamma, trace)
    }

    pub(super) fn key_equation(&self, code: &Cyclic) -> KeyEquation {
        let (evaluations, field) = (Evaluations::of(code), code.embedding.large());
        let (p, step) = (field.characteristic(), inverse(self.ell, self.n));
        let (gamma, trace) = self.traces(code);
        // γ is α^step, which moves along the frame, times this, which moves within a symbol.
        let within = field.div(gamma, evaluations.power(step as i64));
        let forney = self.r > 2;
        // A radius below the designed one takes the part of the run that is nearest to zero.
        let b = self.b.max(1 - self.run() as i64).min(0);

        // The first h traces fix a symbol, through the dual basis.
        let probe = |j: usize| {
            let mut elements = (0..self.q as u32).map(|delta| code.embedding.up(delta));
            let dual =
                elements.find(|&delta| (0..self.h).all(|i| trace(delta, i) == u32::from(i == j)));
            let (dual, root) =
                (dual.expect("powers of β are a basis"), field.pow(within, j as i64));
            let constant = field.mul(self.ell as u32 % p, field.neg(field.pow(root, b)));
            Probe { root, scale: if forney { field.mul(dual, constant) } else { dual } }
        };
        let term = |(j, i): (usize, usize)| {
            let term = evaluations.term(i, 1);
            Term { frobenius: term.frobenius + j * self.r.ilog(p as usize) as usize, ..term }
        };
        KeyEquation {
            name: "concatenated BCH",
            terms: (b..b + self.run() as i64).map(|s| self.source(s).map(term)).collect(),
            first: residue(b, self.n) * step % self.n,
            step,
            degree_per_error: self.weight(1),
            capacity: self.run() / 2,
            probes: (0..self.h).map(probe).collect(),
            multiplicity: 1,
            forney,
            squares: false,
            erasure_factor: Vec::new(),
            recheck: (0..code.zeros.leaders().len()).collect(),
            multipliers: !self.equidistant(),
            evaluations,
        }
    }
}
