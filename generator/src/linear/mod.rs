//! Constant linear maps over the prime field. Every sum and constant product in a core is one.

mod emit;
mod functionals;
mod map;
mod space;
mod subexpressions;

pub(crate) use emit::digit_functions;
pub(crate) use map::LinearMap;
pub(crate) use space::{Slot, Space, from_coordinates, to_coordinates};
