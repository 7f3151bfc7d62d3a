//! Frames in files: text in several formats, or raw bytes.

mod advice;
mod bits;
mod bytes;
mod dump;
mod format;
mod frame;
mod lines;
mod modal;
mod packed;
mod parser;
mod reader;
mod shape;
mod symbols;
mod words;

pub use bytes::{binary_frames, blocks};
pub use format::{Format, to_hex, to_text};
pub use frame::Frame;
pub use modal::ModalFrames;
pub use reader::{TextFrames, text_frames};
pub use shape::Shape;
