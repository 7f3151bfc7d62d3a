//! The family of devices that a core is tuned for.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// A family of FPGAs whose own primitives a core may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Target {
    /// Lattice's ECP5. Block RAMs then use their own output registers.
    #[default]
    Ecp5,
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        name.eq_ignore_ascii_case("ecp5").then_some(Self::Ecp5).ok_or_else(|| {
            Error::Options(
                "only ecp5 has cores of its own; without a target they suit every FPGA".into(),
            )
        })
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ecp5")
    }
}
