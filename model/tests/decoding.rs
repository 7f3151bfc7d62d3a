//! The decoders against brute force, and on random errors in larger codes.

mod common;

use common::{code, codewords, distance, words};
use cyclotome_model::{Code, Decoder, DecoderKind, DecoderOptions, ListDecoder, Solver, Symbol};
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn decoder(code: &Code, set: impl FnOnce(&mut DecoderOptions)) -> Decoder {
    let mut options = DecoderOptions::default();
    set(&mut options);
    Decoder::with_options(code, &options).unwrap_or_else(|cause| panic!("{code}: {cause}"))
}

fn damaged(code: &Code, errors: usize, rng: &mut ChaCha8Rng) -> (Vec<Symbol>, Vec<Symbol>) {
    let message: Vec<Symbol> =
        (0..code.k()).map(|_| rng.random_range(0..code.q()) as Symbol).collect();
    let sent = code.encode(&message).unwrap();
    let mut word = sent.clone();
    for index in sample(rng, code.n(), errors.min(code.n())) {
        word[index] =
            ((usize::from(word[index]) + rng.random_range(1..code.q())) % code.q()) as Symbol;
    }
    (sent, word)
}

/// Tries one word of every syndrome against a search of all codewords.
fn every_syndrome(decoder: &Decoder, erasures: &[usize]) {
    let (code, all) = (decoder.code(), codewords(decoder.code()));
    for checks in words(code.q(), code.n() - code.k()) {
        let word = [vec![0; code.k()], checks].concat();
        let errors = |other: &[Symbol]| {
            (0..code.n()).filter(|i| !erasures.contains(i) && word[*i] != other[*i]).count()
        };
        let near = all.iter().find(|other| 2 * errors(other) + erasures.len() < decoder.distance());
        let decoded = decoder.decode_with_erasures(&word, erasures).unwrap();
        assert_eq!(
            decoded.failed(),
            near.is_none(),
            "{code}: {word:x?} with erasures {erasures:?}"
        );
        assert_eq!(decoded.codeword(), near.unwrap_or(&word), "{code}");
        assert_eq!(decoded.corrected(), distance(decoded.codeword(), &word), "{code}");
    }
}

const TINY: [&str; 16] = [
    "rs:n=7,k=3",
    "rs:n=6,k=3,first=0",
    "rs:n=5,k=1,first=5,step=3",
    "rs:n=6,k=2,q=7",
    "rs:n=5,k=2,q=9,first=2",
    "rs:n=5,k=2,extend=1",
    "rs:n=3,k=2",
    "bch:n=15,t=2",
    "bch:n=14,t=2,first=0",
    "bch:n=15,t=2,first=3",
    "bch:n=13,t=2,extend=1,parity_xor=0x5a",
    "bch:q=4,n=9,t=2",
    "bch:q=3,n=8,t=2,first=0",
    "cyclic:n=17,zeros=1",
    "cyclic:n=21,zeros=1,3,7,9",
    "cyclic:n=17,zeros=1,shorten=3",
];

#[test]
fn both_solvers_agree_with_brute_force_on_every_syndrome() {
    for code in TINY.map(code) {
        for solver in [Solver::BerlekampMassey, Solver::Euclid] {
            every_syndrome(&decoder(&code, |options| options.solver = solver), &[]);
        }
        for t in 0..Decoder::new(&code).unwrap().t() {
            every_syndrome(&decoder(&code, |options| options.correct = Some(t)), &[]);
        }
    }
}

#[test]
fn erasures_agree_with_brute_force_up_to_and_past_the_limit() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for code in TINY.map(code) {
        for solver in [Solver::BerlekampMassey, Solver::Euclid] {
            let decoder =
                decoder(&code, |options| (options.solver, options.erasures) = (solver, true));
            for count in 0..=decoder.distance().min(code.n()) {
                every_syndrome(&decoder, &sample(&mut rng, code.n(), count).into_vec());
            }
        }
    }
}

#[test]
fn tables_norms_and_concatenation_agree_with_brute_force() {
    for (name, t) in [
        ("golay", 3),
        ("cyclic:q=3,n=11,zeros=1", 2),
        ("cyclic:n=23,zeros=1,shorten=5,extend=1", 3),
        ("lomakov:l=1", 1),
        ("roth-zeh:q=4,n=11,d=5", 2),
        ("roth-zeh:q=4,n=5,d=3", 1),
        ("yekhanin-dumer:q=4,m=2,d=4,shorten=7", 1),
        ("yekhanin-dumer:q=3,m=3,d=5,shorten=17", 2),
        ("yekhanin-dumer:q=3,m=2,d=3", 1),
    ] {
        let decoder = Decoder::new(&code(name)).unwrap();
        assert_eq!(decoder.t(), t, "{name}");
        every_syndrome(&decoder, &[]);
    }
    every_syndrome(
        &decoder(&code("rs:n=7,k=3"), |options| options.decoder = DecoderKind::Meggitt),
        &[],
    );
}

#[test]
fn larger_codes_correct_t_errors_and_return_only_near_codewords() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (name, t) in [
        ("ccsds-223", 16),
        ("kp4", 15),
        ("nand-512-t8", 8),
        ("rs:n=65535,k=65279", 128),
        ("rs:n=100,k=80,q=65521", 10),
        ("bch:q=256,n=300,t=3,m=3", 3),
        ("bch:q=5,n=100,t=4", 4),
        ("bch:n=85,t=3,m=8,step=3", 3),
        ("cyclic:n=65,zeros=1,5", 3),
        ("cyclic:n=1025,zeros=1,5,7", 5),
        ("cyclic:q=3,n=20,zeros=0,1,2,4,10", 3),
        ("roth-zeh:q=4,n=341,d=11", 5),
        ("roth-zeh:q=4,n=683,d=11", 5),
        ("roth-zeh:q=8,n=585,d=9", 4),
        ("roth-zeh:q=9,n=91,d=7", 3),
        ("roth-zeh:q=9,n=41,d=5,ell=4", 2),
        ("roth-zeh:q=16,n=257,d=7,ell=5", 3),
        ("roth-zeh:q=25,n=313,d=5,ell=3", 2),
        ("roth-zeh:q=16,n=257,d=5,r=4", 2),
        ("lomakov:l=2", 2),
        ("lomakov:l=3", 3),
        ("lomakov:l=6,shorten=16000", 2),
        ("yekhanin-dumer:q=5,m=3,d=5", 2),
        ("chipkill-144-128", 1),
        ("yekhanin-dumer:q=5,m=7,d=6,shorten=77000", 2),
    ] {
        for solver in [Solver::BerlekampMassey, Solver::Euclid] {
            let code = code(name);
            let decoder = decoder(&code, |options| options.solver = solver);
            assert_eq!(decoder.t(), t, "{name}");
            for errors in [0, 1, t - 1, t, t, t, t, t, t, t, t + 1, t + 1, t + 2, 3 * t] {
                let (sent, word) = damaged(&code, errors, &mut rng);
                let decoded = decoder.decode(&word).unwrap();
                if errors <= t {
                    assert_eq!(
                        (decoded.codeword(), decoded.corrected()),
                        (&sent[..], errors),
                        "{name}"
                    );
                } else if !decoded.failed() {
                    assert_eq!(
                        code.encode(decoded.message()).unwrap(),
                        decoded.codeword(),
                        "{name}"
                    );
                    assert!(distance(decoded.codeword(), &word) <= t, "{name}");
                }
            }
        }
    }
}

#[test]
fn a_smaller_radius_still_decodes_concatenated_codes() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for code in ["roth-zeh:q=4,n=341,d=12", "roth-zeh:q=8,n=73,d=7,b=-20", "roth-zeh:q=9,n=91,d=7"]
        .map(code)
    {
        for t in 0..=3 {
            let decoder = decoder(&code, |options| options.correct = Some(t));
            let (sent, word) = damaged(&code, t, &mut rng);
            assert_eq!(decoder.decode(&word).unwrap().codeword(), sent);
            assert!(decoder.decode(&damaged(&code, t + 1, &mut rng).1).unwrap().failed());
        }
    }
}

#[test]
fn list_decoding_returns_the_brute_force_list_beyond_half_the_distance() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for (name, radius, method) in [
        ("roth-zeh:q=4,n=17,d=9", 5, "interpolation"),
        ("roth-zeh:q=4,n=17,d=9,shorten=1,parity_xor=0x1234", 5, "interpolation"),
        ("roth-zeh:q=4,n=11,d=5", 3, "1 guessed"),
    ] {
        let code = code(name);
        let (decoder, all) = (ListDecoder::with_radius(&code, radius).unwrap(), codewords(&code));
        assert!(decoder.method().starts_with(method), "{name}: {}", decoder.method());
        let mut lengths = Vec::new();
        for errors in [0, radius - 1, radius, radius, radius, radius, radius + 1, radius + 3] {
            let word = damaged(&code, errors, &mut rng).1;
            let mut expected: Vec<_> =
                all.iter().filter(|other| distance(other, &word) <= radius).cloned().collect();
            expected.sort_by_key(|other| (distance(other, &word), other.clone()));
            assert_eq!(decoder.decode(&word).unwrap(), expected, "{name}");
            lengths.push(expected.len());
        }
        assert!(lengths.iter().sum::<usize>() >= 6, "{name}: {lengths:?}");
    }
}

#[test]
fn list_decoding_finds_both_neighbours_of_a_word_between_them() {
    let code = code("roth-zeh:q=4,n=17,d=9");
    let all = codewords(&code);
    let zero = vec![0; code.n()];
    let light =
        all.iter().filter(|word| **word != zero).min_by_key(|word| distance(word, &zero)).unwrap();
    let radius = distance(light, &zero).div_ceil(2);
    let mut between = light.clone();
    between.iter_mut().filter(|symbol| **symbol != 0).take(radius).for_each(|symbol| *symbol = 0);
    let list = ListDecoder::with_radius(&code, radius).unwrap().decode(&between).unwrap();
    assert!(list.contains(&zero) && list.contains(light));
}
