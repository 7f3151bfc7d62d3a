//! The frame buffer, where received beats wait for their errors and are corrected.

mod correction;
mod list;
mod lockstep;
mod rings;
mod store;
mod words;

pub(crate) use correction::Correction;
pub(crate) use list::List;
pub(crate) use lockstep::Lockstep;
pub(crate) use rings::Rings;
pub(crate) use store::{Beats, Store};
pub(crate) use words::Words;
