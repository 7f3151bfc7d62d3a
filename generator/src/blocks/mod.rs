//! The adapters between a core's ports and a bare core, which knows only systematic words in the
//! plain order, as symbols in lanes. Each is elastic, and takes a beat on every clock.

pub(crate) mod filter;
pub(crate) mod front;
mod layout;
pub(crate) mod narrow;
pub(crate) mod pacer;
pub(crate) mod pack;
pub(crate) mod reverse;
mod stream;
pub(crate) mod swap;
pub(crate) mod unpack;

pub(crate) use stream::{Adapter, Plane, Stream};
