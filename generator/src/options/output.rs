//! What leaves the decoder.

use std::fmt;
use std::str::FromStr;

use cyclotome_model::internal::excerpt;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// What leaves the decoder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Output {
    /// The k message symbols.
    #[default]
    Message,
    /// All n symbols.
    Codeword,
    /// For each message symbol, what is to be subtracted from it. The decoder then keeps no frame.
    Errors,
}

impl FromStr for Output {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().as_str() {
            "message" => Ok(Self::Message),
            "codeword" => Ok(Self::Codeword),
            "errors" => Ok(Self::Errors),
            _ => Err(Error::Options(format!(
                "`{}` is not one of message, codeword, errors",
                excerpt(name)
            ))),
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Message => "message",
            Self::Codeword => "codeword",
            Self::Errors => "errors",
        })
    }
}
