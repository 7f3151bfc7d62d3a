//! The two rows of cells on which Berlekamp-Massey and Euclid both work.

use cyclotome_model::Solver;
use cyclotome_model::algebra::number::bits;
use cyclotome_model::plan::KeyEquation;
use cyclotome_rtl_templates::solver::{Coefficient, Lengths, Results};

use super::demand::Demand;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    BerlekampMassey,
    BinaryBerlekampMassey,
    Euclid,
}

/// What the second row of cells starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SavedSeed {
    Zero,
    Work,
    Own,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Array {
    pub algorithm: Algorithm,
    pub cells: usize,
    pub iterations: usize,
    pub saved_seed: SavedSeed,
}

impl Array {
    pub fn new(demand: &Demand) -> Self {
        let (key, t) = (demand.key, demand.key.capacity);
        // Without erasures the second row may start from zero, which saves loading it.
        let seed = if demand.erasures { SavedSeed::Work } else { SavedSeed::Zero };
        let (algorithm, saved_seed) = match demand.choice {
            Solver::Euclid => (Algorithm::Euclid, seed),
            _ if key.squares => (Algorithm::BinaryBerlekampMassey, SavedSeed::Own),
            Solver::BerlekampMassey => (Algorithm::BerlekampMassey, seed),
            Solver::Auto | _ => (Algorithm::Euclid, seed),
        };
        let (cells, iterations) = match algorithm {
            Algorithm::BinaryBerlekampMassey => (t + t / 2 * 2 + 1, t),
            Algorithm::BerlekampMassey | Algorithm::Euclid => {
                (key.terms.len() + t + 1, key.terms.len())
            }
        };
        Self { algorithm, cells, iterations, saved_seed }
    }

    /// The most clocks that a pass over the cells may take. One more pass loads them.
    pub fn most_rows(&self, demand: &Demand) -> usize {
        demand.interval.min(demand.deadline.saturating_sub(1)) / (self.iterations + 1)
    }

    /// A binary iteration consumes two syndromes, so they may be counted in pairs.
    pub fn counts_pairs(&self) -> bool {
        self.algorithm == Algorithm::BinaryBerlekampMassey
    }

    pub fn name(&self) -> &'static str {
        if self.algorithm == Algorithm::Euclid { "Euclid" } else { "Berlekamp-Massey" }
    }

    /// Berlekamp-Massey leaves the part of Λ·S from x^L up.
    pub fn evaluator_offset(&self, key: &KeyEquation) -> usize {
        if self.algorithm == Algorithm::BerlekampMassey { key.terms.len() } else { 0 }
    }

    /// Euclid works from the highest syndrome down, so it wants every erasure's factor reversed.
    pub fn erasure_direction(&self) -> i64 {
        if self.algorithm == Algorithm::Euclid { -1 } else { 1 }
    }

    pub fn lengths(&self, key: &KeyEquation) -> Lengths {
        let spare_bits = bits(key.terms.len() + 1) + 1;
        let (turned, gained) = match self.algorithm {
            Algorithm::BinaryBerlekampMassey => ('-', 2),
            Algorithm::BerlekampMassey | Algorithm::Euclid => ('~', 1),
        };
        let next_spare =
            format!("swap ? {turned}spare_syndromes : spare_syndromes + {spare_bits}'d{gained}");
        Lengths { degree_bits: bits(key.capacity), spare_bits, next_spare }
    }

    pub fn results(&self, key: &KeyEquation) -> Results {
        let t = key.capacity;
        let locator = (0..=t).map(|j| {
            let cell = match self.algorithm {
                Algorithm::BerlekampMassey => t + j,
                Algorithm::BinaryBerlekampMassey => t / 2 + j / 2 + j % 2 * (t / 2 + 1),
                Algorithm::Euclid => 2 * t - j,
            };
            Coefficient { name: format!("locator, x^{j}"), cell }
        });
        let evaluator = (0..t).filter(|_| key.forney).map(|j| Coefficient {
            name: format!("evaluator, x^{}", j + self.evaluator_offset(key)),
            cell: if self.algorithm == Algorithm::Euclid { t - 1 - j } else { j },
        });
        Results { coefficients: locator.chain(evaluator).collect(), one: None }
    }

    /// How the algorithm works without a division, for the module's header.
    pub fn explain(&self, erasures: bool) -> String {
        self.explain_with("pivot * work[i + 1] - discrepancy * saved[i]", erasures)
    }

    /// The same for any `update` of a cell.
    pub fn explain_with(&self, update: &str, erasures: bool) -> String {
        let algorithm = match self.algorithm {
            Algorithm::BerlekampMassey => {
                "Berlekamp-Massey, reformulated after Sarwate and Shanbhag. `work` \
                is the locator times the syndromes, moving down a cell each iteration, so its lowest cell is the \
                discrepancy; the locator itself follows in the cells above. `saved` is the same for the register \
                before its last growth, and `pivot` the discrepancy of that time."
            }
            Algorithm::BinaryBerlekampMassey => {
                "Berlekamp-Massey for a binary code, where every second \
                discrepancy is zero. `work` holds the other discrepancies, the next in its lowest cell, with the \
                even and then the odd half of the locator above them. `saved` is the same for the register before \
                its last growth, and `pivot` the discrepancy of that time."
            }
            Algorithm::Euclid => {
                "the extended Euclidean algorithm, without a search for degrees. `work` \
                is the dividend and `saved` the divisor, each a remainder followed by its cofactor, with the highest \
                power in the lowest cell. Each iteration cancels the dividend's top coefficient (`discrepancy`) \
                against the divisor's (`pivot`), and the two trade places when the dividend's degree has become \
                the smaller. The last remainder is the evaluator, and its cofactor the locator."
            }
        };
        format!(
            "Solves locator(x) * syndrome(x) = evaluator(x) modulo a power of x, by {algorithm}\n\n    \
             work[i] <= {update}\n\n\
             `spare_syndromes` is the number of syndromes consumed, less twice the errors found; below zero, the \
             errors are too many.{}\n\n",
            if erasures {
                " The first iterations multiply in the erasures, with their locators as `discrepancy`."
            } else {
                ""
            }
        )
    }
}
