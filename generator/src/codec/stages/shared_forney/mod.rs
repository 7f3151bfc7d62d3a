//! Forney's formula for all lanes at once. A frame has at most t errors, so where the lanes are many
//! one unit that takes an error a clock is smaller than a unit in each.

mod hits;
mod stage;
mod unit;
mod values;

pub(crate) use unit::{SharedForney, entry};
