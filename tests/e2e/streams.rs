//! `encode` and `decode` on many frames, which all cores share.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::*;

/// Several batches.
const FRAMES: usize = 20_000;

#[test]
fn frames_and_failures_stay_in_order_on_any_number_of_cores() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let messages = Vec::from_iter((0..FRAMES * 24).map(|_| rng.random::<u8>()));
    let mut coded = piped("encode rs:n=40,k=24,m=8 --binary", &messages).expect(0).bytes;
    let (mut expected, mut failures) = (messages.clone(), String::new());
    for (frame, word) in coded.chunks_mut(40).enumerate() {
        let errors = if frame % 3_001 == 7 { 20 } else { frame % 9 };
        word[..errors].iter_mut().for_each(|byte| *byte ^= rng.random_range(1..=255u8));
        if errors > 8 {
            expected[frame * 24..][..24].copy_from_slice(&word[..24]);
            failures += &format!("frame {}: failed\n", frame + 1);
        }
    }
    for threads in ["1", "5"] {
        let mut decode = command("decode rs:n=40,k=24,m=8 --binary");
        let ran = run(decode.env("RAYON_NUM_THREADS", threads), &coded).expect(1);
        assert!(ran.bytes == expected);
        assert!(ran.stderr.strip_prefix(&failures).is_some_and(|rest| {
            rest.starts_with("20000 frames: 2222 clean, 17771 corrected, 7 failed")
        }));
    }
}

#[test]
fn all_frames_before_a_bad_one_are_written_and_none_after() {
    let lines = "1 2 3\n".repeat(FRAMES);
    let ran = piped("encode rs:n=7,k=3", format!("{lines}1 2\n{lines}")).expect(2);
    assert!(ran.stderr.contains(&format!("line {}", FRAMES + 1)), "{}", ran.stderr);
    assert_eq!(ran.stdout.lines().count(), FRAMES);
}

#[test]
fn the_errors_are_what_is_to_be_subtracted() {
    let word = piped("encode rs:q=7,n=6,k=2", "1 2").expect(0).stdout;
    let received = word.replacen("1 2", "1 0", 1);
    let ran = piped("decode rs:q=7,n=6,k=2 --output errors", received).expect(0);
    assert_eq!(ran.stdout, "0 5 # corrected 1\n");
}
