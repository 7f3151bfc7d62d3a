//! The wire format: which symbols of a codeword are sent, in what order, and how they become bytes.
//! The model, the generator, the benches and the datasheet all read it here.

mod format;
mod order;
mod packing;

pub use format::Wire;
pub use order::Order;
pub use packing::{BitOrder, Packing, Part};
