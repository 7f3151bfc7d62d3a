//! Choosing a code by a link's bit error rates.

use cyclotome::{Decoder, Link};
use rand::{Rng, SeedableRng};

use crate::common::*;

fn link(name: &str) -> Link {
    Link::new(&Decoder::new(&code(name)).unwrap())
}

#[test]
fn the_standards_have_their_published_gains_and_thresholds() {
    assert!((link("g709").net_coding_gain_db(1e-12) - 5.6).abs() < 0.05);
    assert!((link("g709").raw_ber(1e-12) / 1.8e-4 - 1.0).abs() < 0.02);
    assert!((2.0e-4..2.4e-4).contains(&link("kp4").raw_ber(1e-15)));
}

#[test]
fn the_computed_rate_is_what_the_model_leaves_of_random_bit_errors() {
    let (decoder, mut rng) =
        (Decoder::new(&code("rs:n=63,k=51")).unwrap(), rand_chacha::ChaCha8Rng::seed_from_u64(1));
    let left = |_| {
        let word =
            [0; 63].map(|_| (0..6).map(|bit| u16::from(rng.random_bool(0.015)) << bit).sum());
        decoder
            .decode(&word)
            .unwrap()
            .codeword()
            .iter()
            .map(|symbol| symbol.count_ones())
            .sum::<u32>()
    };
    let measured = f64::from((0..20_000).map(left).sum::<u32>()) / (20_000.0 * 63.0 * 6.0);
    assert!((measured / Link::new(&decoder).output_ber(0.015) - 1.0).abs() < 0.04, "{measured}");
}

#[test]
fn search_finds_the_least_strength_that_meets_the_rates() {
    let found = cyclotome(
        "search --data-bits 5140 --symbol-bits 10 --raw-ber 2e-4 --target-ber 1e-15 --json",
    )
    .json();
    assert_eq!((&found["codes"][0]["n"], &found["codes"][0]["t"]), (&544.into(), &15.into()));
    let found =
        cyclotome("search --data-bits 4096 --raw-ber 1e-4 --target-ber 1e-12 --json").json();
    let t = found["codes"][0]["t"].as_u64().unwrap();
    assert!(
        found["codes"]
            .as_array()
            .unwrap()
            .iter()
            .all(|it| it["output_ber"].as_f64() <= Some(1e-12))
    );
    assert!(link(&format!("bch:k=4096,t={}", t - 1)).output_ber(1e-4) > 1e-12);
    cyclotome("search --data-bits 64 --raw-ber 1e-9 --target-ber 1e-3").refuses(&["target < raw"]);
    cyclotome("search --data-bits 4096 --raw-ber 0.3 --target-ber 1e-12").refuses(&["no code"]);
}

#[test]
fn curves_of_bits_state_the_gain() {
    let folder = Folder::new();
    for axis in ["ber", "ebn0"] {
        let ran = folder.cyclotome(&format!("curve g709 golay --axis {axis} -o gain")).expect(0);
        assert!(
            ran.stderr.contains("5.6") && folder.read("gain.svg").contains("g709: 5.6"),
            "{}",
            ran.stderr
        );
        assert_eq!(folder.read("gain.csv").lines().count(), 51);
    }
    cyclotome("curve g709 --axis ber --target-ber 0").refuses(&["--target-ber"]);
    cyclotome("curve g709 --axis ebn0 --to 0.7").refuses(&["below 0.5"]);
}
