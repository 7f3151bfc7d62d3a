//! Measures cosimulation itself: how many small faults in generated Verilog it notices.

use std::collections::BTreeMap;

use cyclotome_tools::Tool;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::common::*;

/// Unlike cores, each with how the names of the files to mutate end. Without any, it is all of them.
const CORES: [(&str, &[&str]); 7] = [
    // A folded solver with Forney.
    ("rs:n=30,k=24,first=0 --name x --solver bm", &[]),
    // A wide binary one in lockstep, unrolled, with a recheck.
    ("bch:n=45,t=3,extend=1 --name x --lanes 8 --cut-through --output codeword", &[]),
    ("rs:n=15,k=11 --name x --lanes 2 --erasures --variable-length --error-mask", &[]),
    // Digit-serial multipliers, cells that load at once, and delays in LUT RAM.
    (
        "bch:n=127,t=4 --name x --cut-through --output errors",
        &["solver", "halves", "shift", "delay"],
    ),
    // A search of several beats at a time, and a solver for each codeword.
    ("rs:n=15,k=9 --name x --interleave 2 --max-latency 62", &["decoder_buffer", "scheduler"]),
    // Two engines behind a switch, one of them shared, with tags and counts of bits.
    (
        "rs:n=15,k=9 --name x --mode rs:n=12,k=9,parity_xor=0x1f --mode rs:n=13,k=11,first=0 --lanes 2 --cut-through --sideband 2 --bit-errors",
        &[
            "decoder",
            "switch",
            "engine0_framer",
            "engine0_mode",
            "engine0_chien",
            "engine0_buffer",
            "engine0_lfsr",
            "engine0_verdict_bit_errors",
        ],
    ),
    // A bank of pipelined solvers, lanes in groups, and the encoder by interpolation.
    (
        "rs:n=200,k=192 --name x --lanes 36",
        &["solver", "member", "counter", "interpolator", "codeword"],
    ),
];
const FRAMES: usize = 2000;
/// The mutants drawn from each file.
const EACH: usize = 10;
/// Those from each file of the last core, whose every build takes a quarter of a minute.
const EACH_OF_LARGE: usize = 2;

/// Each fault replaces the first text by the second.
const FAULTS: [(&str, &str); 16] = [
    (" ^ ", " | "),
    (" ^ ", " & "),
    (" & ", " | "),
    (" | ", " & "),
    (" && ", " || "),
    (" || ", " && "),
    (" == ", " != "),
    (" != ", " == "),
    (" + ", " - "),
    (" - ", " + "),
    (" >= ", " > "),
    (" > ", " >= "),
    ("!", ""),
    ("~", ""),
    ("1'b0", "1'b1"),
    ("1'b1", "1'b0"),
];

/// The survivors that cannot change what a core does, each with the reason.
const EQUIVALENT: &str = include_str!("../data/equivalent_mutants.txt");

struct Mutant {
    core: &'static str,
    file: String,
    /// The line as it becomes, and the whole text.
    line: String,
    text: String,
}

/// `each` mutants of every file of the cores, in the logic and not in comments or index arithmetic,
/// and the number that they were drawn from.
fn mutants(each: usize, seed: u64) -> (Vec<Mutant>, usize) {
    let (mut all, mut population, mut rng) = (Vec::new(), 0, ChaCha8Rng::seed_from_u64(seed));
    for (core, endings) in CORES {
        let chosen = |file: &str| {
            endings.is_empty() || endings.iter().any(|end| file.ends_with(&format!("_{end}.v")))
        };
        for (file, text) in Folder::generated(core).core().files().filter(|file| chosen(file.0)) {
            let mut sites = Vec::new();
            for (at, right, wrong) in FAULTS.iter().flat_map(|&(right, wrong)| {
                text.match_indices(right).map(move |found| (found.0, right, wrong))
            }) {
                let before = text[..at].rsplit('\n').next().unwrap();
                let indexing = before.matches('[').count() > before.matches(']').count();
                if !indexing
                    && !["//", "for (", "unused", "(*"].iter().any(|mark| before.contains(mark))
                    && !text[at..].starts_with("!=")
                {
                    sites.push((at, before, right, wrong));
                }
            }
            population += sites.len();
            sites.shuffle(&mut rng);
            let each = if core == CORES[CORES.len() - 1].0 { EACH_OF_LARGE } else { each };
            all.extend(sites.into_iter().take(each).map(|(at, before, right, wrong)| {
                let after = &text[at + right.len()..];
                let line =
                    format!("{before}{wrong}{}", after.lines().next().unwrap()).trim().into();
                Mutant {
                    core,
                    file: file.into(),
                    line,
                    text: format!("{}{wrong}{after}", &text[..at]),
                }
            }));
        }
    }
    (all, population)
}

#[test]
fn a_seed_chooses_the_sample() {
    let [first, again, other] = [1, 1, 2].map(|seed| {
        let (sample, population) = mutants(EACH, seed);
        assert!(sample.len() < population);
        Vec::from_iter(sample.into_iter().map(|mutant| mutant.text))
    });
    assert!(first == again && first != other);
}

/// The stage at which cosimulation notices a mutant.
fn killer(mutant: &Mutant) -> Option<&'static str> {
    let folder = Folder::generated(mutant.core);
    folder.write(&mutant.file, &mutant.text);
    cosim(FRAMES).run(&folder.core()).unwrap().mismatch.map(|mismatch| mismatch.stage)
}

#[test]
#[ignore = "takes about forty minutes of a core; `make mutation` runs it"]
fn cosimulation_kills_95_percent_and_every_survivor_is_equivalent() {
    or_skip!(tool(Tool::VERILATOR));
    let part = std::env::var("CYCLOTOME_MUTATION_CORES").ok().filter(|list| !list.is_empty());
    let numbered = |number: &str| CORES[number.parse::<usize>().expect("cores count from 1") - 1].0;
    let cores = part.as_ref().map_or(CORES.map(|core| core.0).into(), |list| {
        Vec::from_iter(list.split(',').map(numbered))
    });
    for core in &cores {
        assert!(cosim(FRAMES).run(&Folder::generated(core).core()).unwrap().passed(), "{core}");
    }
    let seed = std::env::var("CYCLOTOME_MUTATION_SEED")
        .map_or(1, |seed| seed.parse().expect("a seed is a number"));
    let (mut mutants, population) = mutants(EACH, seed);
    mutants.retain(|mutant| cores.contains(&mutant.core));
    // A mutant that does not compile says nothing of the stimulus.
    let results: Vec<_> = mutants
        .par_iter()
        .map(|mutant| (mutant, killer(mutant)))
        .filter(|result| result.1 != Some("build"))
        .collect();
    let mut stages = BTreeMap::<_, usize>::new();
    results
        .iter()
        .for_each(|result| *stages.entry(result.1.unwrap_or("survived")).or_default() += 1);
    let survivors: Vec<String> = results
        .iter()
        .filter(|result| result.1.is_none())
        .map(|(mutant, _)| format!("{}: {}", mutant.file, mutant.line))
        .collect();
    println!(
        "seed {seed}: a sample of {} from {population} mutants, {} killed: {stages:?}\n{}",
        results.len(),
        results.len() - survivors.len(),
        survivors.join("\n")
    );

    assert!(part.is_some() || (results.len() >= 200 && 20 * survivors.len() <= results.len()));
    let unexplained: Vec<_> = survivors
        .iter()
        .filter(|survivor| !EQUIVALENT.lines().any(|line| line == *survivor))
        .collect();
    assert!(unexplained.is_empty(), "{unexplained:#?}");
}
