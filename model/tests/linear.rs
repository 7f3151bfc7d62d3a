//! What is found from a matrix alone, against a search of all codewords.

use std::collections::HashSet;

use cyclotome_model::{Analysis, Code, Decoder, DecoderOptions, Symbol};
use rand::seq::index;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn words(q: usize, length: usize) -> impl Iterator<Item = Vec<Symbol>> {
    (0..q.pow(length as u32))
        .map(move |index| (0..length as u32).map(|i| (index / q.pow(i) % q) as Symbol).collect())
}

/// Every burst of up to so many symbols, once.
fn bursts(code: &Code, length: usize) -> HashSet<Vec<Symbol>> {
    let placed = |first: usize| {
        words(code.q(), length)
            .map(move |burst| [vec![0; first], burst, vec![0; code.n() - first - length]].concat())
    };
    (0..=code.n() - length).flat_map(placed).collect()
}

#[test]
fn the_radius_and_the_longest_burst_of_random_codes_are_the_true_ones() {
    let (mut rng, mut tried) = (ChaCha8Rng::seed_from_u64(1), 0);
    while tried < 300 {
        let (q, degree, k): (usize, u32, usize) = match rng.random_range(0..4) {
            0 => (rng.random_range(3..6), rng.random_range(2..6), rng.random_range(1..5)),
            _ => (2, rng.random_range(2..13), rng.random_range(1..11)),
        };
        let masks =
            Vec::from_iter((0..degree).map(|_| rng.random_range(1..1 << k).to_string())).join(",");
        let name = match tried % 3 {
            0 => format!("linear:k={k},checks={masks}"),
            _ => format!(
                "polynomial:q={q},n={},generator={}",
                degree as usize + k,
                q.pow(degree) + rng.random_range(1..q.pow(degree))
            ),
        };
        let keys = ["", "", ",extend=1", ",puncture=1", ",order=parity-first", ",order=reversed"];
        let Ok(code) = format!("{name}{}", keys[rng.random_range(0..keys.len())]).parse::<Code>()
        else {
            continue;
        };
        tried += 1;
        let weights = words(code.q(), k)
            .skip(1)
            .map(|message| code.encode(&message).unwrap().iter().filter(|&&it| it != 0).count());
        let (distance, decoder) = (weights.min().unwrap(), Decoder::new(&code).unwrap());
        assert_eq!(decoder.t(), (distance - 1) / 2, "{code}");

        let checks = |word: &Vec<Symbol>| {
            let message = cyclotome_model::internal::Layout::of(&code).message_of(word);
            Vec::from_iter(
                word.iter()
                    .zip(code.encode(&message).unwrap())
                    .map(|(&a, b)| code.field().sub(a.into(), b.into())),
            )
        };
        let apart = |length: &usize| {
            HashSet::<_>::from_iter(bursts(&code, *length).iter().map(checks)).len()
                == bursts(&code, *length).len()
        };
        let longest = (1..code.n()).take_while(apart).count();
        assert_eq!(Analysis::new(&decoder).longest_burst(), Some(longest), "{code}");
        let mut options = DecoderOptions::default();
        options.burst = Some(longest);
        if longest > 0 {
            let decoder = Decoder::with_options(&code, &options).unwrap();
            assert!(
                bursts(&code, longest).iter().all(|burst| decoder
                    .decode(burst)
                    .unwrap()
                    .codeword()
                    .iter()
                    .all(|&it| it == 0)),
                "{code}"
            );
        }
    }
}

#[test]
fn hsiao_columns_are_odd_distinct_fewest_and_balanced() {
    for (k, checks, ones) in [
        (1, 3, 3),
        (4, 4, 12),
        (8, 5, 24),
        (32, 7, 96),
        (64, 8, 208),
        (128, 9, 472),
        (1000, 11, 5502),
        (1024, 12, 4704),
    ] {
        let code: Code = format!("hsiao:k={k}").parse().unwrap();
        let column = |i: usize| {
            code.encode(&Vec::from_iter((0..k).map(|j| Symbol::from(i == j)))).unwrap()[k..]
                .to_vec()
        };
        let columns = HashSet::<_>::from_iter((0..k).map(column));
        assert!(
            columns.len() == k
                && columns
                    .iter()
                    .all(|column| column.len() == checks && column.iter().sum::<Symbol>() % 2 == 1)
        );
        let rows = Vec::from_iter(
            (0..checks).map(|row| columns.iter().filter(|column| column[row] == 1).count()),
        );
        assert_eq!(rows.iter().sum::<usize>(), ones, "{k}");
        assert!(rows.iter().max().unwrap() - rows.iter().min().unwrap() <= 1, "{k}: {rows:?}");
    }
}

#[test]
fn lomakov_codes_are_decoded_beyond_their_tables_when_that_is_asked() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (name, t) in [("lomakov:l=4", 4), ("lomakov:l=5", 3)] {
        let (code, mut options) = (name.parse::<Code>().unwrap(), DecoderOptions::default());
        options.correct = Some(t);
        assert_eq!(Decoder::new(&code).unwrap().t(), 2);
        let decoder = Decoder::with_options(&code, &options).unwrap();
        for errors in (0..=t + 1).chain([t; 4]) {
            let sent = code
                .encode(&Vec::from_iter((0..code.k()).map(|_| rng.random_range(0..2))))
                .unwrap();
            let mut word = sent.clone();
            index::sample(&mut rng, code.n(), errors)
                .into_iter()
                .for_each(|place| word[place] ^= 1);
            let decoded = decoder.decode(&word).unwrap();
            assert!(
                if errors > t { decoded.failed() } else { decoded.codeword() == sent },
                "{name}: {errors}"
            );
        }
    }
}
