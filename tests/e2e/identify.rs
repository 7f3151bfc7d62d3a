//! `identify` on the command line.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::*;

fn noise(bytes: usize) -> Vec<u8> {
    ChaCha8Rng::seed_from_u64(1).random_iter().take(bytes).collect()
}

fn lines(bytes: &[u8], size: usize) -> String {
    bytes
        .chunks(size)
        .map(|frame| String::from_iter(frame.iter().map(|byte| format!("{byte:02x}"))) + "\n")
        .collect()
}

#[test]
fn presets_are_named_from_damaged_bytes() {
    for (name, size) in
        [("nand-512-t4", 512), ("dvb", 188), ("ccsds-223", 223), ("pocsag", 3), ("golay", 2)]
    {
        let (mut messages, spare) =
            (noise(24 * size), 8 * size - code(name).k() * code(name).symbol_bits());
        messages.chunks_mut(size).for_each(|message| message[size - 1] &= 0xff << spare);
        let mut coded = piped(&format!("encode {name} --binary"), messages).expect(0).bytes;
        let length = coded.len() / 24;
        [0, 4, 9].into_iter().for_each(|frame| coded[frame * length + 1] ^= 0x20);
        let best = &piped("identify --json", lines(&coded, length)).json()[0];
        assert_eq!(
            (&best["preset"], &best["clean"], &best["corrected"]),
            (&name.into(), &21.into(), &3.into())
        );
        let printed =
            piped(&format!("identify --binary --length {length}"), &coded).expect(0).stdout;
        assert!(
            printed.starts_with(best["code"].as_str().unwrap()) && printed.contains("21 of 24"),
            "{printed}"
        );
    }
}

#[test]
fn noise_and_too_few_frames_get_no_code() {
    let ran = piped("identify --json", lines(&noise(24 * 20), 20)).expect(1);
    assert!(ran.stdout.trim() == "[]" && ran.stderr.contains("No code"));
    let coded = piped("encode dmr-lc --binary", noise(5 * 9)).expect(0).bytes;
    let ran = piped("identify", lines(&coded, 12).repeat(5)).expect(1);
    assert!(ran.stdout.is_empty() && ran.stderr.contains("5 different frames"), "{}", ran.stderr);
}
