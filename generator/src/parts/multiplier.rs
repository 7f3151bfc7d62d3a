//! Multipliers with a register, in characteristic 2.

use cyclotome_rtl_templates::modules::MULTIPLIER;

use crate::hdl::{Instance, bus};

/// For `lanes` products of `bits` bits, from vectors of so many `terms`. Each register sums up to
/// `group` pairs of terms. Unless they are connected, nothing is added or cleared.
pub(crate) fn new(lanes: usize, bits: usize, terms: usize, group: usize) -> Instance {
    let sizes = [("LANES", lanes), ("BITS", bits), ("TERMS", terms), ("GROUP", group)];
    Instance::library(MULTIPLIER, &sizes)
        .wired([("clear", "1'b0"), ("addends", &bus("", lanes * bits).zero())])
}

/// For one product of elements of so many `bits`, which is whole in its register.
pub(crate) fn whole(bits: usize) -> Instance {
    new(1, bits, bits, bits)
}
