//! Fields, code families, distance bounds, and the bit-exact encoder and decoders that
//! `cyclotome` checks its hardware against. This crate knows nothing of hardware.
//!
//! Data runs one way: [`CodeSpec`] → [`Code`] → [`plan::DecodingPlan`] → [`Decoder`]. The items at
//! the root are re-exported by the `cyclotome` crate and are stable. The modules serve the other
//! crates of the workspace and may change.

#![warn(missing_docs)]

pub mod algebra;
pub mod analysis;
pub mod bounds;
pub mod catalogue;
mod code;
pub mod decode;
mod divider;
mod error;
mod family;
pub mod flash;
mod identify;
mod inner;
pub mod input;
pub mod interleave;
mod linear;
pub mod link;
mod list;
pub mod matrix;
mod norm;
mod packed;
pub mod plan;
pub mod structure;
mod vector;
pub mod wire;
mod zeros;

pub use algebra::{Field, Symbol};
pub use analysis::{Analysis, Link, Redundancy};
pub use code::Code;
pub use decode::{Decoded, Decoder};
pub use error::Error;
pub use identify::{Capture, Identified};
pub use input::spec::CodeSpec;
pub use list::ListDecoder;
pub use plan::{DecoderKind, DecoderOptions, Solver};

/// Helpers and types that the workspace shares.
pub mod internal {
    pub use crate::code::Layout;
    pub use crate::error::{counted, did_you_mean, excerpt};
    pub use crate::family::meanings::meaning;
    pub use crate::family::{common_keys, families};
    pub use crate::inner::Inner;
    pub use crate::input::spec::spec_file;
    pub use crate::norm::NormCode;
    pub use crate::packed::ByteCodec;
    pub use crate::zeros::{Run, Zeros};
}
