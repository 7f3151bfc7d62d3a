//! Why a simulation or proof could not be run. A mismatch is a result, not an error.

/// A refusal, or a tool's failure.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The code, or a frame, is not valid.
    #[error(transparent)]
    Model(#[from] cyclotome_model::Error),
    /// The core cannot be generated or read.
    #[error(transparent)]
    Generator(#[from] cyclotome_generator::Error),
    /// A tool is missing, failed or took too long.
    #[error(transparent)]
    Tool(#[from] cyclotome_tools::Error),
    /// A suite or a setting is not valid.
    #[error("{0}")]
    Input(String),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
