//! The values of a word at the zeros of its cyclic code.

use std::sync::OnceLock;

use crate::algebra::poly;
use crate::plan::Evaluations;

#[derive(Debug)]
pub(super) struct Syndromes {
    pub evaluations: Evaluations,
    /// α^z for each evaluation.
    points: Vec<u32>,
    /// For binary words, each point's powers, as far as a remainder reaches.
    powers: OnceLock<Vec<u32>>,
}

impl Syndromes {
    pub fn new(evaluations: Evaluations) -> Self {
        let points =
            evaluations.zeros.leaders().iter().map(|&z| evaluations.power(z as i64)).collect();
        Self { evaluations, points, powers: OnceLock::new() }
    }

    /// The value of every evaluation, from the remainder of the word; lowest power first.
    pub fn of(&self, remainder: &[u32]) -> Vec<u32> {
        let (field, embedding) = (self.evaluations.field(), &self.evaluations.embedding);
        if embedding.small().size() > 2 {
            let lifted: Vec<u32> = remainder.iter().map(|&c| embedding.up(c)).collect();
            return self.points.iter().map(|&point| poly::eval(field, &lifted, point)).collect();
        }
        // Every remainder of a code has the same length.
        let powers = self.powers.get_or_init(|| {
            let row = |&point: &u32| (0..remainder.len()).map(move |i| field.pow(point, i as i64));
            self.points.iter().flat_map(row).collect()
        });
        let sum = |row: &[u32]| {
            row.iter()
                .zip(remainder)
                .fold(0, |sum, (power, bit)| sum ^ (power & bit.wrapping_neg()))
        };
        powers.chunks(remainder.len()).map(sum).collect()
    }
}
