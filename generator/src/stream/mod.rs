//! Blocks that take a stream and give one, and how they are put together. Nothing here knows of codes.

pub(crate) mod assembly;
pub(crate) mod block;
pub(crate) mod facts;
pub(crate) mod shape;
pub(crate) mod skid;
pub(crate) mod stage;
pub(crate) mod switch;
