//! Why a core cannot be generated or written.

use std::path::{Path, PathBuf};

/// A refusal. The message names the cause and, where there is one, the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The code or its decoder cannot be built.
    #[error(transparent)]
    Model(#[from] cyclotome_model::Error),
    /// An option is out of range, or cannot work with this code or another option.
    #[error("{0}")]
    Options(String),
    /// A file or folder cannot be read or written, or is in the way.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    File {
        /// Which.
        path: PathBuf,
        /// Why.
        reason: String,
    },
}

impl Error {
    pub(crate) fn file(path: &Path, reason: impl ToString) -> Self {
        Self::File { path: path.into(), reason: reason.to_string() }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
