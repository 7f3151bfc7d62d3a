//! Finds the codes that meet a need.

use cyclotome_generator::Options;
use cyclotome_generator::internal::Architecture;
use cyclotome_model::structure::{MAX_LENGTH, MAX_SEARCHED_ERRORS};
use cyclotome_model::{Code, Decoder, Error, Link, catalogue};

use super::demand::check_rates;

/// What a code must carry and correct.
///
/// ```
/// let best = &cyclotome::Need::new(64, 2).search()?[0];
/// assert_eq!((best.code.k(), best.check_bits), (64, 14));
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Need {
    /// The bits of a message.
    pub data_bits: usize,
    /// The bits that one error can hit; 1 unless set.
    pub symbol_bits: usize,
    /// The errors to correct.
    pub correct: usize,
}

/// A code that meets a [`Need`], and for which cores can be generated.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// The code.
    pub code: Code,
    /// The errors that it corrects, which may be more than were needed.
    pub t: usize,
    /// The bits of its check symbols.
    pub check_bits: usize,
    /// A rough size of its decoder, at one symbol a clock.
    pub estimated_luts: usize,
}

impl Choice {
    /// Its bit error rates.
    pub fn link(&self) -> Link {
        Link::of(self.code.n(), self.code.k(), self.t, self.code.symbol_bits())
    }
}

impl Need {
    /// A message of so many bits, with so many single-bit errors.
    pub fn new(data_bits: usize, correct: usize) -> Self {
        Self { data_bits, symbol_bits: 1, correct }
    }

    /// The best few codes of each family: fewest check bits first, and then the smallest decoder.
    /// There are none if no code within the limits is long enough.
    pub fn search(&self) -> Result<Vec<Choice>, Error> {
        let mut options = Options::default();
        options.decoding.correct = Some(self.correct);
        let sized = |candidate: catalogue::Candidate| {
            let code = candidate.decoder.code();
            Some(Choice {
                estimated_luts: Architecture::new(code, &options).ok()?.estimated_luts(),
                t: Decoder::new(code).map_or(self.correct, |decoder| decoder.t()),
                check_bits: candidate.check_bits,
                code: code.clone(),
            })
        };
        let candidates = catalogue::search(self.data_bits, self.symbol_bits, self.correct)?;
        let mut ranking = Vec::from_iter(candidates.into_iter().filter_map(sized));
        ranking.sort_by_key(|choice| (choice.check_bits, choice.estimated_luts));
        Ok(ranking)
    }

    /// The same for the least `correct` that brings a `raw` bit error rate down to a `target`, and
    /// for the next if other codes need that. Its own `correct` is not read.
    pub fn search_by_rates(&self, raw: f64, target: f64) -> Result<Vec<Choice>, Error> {
        check_rates(raw, target)?;
        let (bits, mut ranking) = (self.symbol_bits.clamp(1, 16), Vec::<Choice>::new());
        let (k, meets) = (self.data_bits.div_ceil(bits).clamp(1, MAX_LENGTH), |link: Link| {
            link.output_ber(raw) <= target
        });
        // No code has fewer check symbols than Hamming's bound, so no smaller t can do.
        let checks = |t: usize| {
            ((1..=t).map(|i| ((k + i) as f64 / i as f64).log2()).sum::<f64>() / bits as f64)
                as usize
        };
        let least = (1..MAX_SEARCHED_ERRORS)
            .find(|&t| meets(Link::of(k + checks(t), k, t, bits)))
            .unwrap_or(MAX_SEARCHED_ERRORS);
        for correct in least..=MAX_SEARCHED_ERRORS {
            let last = !ranking.is_empty();
            let mut found = Self { correct, ..self.clone() }.search()?;
            found.retain(|it| {
                meets(it.link())
                    && ranking
                        .iter()
                        .all(|known| known.code.spec().family() != it.code.spec().family())
            });
            ranking.extend(found);
            if last {
                break;
            }
        }
        ranking.sort_by_key(|choice| (choice.check_bits, choice.estimated_luts));
        Ok(ranking)
    }
}
