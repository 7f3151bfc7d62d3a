//! Model and hardware against a search of all codewords, for every syndrome.

use cyclotome::{Code, Core, Decoder, Frame, Options, Solver, Symbol};
use cyclotome_tools::Tool;
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::*;

fn words(q: usize, len: usize) -> impl Iterator<Item = Vec<Symbol>> {
    (0..q.pow(len as u32))
        .map(move |index| (0..len as u32).map(|i| (index / q.pow(i) % q) as Symbol).collect())
}

/// Checks the model on each frame by brute force, and then the hardware against the model.
fn against_brute_force(core: &Core, code: &Code, frames: Vec<Frame>) {
    let decoder = Decoder::with_options(code, &core.manifest().options.decoding).unwrap();
    let codewords: Vec<_> =
        words(code.q(), code.k()).map(|message| code.encode(&message).unwrap()).collect();
    for Frame { symbols, erasures, .. } in &frames {
        let errors = |other: &[Symbol]| {
            (0..code.n()).filter(|i| symbols[*i] != other[*i] && !erasures.contains(i)).count()
        };
        let nearest =
            codewords.iter().find(|other| 2 * errors(other) + erasures.len() < decoder.distance());
        let decoded = decoder.decode_with_erasures(symbols, erasures).unwrap();
        assert_eq!(
            (!decoded.failed()).then(|| decoded.codeword()),
            nearest.map(Vec::as_slice),
            "{code}: {symbols:x?}"
        );
    }
    replay(core, frames);
}

fn every_syndrome(name: &str, t: usize, set: impl FnOnce(&mut Options)) {
    let (code, core, mut rng) = (code(name), core(name, set), ChaCha8Rng::seed_from_u64(1));
    assert_eq!(core.manifest().code.t, t, "{name}");
    let word = |checks: Vec<Symbol>| {
        let mut word = code
            .encode(&Vec::from_iter((0..code.k()).map(|_| rng.random_range(0..code.q()) as Symbol)))
            .unwrap();
        for (symbol, check) in word[code.k()..].iter_mut().zip(checks) {
            *symbol = code.field().add((*symbol).into(), check.into()) as Symbol;
        }
        Frame::from(word)
    };
    against_brute_force(&core, &code, words(code.q(), code.n() - code.k()).map(word).collect());
}

#[test]
fn every_syndrome_of_tiny_reed_solomon_and_bch_codes() {
    or_skip!(tool(Tool::VERILATOR));
    every_syndrome("rs:n=7,k=3", 2, |options| options.decoding.solver = Solver::BerlekampMassey);
    every_syndrome("rs:n=6,k=1,first=0", 2, |options| {
        (options.decoding.solver, options.lanes) = (Solver::Euclid, 4)
    });
    every_syndrome("rs:n=6,k=2,q=7", 2, |options| options.lanes = 6);
    every_syndrome("bch:n=14,t=3,extend=1", 3, |options| options.lanes = 2);
    every_syndrome("bch:q=4,n=9,t=2", 2, |_| {});
}

#[test]
fn every_syndrome_of_the_codes_beyond_the_bch_bound() {
    or_skip!(tool(Tool::VERILATOR));
    every_syndrome("cyclic:n=17,zeros=1", 2, |_| {});
    every_syndrome("cyclic:n=21,zeros=1,3,7,9", 3, |_| {});
    every_syndrome("golay", 3, |_| {});
    every_syndrome("roth-zeh:q=4,n=11,d=5", 2, |options| options.lanes = 2);
}

#[test]
fn every_mix_of_errors_and_erasures_up_to_and_past_the_limit() {
    or_skip!(tool(Tool::VERILATOR));
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (name, solver, lanes) in [
        ("rs:n=7,k=2", Solver::BerlekampMassey, 1),
        ("rs:n=7,k=3", Solver::Euclid, 3),
        ("bch:n=15,t=2", Solver::Auto, 4),
        ("cyclic:n=17,zeros=1", Solver::Auto, 1),
    ] {
        let (code, core) = (
            code(name),
            core(name, |options| {
                (options.decoding.erasures, options.decoding.solver, options.lanes) =
                    (true, solver, lanes)
            }),
        );
        let (distance, mut frames) = (core.manifest().code.decoding_distance, Vec::new());
        let mixes = (0..=distance).flat_map(|erased| {
            (0..=(distance + 1 - erased) / 2).map(move |errors| (errors, erased))
        });
        for (errors, erased) in
            mixes.filter(|mix| mix.0 + mix.1 <= code.n()).flat_map(|mix| [mix; 100])
        {
            let mut frame = Frame::from(
                code.encode(&Vec::from_iter(
                    (0..code.k()).map(|_| rng.random_range(0..code.q()) as Symbol),
                ))
                .unwrap(),
            );
            for (i, index) in sample(&mut rng, code.n(), errors + erased).into_iter().enumerate() {
                frame.symbols[index] ^=
                    rng.random_range(usize::from(i < errors)..code.q()) as Symbol;
                frame.erasures.extend((i >= errors).then_some(index));
            }
            frames.push(frame);
        }
        against_brute_force(&core, &code, frames);
    }
}

/// Every single error is corrected and every double one flagged, a word every clock.
fn single_and_double_errors(name: &str) {
    let (code, core) = (code(name), core(name, |options| options.lanes = code(name).n()));
    let decoder = &core.manifest().decoder;
    assert!(decoder.cycles_per_frame == 1 && decoder.latency <= 4);
    let sent = code
        .encode(&Vec::from_iter((0..code.k()).map(|i| (i * i / 3 % code.q()) as Symbol)))
        .unwrap();
    let errors: Vec<(usize, Symbol)> = (0..code.n())
        .flat_map(|index| (1..code.q() as Symbol).map(move |value| (index, value)))
        .collect();
    let with = |word: &[Symbol], &(index, value): &(usize, Symbol)| {
        Vec::from_iter(
            word.iter().enumerate().map(|(i, &symbol)| symbol ^ if i == index { value } else { 0 }),
        )
    };

    let singles: Vec<_> = errors.iter().map(|error| with(&sent, error)).collect();
    let model = Decoder::new(&code).unwrap();
    assert!(singles.iter().all(|word| model.decode(word).unwrap().codeword() == sent));
    assert_eq!(replay(&core, singles.clone()).coverage.weights, [0, errors.len()]);
    let doubles = errors.iter().zip(&singles).flat_map(|(first, word)| {
        errors.iter().filter(|second| second.0 > first.0).map(|second| with(word, second))
    });
    assert_eq!(
        replay(&core, doubles).coverage.failures,
        code.n() * (code.n() - 1) / 2 * (code.q() - 1).pow(2)
    );
}

#[test]
fn every_single_and_double_error_in_a_memory_word() {
    or_skip!(tool(Tool::VERILATOR));
    single_and_double_errors("secded-72-64");
    single_and_double_errors("chipkill-144-128");
}

#[test]
fn every_syndrome_of_small_polynomial_codes() {
    or_skip!(tool(Tool::VERILATOR));
    // With a repeated factor; longer than its period; better than its BCH bound; a BCH code; over GF(3).
    every_syndrome("polynomial:n=12,generator=0x1d1,shorten=1,extend=1", 2, |options| {
        options.lanes = 12
    });
    every_syndrome("polynomial:n=10,generator=0x2d", 1, |options| options.lanes = 3);
    every_syndrome("polynomial:n=10,generator=0xb", 0, |_| {});
    every_syndrome("polynomial:n=17,generator=0xc75", 3, |options| options.lanes = 4);
    every_syndrome("polynomial:q=3,n=9,generator=x^5+x^4-x^3+x^2-1", 2, |options| {
        options.lanes = 2
    });
}

#[test]
fn every_syndrome_of_small_linear_and_hsiao_codes() {
    or_skip!(tool(Tool::VERILATOR));
    every_syndrome("linear:k=4,checks=7,11,13", 1, |_| {});
    every_syndrome("linear:k=2,checks=1,2,3", 1, |options| options.combinational = true);
    every_syndrome("linear:k=4,checks=7,11,13,14,3,12,5,10,6,9,parity_xor=0x2a", 3, |options| {
        options.lanes = 5
    });
    every_syndrome("linear:k=3,checks=3", 0, |options| options.lanes = 4);
    every_syndrome("hsiao:k=4", 1, |options| options.lanes = 8);
    every_syndrome("hsiao:k=8", 1, |options| options.combinational = true);
    every_syndrome("hsiao:k=11", 1, |options| options.lanes = 3);
    every_syndrome("golay,shorten=6,puncture=1", 2, |options| options.lanes = 2);
}
