//! The vector loops and the portable ones decode every word alike.

#![cfg(target_arch = "x86_64")]

use cyclotome_model::decode::portable;
use cyclotome_model::{Code, Decoder, DecoderOptions, Symbol};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn both_paths_agree_within_the_radius_and_beyond() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (name, erasures) in [
        ("ccsds-223", false),
        ("dvb", true),
        ("rs:n=255,k=1", false),
        ("rs:n=200,k=134,first=-3,step=7,parity_xor=0x1234567", false),
        ("rs:n=7,k=3,extend=1", false),
        ("rs:n=31,k=24", false),
        ("rs:n=3,k=1", false),
        ("kr4", false),
        ("nand-512-t8", false),
        ("bch:n=127,t=9", true),
        ("bch:n=127,t=9,step=5,extend=1", false),
        ("bch:n=1023,t=40,parity_xor=0xfedcba9876543210f", false),
        ("bch:n=21,t=2,m=6,step=3", false),
        ("bch:k=40000,t=3", false),
        ("roth-zeh:q=4,n=341,d=11", false),
    ] {
        let (code, mut options) = (name.parse::<Code>().unwrap(), DecoderOptions::default());
        options.erasures = erasures;
        let [fast, slow] = [0; 2].map(|_| Decoder::with_options(&code, &options).unwrap());
        let slow = portable(slow).expect("this test needs a processor with AVX2");
        let mut outcomes = [0; 2];
        for _ in 0..400 {
            let length = if rng.random() { code.k() } else { rng.random_range(1..=code.k()) };
            let message =
                Vec::from_iter((0..length).map(|_| rng.random_range(0..code.q()) as Symbol));
            let mut word = code.encode_shortened(&message).unwrap();
            let most = if rng.random() { fast.t() } else { 4 * fast.t() };
            for _ in 0..rng.random_range(0..=most) {
                let index = rng.random_range(0..word.len());
                word[index] = rng.random_range(0..code.q()) as Symbol;
            }
            let decoded = fast.decode_shortened(&word, &[]).unwrap();
            assert_eq!(decoded, slow.decode_shortened(&word, &[]).unwrap(), "{name}: {word:x?}");
            outcomes[usize::from(decoded.failed())] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0, "{name}: {outcomes:?}");
    }
}
