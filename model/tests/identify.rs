//! Random codes are found again from their frames.

use cyclotome_model::{Capture, Code, Field, Symbol};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

fn random_code(rng: &mut ChaCha8Rng, packed: bool) -> Option<Code> {
    let m: usize = rng.random_range(4..=11);
    let poly = std::iter::repeat_with(|| rng.random_range(1 << m..2 << m))
        .find(|&poly| Field::with_poly(2, poly).is_ok())?;
    let (n, t): (usize, usize) = (rng.random_range(14..(1 << m).min(200)), rng.random_range(1..6));
    let mut name = match rng.random() {
        true => format!("rs:n={n},k={},poly={poly}", n.checked_sub(t + 1)?),
        false => format!("bch:n={n},t={t},poly={poly}"),
    };
    let keys = [
        format!(",first={}", rng.random_range(0..20)),
        format!(",step={}", rng.random_range(2..12)),
        format!(",order={}", ["parity-first", "reversed"].choose(rng)?),
        format!(",parity_xor={}", rng.random_range(1..256)),
        format!(",bit_order={}", if packed { ["lsb", "32107654"].choose(rng)? } else { "msb" }),
    ];
    name.extend(keys.into_iter().filter(|_| rng.random_ratio(1, 3)));
    name.parse().ok().filter(|code: &Code| code.k() * code.symbol_bits() >= 12)
}

#[test]
#[ignore = "takes minutes; `make long` runs it"]
fn random_codes_are_recovered_from_two_dozen_frames_of_which_four_are_damaged() {
    let (mut rng, mut cases) = (ChaCha8Rng::seed_from_u64(1), Vec::new());
    while cases.len() < 150 {
        let packed = cases.len() % 2 == 0;
        let Some(code) = random_code(&mut rng, packed) else { continue };
        let mut word = || {
            code.encode(&Vec::from_iter(
                (0..code.k()).map(|_| rng.random_range(0..code.q()) as Symbol),
            ))
            .unwrap()
        };
        let (mut frames, fresh) = (Vec::from_iter((0..24).map(|_| word())), [0; 8].map(|_| word()));
        for frame in rand::seq::index::sample(&mut rng, 24, 4) {
            frames[frame][rng.random_range(0..code.n())] ^= 1;
        }
        cases.push((code, packed, frames, fresh));
    }
    cases.into_par_iter().for_each(|(code, packed, frames, fresh)| {
        let bytes = Vec::from_iter(frames.iter().map(|frame| code.pack(frame).unwrap()));
        let found = if packed { Capture::of_bytes(&bytes) } else { Capture::of_symbols(frames) }
            .identify()
            .unwrap();
        let best = &found.first().unwrap_or_else(|| panic!("{code} was not found")).code;
        assert_eq!(
            (best.q(), best.n(), best.k()),
            (code.q(), code.n(), code.k()),
            "{code} as {best}"
        );
        // Frames that it has not seen are its codewords too.
        let decoder = cyclotome_model::Decoder::new(best).unwrap();
        for word in fresh {
            let word =
                if packed { best.unpack_word(&code.pack(&word).unwrap()).unwrap() } else { word };
            let decoded = decoder.decode(&word).unwrap();
            assert!(!decoded.failed() && decoded.corrected() == 0, "{code} as {best}");
        }
    });
}

#[test]
fn a_message_that_is_not_random_shows_which_end_it_is_at() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for name in ["bch:n=100,k=79,t=3,poly=0x89", "bch:n=100,k=79,t=3,poly=0x89,order=reversed"] {
        let code: Code = name.parse().unwrap();
        let mut message =
            || Vec::from_iter((0..79).map(|i| Symbol::from(i % 4 == 0 && rng.random())));
        let frames = (0..24).map(|_| code.encode(&message()).unwrap()).collect();
        assert_eq!(Capture::of_symbols(frames).identify().unwrap()[0].code.to_string(), name);
    }
}

#[test]
fn bytes_of_a_reed_solomon_code_are_not_taken_for_the_hamming_code_that_holds_them() {
    let (name, mut rng) = ("rs:n=22,k=16,poly=0x187,first=5", ChaCha8Rng::seed_from_u64(1));
    let code: Code = name.parse().unwrap();
    let mut frame = || code.encode(&[0; 16].map(|_| rng.random_range(0..256))).unwrap();
    let frames = Vec::from_iter((0..24).map(|_| code.pack(&frame()).unwrap()));
    assert_eq!(Capture::of_bytes(&frames).identify().unwrap()[0].code.to_string(), name);
}
