//! Frames in files: text in several formats, or raw bytes.

mod advice;
mod bits;
mod bytes;
mod ccsds;
mod dump;
mod format;
mod frame;
mod lines;
mod literal;
mod packed;
mod parser;
mod reader;
mod shape;
mod shapes;
mod symbols;
mod words;

pub use bytes::{binary_frames, blocks};
pub use ccsds::CcsdsWatch;
pub use format::{Format, to_hex, to_text};
pub use frame::Frame;
pub(crate) use lines::unreadable;
pub use reader::{TextFrames, text_frames};
pub use shape::Shape;
pub use shapes::Shapes;
