//! The syndrome units: one for the received word, and one that rechecks the errors found.

mod sums;
mod unit;

pub(crate) use sums::{describe, word};
pub(crate) use unit::{Handover, of_message, recheck, stage};
