//! Thousands of combinations of codes and options, through the generator and the model alone.

use std::panic::catch_unwind;

use cyclotome::{Code, Core, Options, Output, Solver};
use cyclotome_generator::internal::{Architecture, architecture};
use cyclotome_sim::internal::{audit, configurations};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::common::*;

/// Small codes of every kind of decoder, most of them at some edge.
const CODES: &str = "secded-39-32 secded-72-64 hsiao-39-32 dected-79-64 pocsag golay golay,extend=1 rds ccsds-tc dmr-lc
    hdmi-header chipkill-144-128 bch:n=7,t=1 bch:n=15,t=1,extend=1 bch:n=15,t=3 bch:n=31,t=2,puncture=2 bch:n=3,t=1
    bch:n=31,t=3,order=parity-first bch:q=4,k=12,t=3 bch:q=3,n=13,t=1,extend=1 rs:n=6,k=4,extend=1 rs:n=3,k=1 rs:n=7,k=6
    rs:n=7,k=3,order=reversed rs:n=15,k=9,systematic=0 rs:n=12,k=8,m=8,parity_xor=0x55 rs:n=12,k=6,m=10,message_bits=8
    rs:n=8,k=4,q=9 rs:n=15,k=9,puncture=2,extend=1 cyclic:n=17,zeros=1 cyclic:n=21,zeros=1,3,7,9 roth-zeh:q=4,n=17,d=5
    lomakov:l=1 yekhanin-dumer:q=3,m=3,d=5 polynomial:n=12,generator=0x3 linear:k=4,checks=0x7,0xb,0xd";

/// Options that take no care to suit the code, or each other.
fn options(code: &Code, rng: &mut ChaCha8Rng) -> Options {
    let (mut options, n) = (Options::default(), code.n());
    let bytes = (n * code.symbol_bits()).div_ceil(8);
    let mut sometimes = |odds: u32, values: &[usize]| {
        values.choose(rng).copied().filter(|_| rng.random_ratio(1, odds))
    };
    options.bus_bytes = sometimes(4, &[1, 2, 3, bytes - bytes / 4, bytes, bytes + 1]);
    options.lanes = sometimes(1, &[1, 1, 2, 3, n / 2, code.k(), n - 1, n, n])
        .filter(|_| options.bus_bytes.is_none())
        .unwrap_or(1);
    options.interleave = sometimes(5, &[2, 3, 8]).unwrap_or(1);
    options.max_latency = sometimes(4, &[2, 5, 12, 20, 30, 40, 60, n, n + 20, 2 * n]);
    options.decoding.correct = sometimes(6, &[0, 1, 1, 2]);
    options.decoding.burst = sometimes(14, &[1, 2, 3, 5]);
    options.sideband = sometimes(8, &[1, 33]).unwrap_or(0);
    options.variable_length = rng.random_ratio(1, 6);
    options.min_length = [n - code.k() + 1, n]
        .choose(rng)
        .copied()
        .filter(|_| options.variable_length && rng.random());
    options.decoding.solver =
        *[Solver::Auto, Solver::Auto, Solver::BerlekampMassey, Solver::Euclid].choose(rng).unwrap();
    options.output = *[Output::Message, Output::Codeword, Output::Errors].choose(rng).unwrap();
    options.modes.extend(rng.random_ratio(1, 8).then(|| format!("{code},shorten=1")));
    for (flag, odds) in [
        (&mut options.cut_through, 2),
        (&mut options.bit_errors, 3),
        (&mut options.error_mask, 4),
        (&mut options.decoding.erasures, 6),
        (&mut options.byte_align, 8),
        (&mut options.msb_first, 8),
        (&mut options.combinational, 10),
    ] {
        *flag = rng.random_ratio(1, odds);
    }
    options
}

fn count(variable: &str, usual: u64) -> u64 {
    std::env::var(variable).map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn every_combination_gives_a_core_or_a_refusal() {
    let codes = Vec::from_iter(CODES.split_whitespace().map(code));
    let attempt = |seed: u64| {
        let code = &codes[seed as usize % codes.len()];
        let options = options(code, &mut ChaCha8Rng::seed_from_u64(seed));
        let faults = |core: Core| audit(architecture(&core)).unwrap();
        let outcome = catch_unwind(std::panic::AssertUnwindSafe(|| {
            Core::new(code, &options).ok().map(faults)
        }));
        (
            format!("{code} {}", options.arguments().join(" ")),
            outcome.unwrap_or(Some(vec!["a panic".into()])),
        )
    };
    let all: Vec<_> = (0..count("CYCLOTOME_SWEEP", 3000)).into_par_iter().map(attempt).collect();
    let faults = all
        .iter()
        .filter_map(|(line, faults)| Some(format!("{line}: {}", faults.as_ref()?.first()?)));
    let faults = Vec::from_iter(faults).join("\n");
    assert!(faults.is_empty(), "{faults}");
    assert!(
        2 * all.iter().filter(|it| it.1.is_some()).count() > all.len(),
        "most must give a core"
    );
}

#[test]
fn the_stimulus_changes_every_output_bit_of_random_cores_but_the_constant_ones() {
    let all = Vec::from_iter(configurations(22).take(count("CYCLOTOME_SWEEP", 3000) as usize / 10));
    let fault = |(name, options): &(String, Options)| {
        let faults = audit(&Architecture::new(&code(name), options).unwrap()).unwrap();
        Some(format!("{name} {}: {}", options.arguments().join(" "), faults.first()?))
    };
    let faults = all.par_iter().filter_map(fault).collect::<Vec<_>>().join("\n");
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn one_error_is_found_where_a_beat_or_a_search_has_the_overall_parity_in_it() {
    or_skip!(tool(cyclotome_tools::Tool::VERILATOR));
    for arguments in ["secded-72-64 --max-latency 60", "pocsag --correct 1 --max-latency 40"] {
        cyclotome(&format!("cosim {arguments}")).refuses(&["least latency"]);
    }
    for arguments in [
        "secded-72-64 --bus-bytes 9 --bit-errors",
        "pocsag --correct 1 --max-latency 42",
        "rs:n=6,k=4,extend=1 --lanes 7 --bit-errors",
    ] {
        cyclotome(&format!("cosim {arguments}")).expect(0);
    }
}
