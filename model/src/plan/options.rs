//! What a user may choose about decoding.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, excerpt};

/// The algorithm that solves the key equation. All give the same decoded frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Solver {
    /// Whichever is cheapest, closed forms included.
    #[default]
    #[serde(rename = "auto")]
    Auto,
    /// Berlekamp-Massey.
    #[serde(rename = "bm")]
    BerlekampMassey,
    /// The extended Euclidean algorithm.
    #[serde(rename = "eea")]
    Euclid,
}

/// The kind of decoder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DecoderKind {
    /// Whichever corrects more errors; the algebraic one if they tie.
    #[default]
    Auto,
    /// Syndromes, a key equation and a search for its roots.
    Algebraic,
    /// A table of the error patterns that touch one position.
    Meggitt,
}

/// Gives an enum the spellings of the command line.
macro_rules! spellings {
    ($type:ty, $($name:literal => $variant:ident),+) => {
        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                match name.trim().to_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(Error::Input(format!("`{}` is not one of {}", excerpt(name), [$($name),+].join(", ")))),
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$variant => $name),+ })
            }
        }
    };
}

spellings!(Solver, "auto" => Auto, "bm" => BerlekampMassey, "eea" => Euclid);
spellings!(DecoderKind, "auto" => Auto, "algebraic" => Algebraic, "meggitt" => Meggitt);

/// The choices for a [`Decoder`](crate::Decoder). Start from `default()` and set fields.
///
/// ```
/// # use cyclotome_model::{Decoder, DecoderOptions};
/// let mut options = DecoderOptions::default();
/// options.correct = Some(6);
/// assert_eq!(Decoder::with_options(&"dvb".parse()?, &options)?.t(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DecoderOptions {
    /// Corrects at most this many errors, and so detects more. With 0, erasures are still filled.
    pub correct: Option<usize>,
    /// Accepts erased symbols.
    pub erasures: bool,
    /// The key-equation solver.
    pub solver: Solver,
    /// The kind of decoder.
    pub decoder: DecoderKind,
    /// Corrects any one burst within so many symbols, in place of scattered errors.
    pub burst: Option<usize>,
}
