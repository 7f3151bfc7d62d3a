//! When a frame passes each stage of a streaming decoder: what its proofs need to know.

use cyclotome_rtl_templates::parts::{Counter, Lfsr};

/// Times count from the clock on which the framer passes a frame's last beat on.
#[derive(Clone, Debug)]
pub struct Timeline {
    /// The syndromes are done, and then the solver.
    pub summed: usize,
    pub solved: usize,
    /// The clocks from a beat of the search to its errors, and to its launch.
    pub delay: usize,
    pub launch_delay: usize,
    /// The beat of the search that launches the frame.
    pub launch_beat: usize,
    /// The counters of a folded solver, of the search and of the frame buffer.
    pub passes: Option<Counter>,
    pub search: Counter,
    pub reader: Counter,
    /// The pointers of the rings, and those that count frames.
    pub ring: Lfsr,
    pub frames: Lfsr,
    /// The entries of the verdict queue.
    pub verdicts: usize,
}
