//! The face of this module that the library exports.

use serde::Serialize;

use super::distance::Distance;
use super::exact::minimum_distance;
use super::redundancy::Redundancy;
use crate::error::Result;
use crate::matrix::Bursts;
use crate::{Code, Decoder, plan};

/// What is proved about a code's minimum distance.
///
/// Serialised, it holds the certificate of each bound, as `cyclotome info --json` prints them.
///
/// ```
/// # use cyclotome_model::{Analysis, Decoder};
/// let decoder = Decoder::new(&"golay".parse()?)?;
/// let analysis = Analysis::new(&decoder);
/// assert_eq!(analysis.distance(), 7);
/// assert!(analysis.bounds().any(|bound| bound == ("bch", 5)));
/// assert_eq!(analysis.redundancy().hamming, 11);
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Analysis {
    #[serde(skip)]
    code: Code,
    #[serde(flatten)]
    proved: Distance,
    exact_distance: Option<usize>,
}

impl Analysis {
    /// Searches for the bounds of a decoder's code, and checks their certificates.
    pub fn new(decoder: &Decoder) -> Self {
        let proved = Distance::new(decoder);
        Self {
            code: decoder.code().clone(),
            exact_distance: proved.exact.then_some(proved.value),
            proved,
        }
    }

    /// The same with the true distance, or an error if the code and its dual are both too large
    /// to enumerate.
    pub fn exact(decoder: &Decoder) -> Result<Self> {
        let mut analysis = Self::new(decoder);
        let exact = analysis.exact_distance.map_or_else(|| minimum_distance(decoder.code()), Ok)?;
        analysis.exact_distance = Some(exact);
        if exact > analysis.proved.value {
            (analysis.proved.value, analysis.proved.source) = (exact, "enumeration");
        }
        Ok(analysis)
    }

    /// The best lower bound on the minimum distance.
    pub fn distance(&self) -> usize {
        self.proved.value
    }

    /// What proves it: the name of a bound, `construction`, `decoder`, `search` or `enumeration`.
    pub fn proved_by(&self) -> &str {
        self.proved.source
    }

    /// The true distance, if it was found.
    pub fn exact_distance(&self) -> Option<usize> {
        self.exact_distance
    }

    /// The name and value of each bound. A code that is not cyclic has none.
    pub fn bounds(&self) -> impl Iterator<Item = (&str, usize)> {
        let named = self.proved.bounds.iter().flat_map(|bounds| bounds.named());
        named.map(|(name, bound)| (name, bound.value))
    }

    /// Why the decoder corrects fewer errors than the distance allows, if a limit is the cause.
    pub fn shortfall(&self) -> Option<&str> {
        self.proved.shortfall.as_deref()
    }

    /// The most errors that the model corrects if [`DecoderOptions::correct`](crate::DecoderOptions::correct)
    /// asks for them, where that is more than by default and in hardware.
    pub fn model_radius(&self) -> Option<usize> {
        let t = Decoder::new(&self.code).ok().filter(|_| self.shortfall().is_some())?.t();
        Some(plan::reach(&self.code, self.distance())).filter(|&reach| reach > t)
    }

    /// The longest burst that the code can correct, unless it is too large to find out.
    pub fn longest_burst(&self) -> Option<usize> {
        Bursts::longest(&self.code).ok().map(|bursts| bursts.length)
    }

    /// The code's check symbols beside those of other codes of this distance.
    pub fn redundancy(&self) -> Redundancy {
        Redundancy::new(&self.code, self.distance())
    }
}

/// The bounds with their certificates, whose types may change.
pub fn certified(analysis: &Analysis) -> Option<&crate::bounds::Bounds> {
    analysis.proved.bounds.as_ref()
}
