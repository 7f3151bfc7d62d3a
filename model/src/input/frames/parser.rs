//! What reads one format.

use super::frame::Frame;
use super::lines::Line;
use super::shapes::Shapes;
use crate::error::Result;

/// It is fed lines, and asked for the frames that those complete. Frames that came before an error
/// can still be taken.
pub(super) trait Parser: Send {
    fn feed(&mut self, line: &Line) -> Result<()>;

    /// The input has ended.
    fn finish(&mut self) -> Result<()>;

    fn take(&mut self) -> Option<Frame>;

    /// What it expects from here on.
    fn shapes(&self) -> &Shapes;

    /// Whether all that it was fed has gone into frames, once those are taken.
    fn is_between_frames(&self) -> bool;

    /// Whether it read what is not the usual look of its format, which then counts for less.
    fn is_stretched(&self) -> bool {
        false
    }
}
