//! Finds, installs and runs the external tools. This crate is internal to `cyclotome`.

mod find;
mod install;
mod process;
mod skip;

use std::path::Path;

pub use find::{Found, Tool, cache_folder};
pub use install::{Group, install};
pub use process::{Finished, Scratch, run, run_checked, tail};
pub use skip::skip;

/// Why a tool could not do its work.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is not installed.
    #[error("{tool} was not found; {remedy}")]
    #[non_exhaustive]
    Missing {
        /// Its name.
        tool: &'static str,
        /// How to get it.
        remedy: String,
    },
    /// It could not start, or it reported an error.
    #[error("{0}")]
    Failed(String),
    /// It was stopped for taking too long.
    #[error("{0}")]
    TimedOut(String),
}

impl Error {
    #[doc(hidden)]
    pub fn io(path: &Path, cause: std::io::Error) -> Self {
        Self::Failed(format!("{}: {cause}", path.display()))
    }
}

pub type Result<T> = std::result::Result<T, Error>;
