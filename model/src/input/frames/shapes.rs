//! Which shape each frame of an input has, where the input has several modes.

use std::sync::Arc;

use super::frame::Frame;
use super::lines::Line;
use super::shape::Shape;
use crate::error::{Error, Result, excerpt};

/// A shape for each mode, and the mode of the next frame. Most inputs have one.
#[derive(Clone, Debug)]
pub struct Shapes {
    shapes: Arc<[Shape]>,
    sequence: Arc<[usize]>,
    /// The next frame's place in the sequence, and its mode if its line named one.
    index: usize,
    named: Option<usize>,
}

impl From<Shape> for Shapes {
    fn from(shape: Shape) -> Self {
        Self { shapes: [shape].into(), sequence: [0].into(), index: 0, named: None }
    }
}

impl Shapes {
    /// Frames that name no mode take those of `sequence`, again and again.
    pub fn new(shapes: Vec<Shape>, sequence: &[usize]) -> Result<Self> {
        if shapes.len() == 1 && !sequence.is_empty() {
            return Err(Error::Input("--sequence needs several modes".into()));
        }
        let sequence = if sequence.is_empty() { &[0] } else { sequence };
        let this = Self { shapes: shapes.into(), sequence: sequence.into(), index: 0, named: None };
        match sequence.iter().find(|&&mode| mode >= this.shapes.len()) {
            Some(mode) => {
                Err(Error::Input(format!("--sequence: {}", this.no_such(&mode.to_string()))))
            }
            None => Ok(this),
        }
    }

    fn no_such(&self, mode: &str) -> String {
        match self.shapes.len() {
            1 => format!("`@{}` names a mode, which needs --mode", excerpt(mode)),
            count => format!("there is no mode `{}`, only 0 to {}", excerpt(mode), count - 1),
        }
    }

    pub(super) fn has_modes(&self) -> bool {
        self.shapes.len() > 1
    }

    pub(super) fn mode(&self) -> usize {
        self.named.unwrap_or(self.sequence[self.index])
    }

    /// The shape of the next frame.
    pub(super) fn next(&self) -> &Shape {
        &self.shapes[self.mode()]
    }

    /// The symbols of the longest frame of any mode.
    pub(super) fn longest(&self) -> usize {
        self.shapes.iter().map(Shape::longest).max().unwrap_or(0)
    }

    /// Gives the next frame the mode that a line names. No frame may have been `begun`.
    pub(super) fn name(&mut self, line: &Line, number: &str, begun: bool) -> Result<()> {
        let known =
            number.parse().ok().filter(|&mode| self.has_modes() && mode < self.shapes.len());
        let mode = known.ok_or_else(|| line.refuse(self.no_such(number)))?;
        if begun || self.named.is_some() {
            return Err(line.refuse("it names a mode, but the frame before it is not whole"));
        }
        self.named = Some(mode);
        Ok(())
    }

    /// Gives a finished frame its mode, and moves on to the next.
    pub(super) fn advance(&mut self, frame: Frame) -> Frame {
        let mode = self.mode();
        (self.index, self.named) = ((self.index + 1) % self.sequence.len(), None);
        Frame { mode, ..frame }
    }

    /// The frame that is open after so many more `bytes`: how many of them it has, and its shape.
    pub(super) fn after(&self, bytes: u64) -> (usize, &Shape) {
        let size = |shape: &Shape| shape.bytes() as u64;
        let Some(rest) = bytes.checked_sub(size(self.next())) else {
            return (bytes as usize, self.next());
        };
        let round = || self.sequence.iter().map(|&mode| &self.shapes[mode]);
        let mut rest = rest % round().map(size).sum::<u64>();
        for shape in round().cycle().skip(self.index + 1) {
            match rest.checked_sub(size(shape)) {
                Some(less) => rest = less,
                None => return (rest as usize, shape),
            }
        }
        unreachable!("the sequence has no end")
    }

    /// Refuses a message of which packing would lose some bits.
    pub(super) fn keeps_all(&self, frame: Frame) -> Result<Frame> {
        self.shapes[frame.mode].keeps_all(frame)
    }
}
