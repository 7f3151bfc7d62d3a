//! The adapters between a core's ports and a bare core, which knows only systematic words in the
//! plain order, as symbols in lanes. Each is elastic, and takes a beat on every clock.

mod byte_layout;
pub(crate) mod filter;
pub(crate) mod front;
pub(crate) mod narrow;
pub(crate) mod pacer;
pub(crate) mod pack;
pub(crate) mod reverse;
pub(crate) mod swap;
pub(crate) mod unpack;

pub(crate) use crate::stream::shape::{Adapter, Plane, Stream};
