//! What many stages need: arithmetic, counters and memories.

pub(crate) mod arithmetic;
pub(crate) mod beats;
pub(crate) mod counter;
pub(crate) mod delay;
pub(crate) mod inverter;
pub(crate) mod lane_mask;
pub(crate) mod memory;
pub(crate) mod mode_table;
pub(crate) mod multiplier;
pub(crate) mod symbols;
