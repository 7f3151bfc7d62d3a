//! The frame buffer, where received beats wait for their errors and are corrected.

mod correction;
mod lockstep;
mod rings;
mod words;

pub(crate) use correction::Correction;
pub(crate) use lockstep::Lockstep;
pub(crate) use rings::Rings;
