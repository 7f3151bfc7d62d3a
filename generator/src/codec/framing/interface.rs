//! What every framing does for a stage.

use crate::codec::frame::FrameShape;
use crate::hdl::{Module, Signal};
use crate::stream::facts::{Count, Invariant};

/// Whether a later stage reads the framer's output of this name.
pub(crate) type Wanted<'a> = &'a dyn Fn(&str) -> bool;

/// Each way to count adds a counter to a module, whose flag `at_last` marks a frame's last beat.
pub(crate) trait Framing {
    /// The longest frame.
    fn frame(&self) -> &FrameShape;

    /// The input port that tells how long a frame is. It has no bits if there is nothing to tell.
    fn port(&self) -> Signal;

    /// What carries that on within the decoder: `length`, `mode`, or no bits.
    fn key(&self) -> Signal;

    /// The beats of the longest frame that take a place in the frame buffer.
    fn stored(&self) -> usize {
        self.frame().beats()
    }

    /// The beat of the longest frame's `search` from which cut-through may start: the verdict then
    /// meets the last beat, with no gap before it.
    fn earliest_readout(&self, search: &FrameShape) -> usize;

    /// Counts each `step` of an encoder's input.
    fn count_messages(&self, module: &mut Module, wanted: Wanted) -> Entering;

    /// Counts each `step` of a decoder's input.
    fn count_words(&self, module: &mut Module, wanted: Wanted) -> Entering;

    /// Counts each `valid` beat of the search, whose module has the frame's key. It is asked to mark
    /// the beat that starts the `readout`, and the beats to store, only if the buffer needs them.
    fn count_searched(&self, module: &mut Module, readout: Option<usize>, stores: bool)
    -> Searched;

    /// Counts each `read` of the frame buffer, whose module has the frame's key.
    fn count_read(&self, module: &mut Module) -> Leaving;
}

/// The beat on the input. Here and below, every string is an expression of the module that counts.
pub(crate) struct Entering {
    /// The lanes that count.
    pub present: String,
    /// Whether the input ends here, even without `tlast`.
    pub ends: String,
    /// The outputs that go along with the beat, each with its value as the beat enters.
    pub along: Vec<(Signal, String)>,
    /// Other outputs, each with its value at the same time.
    pub outputs: Vec<(Signal, String)>,
    /// The counter, if all frames are alike.
    pub counter: Option<Count>,
    pub lemmas: Vec<Invariant>,
}

/// The beat that is searched.
pub(crate) struct Searched {
    /// The lanes within the frame, if frames vary.
    pub present: String,
    /// Whether the buffer wants its errors, unless it wants all.
    pub stored: Option<String>,
    /// Whether it starts the readout.
    pub readout: String,
    pub lemmas: Vec<Invariant>,
}

/// The beat that is read.
pub(crate) struct Leaving {
    /// The lanes that leave, if frames vary. A beat may have none.
    pub present: Option<String>,
    /// Whether it is the last that has any.
    pub last: String,
    pub counter: Option<Count>,
    pub lemmas: Vec<Invariant>,
}
