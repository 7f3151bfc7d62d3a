//! Finds the code of some whole frames.
//!
//! The difference of two codewords is free of any mask, and a multiple of the generator. So the
//! roots that most differences share are the generator's, once the frames are read as the right
//! symbols of the right field.

mod binary;
mod capture;
mod describe;
mod reed_solomon;
mod search;
mod verify;

pub use capture::Capture;
pub use verify::Identified;
