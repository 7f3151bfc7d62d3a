//! Seeded random codes and options, small enough to build in seconds.

use cyclotome_generator::Options;
use cyclotome_generator::internal::{Architecture, FLAGS};
use cyclotome_model::Code;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The largest core, by the generator's own estimate. A wide one may have twice that.
const MAX_LUTS: usize = 6_000;

/// The kinds of code that take turns.
const FAMILIES: usize = 17;
/// From this one on they have modes.
const MODAL: usize = 15;

/// CODE strings with options that the generator accepts, without end. The families take turns.
pub fn configurations(seed: u64) -> impl Iterator<Item = (String, Options)> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..).map(move |index| {
        loop {
            let (family, wide) = (index % FAMILIES, index % FAMILIES == 10);
            let mut modes = if family < MODAL {
                vec![code(family, &mut rng)]
            } else {
                modes(family == MODAL, &mut rng)
            };
            let name = modes.remove(0);
            let Ok(code) = name.parse::<Code>() else { continue };
            let mut options = options(&code, &mut rng);
            if !modes.is_empty() && rng.random_ratio(7, 8) {
                // With these, each mode would have an engine of its own.
                (options.interleave, options.variable_length, options.min_length) =
                    (1, false, None);
                (options.decoding.correct, options.decoding.burst) = (None, None);
            }
            options.modes = modes;
            if wide && rng.random() {
                // With these, each lane would keep a Forney unit of its own.
                (options.interleave, options.variable_length, options.min_length) =
                    (1, false, None);
                (options.decoding.erasures, options.bit_errors) = (false, false);
            }
            if wide {
                (options.lanes, options.bus_bytes) =
                    (rng.random_range(16..=(code.n() / 5).max(16)), None);
            }
            let small = |options: &Options| {
                let most = MAX_LUTS * (1 + usize::from(wide));
                Architecture::new(&code, options)
                    .is_ok_and(|design| design.estimated_luts() <= most)
            };
            // Fitting a latency builds the core, which is not worth it for one that is too large anyway.
            let limit = latency_limit(&code, &options, &mut rng)
                .filter(|_| family < MODAL || rng.random_ratio(1, 4));
            if !small(&options) {
                continue;
            }
            options.max_latency = limit;
            if small(&options) {
                break (name, options);
            }
        }
    })
}

fn pick<T: Copy>(rng: &mut ChaCha8Rng, choices: &[T]) -> T {
    *choices.choose(rng).expect("there is a choice")
}

fn code(family: usize, rng: &mut ChaCha8Rng) -> String {
    let roots = format!(
        "first={},step={}",
        pick(rng, &[0, 1, 1, 1, 2, 5, -3]),
        pick(rng, &[1, 1, 1, 2, 7, 11, -1])
    );
    let mut name = match family {
        0..3 => {
            let q: usize = pick(
                rng,
                &[4, 8, 16, 16, 32, 64, 256, 256, 1024, 8192, 65536, 5, 7, 9, 11, 13, 25, 27],
            );
            let n = rng.random_range(3..q.min(80));
            format!(
                "rs:q={q},n={n},k={},{roots}",
                n - rng.random_range(1..n.min(if family == 2 { 24 } else { 12 }))
            )
        }
        3..5 => format!("bch:n={},t={},{roots}", rng.random_range(7..300), rng.random_range(1..7)),
        5 => format!(
            "bch:q={},n={},t={},{roots}",
            pick(rng, &[3, 4, 4, 5, 7, 8, 9, 16]),
            rng.random_range(8..90),
            rng.random_range(1..4)
        ),
        6 => {
            let (q, n) = pick(
                rng,
                &[
                    (2, 15),
                    (2, 17),
                    (2, 21),
                    (2, 23),
                    (2, 31),
                    (2, 33),
                    (2, 43),
                    (2, 45),
                    (2, 65),
                    (3, 11),
                    (3, 13),
                    (3, 20),
                    (4, 13),
                    (4, 15),
                    (4, 17),
                    (5, 12),
                    (8, 9),
                ],
            );
            let zeros: Vec<String> =
                (0..rng.random_range(1..5)).map(|_| rng.random_range(0..n).to_string()).collect();
            format!("cyclic:q={q},n={n},zeros={}", zeros.join(","))
        }
        7 => pick(
            rng,
            &[
                "cyclic:n=17,zeros=1",
                "cyclic:n=21,zeros=1,3,7,9",
                "cyclic:n=31,zeros=1,-1",
                "cyclic:n=65,zeros=1,5",
                "lomakov:l=1",
                "lomakov:l=2",
            ],
        )
        .into(),
        8 => {
            let (q, n) = pick(
                rng,
                &[(4, 11), (4, 17), (4, 31), (4, 43), (4, 85), (8, 9), (8, 73), (9, 5), (9, 7)],
            );
            format!("roth-zeh:q={q},n={n},d={}", rng.random_range(3..9))
        }
        11 | 12 => {
            let (q, degree): (u64, u32) =
                pick(rng, &[(2, 5), (2, 8), (2, 11), (2, 16), (2, 24), (3, 5), (4, 6)]);
            let generator = q.pow(degree) + rng.random_range(1..q.pow(degree));
            format!("polynomial:q={q},n={},generator={generator}", degree + rng.random_range(1..50))
        }
        13 => {
            let k = rng.random_range(3..30);
            let masks = Vec::from_iter(
                (0..rng.random_range(1..16))
                    .map(|_| format!("{:#x}", rng.random_range(1..1u32 << k))),
            );
            format!("linear:k={k},checks={}", masks.join(","))
        }
        14 => format!("hsiao:k={}", rng.random_range(1..80)),
        // Large enough for a bank of solvers, lanes in groups and the encoder by interpolation.
        10 => {
            let n = rng.random_range(100..=255);
            format!(
                "rs:m={},n={n},k={},{roots}",
                rng.random_range(8..=10),
                n - rng.random_range(7..=16)
            )
        }
        _ => format!(
            "yekhanin-dumer:{}",
            pick(
                rng,
                &[
                    "q=2,m=5,d=4",
                    "q=3,m=2,d=3",
                    "q=3,m=3,d=4",
                    "q=4,m=2,d=4",
                    "q=4,m=3,d=4",
                    "q=8,m=2,d=4",
                    "q=7,m=2,d=4",
                    "q=3,m=3,d=5",
                    "q=5,m=3,d=5"
                ]
            )
        ),
    };
    for (odds, key) in [
        (4, format!("shorten={}", rng.random_range(1..9))),
        (6, "extend=1".into()),
        (6, format!("parity_xor={:#x}", rng.random_range(1..256))),
    ] {
        if rng.random_ratio(1, odds) {
            name += &format!(",{key}");
        }
    }
    name + &wire_keys(rng)
}

/// Two to five Reed-Solomon or BCH codes, most of which can share an engine.
fn modes(reed_solomon: bool, rng: &mut ChaCha8Rng) -> Vec<String> {
    let (m, first): (usize, usize) = (pick(rng, &[4, 5, 6, 8, 8]), pick(rng, &[0, 1, 1, 3]));
    let (longest, alike) = (((1 << m) - 1).min(80), rng.random_ratio(1, 3));
    let count = rng.random_range(2..=5);
    let mode = |_| {
        let (n, odd) = (
            if alike { longest } else { rng.random_range(9..=longest) },
            usize::from(rng.random_ratio(1, 8)),
        );
        let name = match reed_solomon {
            true => {
                format!("rs:n={n},k={},m={m},first={}", n - rng.random_range(1..9), first + odd)
            }
            false => {
                format!("bch:n={n},t={},m={}", rng.random_range(1..=(n / (m + 1)).min(4)), m + odd)
            }
        };
        let keys = [
            (4, format!(",parity_xor={}", rng.random_range(1..16))),
            (5, format!(",puncture={}", rng.random_range(1..4))),
            (10, wire_keys(rng)),
        ];
        name + &String::from_iter(
            keys.into_iter().filter(|key| rng.random_ratio(1, key.0)).map(|key| key.1),
        )
    };
    (0..count).map(mode).collect()
}

/// None for half the codes.
fn wire_keys(rng: &mut ChaCha8Rng) -> String {
    let keys = [
        format!(",puncture={}", rng.random_range(1..5)),
        format!(",order={}", pick(rng, &["parity-first", "reversed"])),
        ",systematic=0".into(),
        format!(",bit_order={}", pick(rng, &["lsb", "32107654", "50274163"])),
        format!(",message_bits={}", rng.random_range(1..10)),
    ];
    let any = rng.random();
    keys.into_iter()
        .zip([3, 2, 4, 2, 2])
        .filter(|&(_, odds)| any && rng.random_ratio(1, odds))
        .map(|key| key.0)
        .collect()
}

/// Now and then a latency that most decoders can reach, and many only with some effort.
fn latency_limit(code: &Code, options: &Options, rng: &mut ChaCha8Rng) -> Option<usize> {
    let beats = (code.n() * options.interleave).div_ceil(options.lanes);
    let searching = if options.cut_through { 0 } else { beats / 4 };
    let solving = (code.n() - code.k()).min(12);
    rng.random_ratio(1, 3)
        .then(|| beats + searching + solving + rng.random_range(12..=20 + beats / 2))
}

/// Each option as the generator's table says to draw it, less those that need another.
fn options(code: &Code, rng: &mut ChaCha8Rng) -> Options {
    let mut options = Options::default();
    for flag in FLAGS {
        if let Some(value) =
            (flag.samples)(code).choose(rng).filter(|_| rng.random_ratio(1, flag.odds))
        {
            flag.set(&mut options, value).expect("the table's samples are values of their options");
        }
    }
    options.min_length = options.min_length.filter(|_| options.variable_length);
    options.combinational &= options.lanes == code.n();
    if options.bus_bytes.is_some() {
        (options.lanes, options.msb_first, options.combinational) = (1, false, false);
    }
    options
}
