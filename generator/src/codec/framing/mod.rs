//! How long a frame is: always the same, as long as its sender makes it, or as its mode says.
//!
//! Three stages count beats: the framer, the search and the frame buffer. Each asks a [`Framing`] to
//! do that for it.

mod by_length;
mod by_mode;
mod fixed;
mod interface;

pub(crate) use interface::{Entering, Framing, Leaving, Wanted};

use super::frame::FrameShape;
use super::shared_modes::Sharing;

/// The framing of frames of this shape, which may be the longest of several modes.
pub(crate) fn of<'a>(frame: &'a FrameShape, modes: Option<&'a Sharing>) -> Box<dyn Framing + 'a> {
    match (modes, frame.min_beats) {
        (Some(modes), _) => Box::new(by_mode::ByMode { frame, modes }),
        (None, Some(least)) => Box::new(by_length::ByLength { frame, least }),
        (None, None) => Box::new(fixed::Fixed { frame }),
    }
}
