//! The blocks that lie around a codec, which itself knows only systematic words in the plain order,
//! as symbols in lanes. Each takes a beat on every clock.

mod byte_layout;
pub mod cutter;
pub(crate) mod filter;
pub(crate) mod narrow;
pub(crate) mod pacer;
pub(crate) mod pack;
pub(crate) mod reorder;
pub mod reverse;
pub mod scrambler;
pub mod swap;
pub(crate) mod unpack;
