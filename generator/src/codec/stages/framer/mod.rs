//! The input stage of both streaming cores, for frames of one length or of any.

pub(crate) mod fixed;
mod input;
pub(crate) mod modal;
pub(crate) mod variable;
