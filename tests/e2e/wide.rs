//! Wide decoders that take one error a clock keep up, however the errors of a frame are bunched.

use cyclotome::Symbol;
use cyclotome_tools::Tool;

use crate::common::*;

#[test]
fn all_errors_may_fall_in_one_beat_frame_after_frame() {
    or_skip!(tool(Tool::VERILATOR));
    // As many beats leave as there are errors, and the window of the lanes' RAMs has no clock to spare.
    let (n, k, t, lanes) = (189, 175, 7, 25);
    let core = core(&format!("rs:n={n},k={k}"), |options| {
        (options.lanes, options.cut_through) = (lanes, true)
    });
    assert!(core.files().any(|file| file.0.ends_with("_scatter.v")));
    let frame = |first: usize| {
        let mut word = vec![0; n];
        (first..first + t).for_each(|index| word[index] = 1 + (index + first) as Symbol % 255);
        word
    };
    // The end of one frame and the start of the next, in every order; and words of which all is wrong.
    let places = [k - t, 0, k - t, 0, 0, k - t, k - t, 0, lanes, n - t, 0];
    let noise =
        |seed: usize| Vec::from_iter((0..n).map(|index| (index * index * seed % 251) as Symbol));
    let frames = places
        .repeat(4)
        .into_iter()
        .map(frame)
        .chain((1..20).flat_map(|seed| [noise(seed), frame(0)]));
    assert_eq!(replay(&core, frames).coverage.weights[t], 4 * places.len() + 19);
}
