//! The inner loops that vector instructions speed up, on a processor that turns out to have them.
//! Every caller has a portable way to the same result.

mod types;

pub(crate) use types::{Block, Products};

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Vectors;

#[cfg(not(target_arch = "x86_64"))]
mod absent;
#[cfg(not(target_arch = "x86_64"))]
pub(crate) use absent::Vectors;
