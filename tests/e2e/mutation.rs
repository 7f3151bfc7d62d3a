//! Measures cosimulation itself: how many small faults in generated Verilog it notices.

use std::collections::BTreeMap;

use cyclotome_rtl_templates::modules::ALL;
use cyclotome_tools::Tool;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::common::*;

/// Unlike cores, each with how the names of the files to mutate end. Without any, it is all of them.
/// A whole module is mutated in the first core that chooses it, and in one side only.
const CORES: [(&str, &[&str]); 16] = [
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
    (
        "rs:n=15,k=9 --name x --interleave 2 --max-latency 62",
        &["decoder_buffer", "scheduler", "interleaved_tally"],
    ),
    // Two engines behind a switch, one of them shared, with tags and counts of bits.
    (
        "rs:n=15,k=9 --name x --mode rs:n=12,k=9,parity_xor=0x1f --mode rs:n=13,k=11,first=0 --lanes 2 --cut-through --sideband 2 --bit-errors",
        &[
            "decoder",
            "switch",
            "frame_order",
            "mode_counter",
            "engine0_input",
            "engine0_mode",
            "engine0_chien",
            "engine0_buffer",
            "engine0_lfsr",
            "engine0_verdict_bit_errors",
        ],
    ),
    // The adapters: gearboxes and a swap; a reversal and filters; and the order of frames that vary.
    (
        "rs:n=31,k=25,order=parity-first --name x --bus-bytes 2 --output codeword",
        &["fixed_cutter", "unpack", "gearbox_in", "swap", "fifo", "pacer", "pack", "gearbox_out"],
    ),
    (
        "bch:n=31,t=2,order=reversed,systematic=0 --name x --lanes 3",
        &["reverse", "multiply", "divide"],
    ),
    (
        "rs:n=15,k=10,order=parity-first --name x --lanes 4 --variable-length --output codeword",
        &["length_cutter", "reorder", "window_ram"],
    ),
    // The decoders by matrix: of a word at once, by a look-up, and of bursts.
    ("hsiao-39-32 --name x --combinational", &["decoder"]),
    (
        "hsiao-39-32 --name x --lanes 4",
        &["step_by_step", "columns", "chien", "syndrome", "failure"],
    ),
    ("bch:n=31,t=2 --name x --burst 4 --lanes 2", &["trap", "syndrome", "failure"]),
    // A solver that divides, in logic; a bank of those that do not; and an encoder of filters in a row.
    (
        "rs:n=100,k=72,m=8 --name x --cut-through",
        &["solver", "first_link", "inverter", "multiplier", "sequencer"],
    ),
    ("bch:n=127,t=8 --name x --lanes 8", &["solver", "member"]),
    ("rs:n=15,k=7 --name x --mode rs:n=15,k=9 --mode rs:n=15,k=11 --mode rs:n=15,k=13", &["lfsr"]),
    // A chain of solvers, lanes in groups, one Forney unit for all, the ECP5's RAM, and the encoder by interpolation.
    (
        "rs:n=189,k=175 --name x --lanes 25 --target ecp5",
        &[
            "solver",
            "solver_link",
            "forney",
            "picker",
            "scatter",
            "ecp5_ram",
            "interpolator",
            "codeword",
        ],
    ),
];
const FRAMES: usize = 2000;
/// The mutants drawn from each file.
const EACH: usize = 6;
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

/// What is said of a mutant that is the same circuit as its core.
const SAME: &str = "same";

struct Mutant {
    core: &'static str,
    file: String,
    /// The line as it becomes, and the whole text.
    line: String,
    text: String,
}

/// `each` mutants of every file of the cores, in the logic and not in comments, assertions or index arithmetic,
/// and the number that they were drawn from.
fn mutants(each: usize, seed: u64) -> (Vec<Mutant>, usize) {
    let (mut all, mut population, mut rng) = (Vec::new(), 0, ChaCha8Rng::seed_from_u64(seed));
    let mut whole = Vec::from_iter(ALL.iter().map(|module| module.name));
    for (core, endings) in CORES {
        let chosen = |file: &str| {
            endings.is_empty() || endings.iter().any(|end| file.ends_with(&format!("_{end}.v")))
        };
        for (file, text) in Folder::generated(core).core().files().filter(|file| chosen(file.0)) {
            let name =
                file.get("rtl/x_decoder_".len()..file.len() - ".v".len()).unwrap_or_default();
            if ALL.iter().any(|module| module.name == name)
                && whole.extract_if(.., |it| *it == name).count() == 0
            {
                continue;
            }
            let logic = text.split("`ifdef CYCLOTOME_ASSERTIONS").next().unwrap();
            let mut sites = Vec::new();
            for (at, right, wrong) in FAULTS.iter().flat_map(|&(right, wrong)| {
                logic.match_indices(right).map(move |found| (found.0, right, wrong))
            }) {
                let before = text[..at].rsplit('\n').next().unwrap();
                let indexing = before.matches('[').count() > before.matches(']').count();
                if !indexing
                    && !["//", "for (", "unused", "(*", "parameter "]
                        .iter()
                        .any(|mark| before.contains(mark))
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
        println!("{} of {population}", sample.len());
        Vec::from_iter(sample.into_iter().map(|mutant| mutant.text))
    });
    assert!(first == again && first != other);
}

/// Whether Yosys makes the very same gates of both. A whole module has branches and terms that one core's
/// parameters leave out, and a fault there is none.
fn is_same_circuit(mutant: &Mutant) -> bool {
    let folder = Folder::generated(mutant.core);
    let side = if mutant.file.contains("encoder") { "encoder" } else { "decoder" };
    let files = Vec::from_iter(
        folder.core().manifest().files().filter(|file| file.contains(side)).cloned(),
    );
    folder.write("mutant.v", &mutant.text);
    let read = |name: &str, file: &str| {
        let files = files.join(" ").replace(&mutant.file, file);
        format!(
            "read_verilog -defer -nosynthesis {files}; hierarchy -top x_{side}; proc; flatten; setattr -unset keep; opt_clean; memory_collect; memory_map; \
             opt_expr; opt_clean; rename -top {name}; design -stash {name}"
        )
    };
    // Registers of one name are taken as one, so what is left to prove has no clock.
    let script = format!(
        "{}; {}; design -copy-from right right; design -copy-from wrong wrong; expose -shared -evert-dff t:$dff; \
         miter -equiv -flatten right wrong both; hierarchy -top both; opt -fast; sat -verify -timeout 20 -prove trigger 0",
        read("right", &mutant.file),
        read("wrong", "mutant.v")
    );
    folder.run(Tool::YOSYS.find().unwrap().command().args(["-q", "-p", &script])).success
}

/// The stage at which cosimulation notices a mutant.
fn killer(mutant: &Mutant) -> Option<&'static str> {
    let folder = Folder::generated(mutant.core);
    folder.write(&mutant.file, &mutant.text);
    let stage = cosim(FRAMES).run(&folder.core()).unwrap().mismatch.map(|mismatch| mismatch.stage);
    stage.or_else(|| is_same_circuit(mutant).then_some(SAME))
}

#[test]
fn only_a_fault_in_what_a_core_leaves_out_is_the_same_circuit() {
    or_skip!(tool(Tool::YOSYS));
    let (core, file) = ("bch:n=7,t=1 --name x", "rtl/x_decoder_ram.v");
    let text = Folder::generated(core).read(file);
    for (right, wrong, same) in
        [("if (read)", "if (!read)", true), ("writing = write;", "writing = !write;", false)]
    {
        assert!(text.contains(right));
        assert_eq!(
            is_same_circuit(&Mutant {
                core,
                file: file.into(),
                line: String::new(),
                text: text.replace(right, wrong)
            }),
            same
        );
    }
}

#[test]
#[ignore = "takes about forty minutes of a core; `make mutation` runs it"]
fn cosimulation_kills_95_percent_and_every_survivor_is_equivalent() {
    or_skip!(tool(Tool::VERILATOR));
    or_skip!(tool(Tool::YOSYS));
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
    let mut results: Vec<_> =
        mutants.par_iter().with_max_len(1).map(|mutant| (mutant, killer(mutant))).collect();
    // A mutant that does not compile, or that changes nothing, says nothing of the stimulus.
    for reason in ["build", SAME] {
        println!(
            "left out as `{reason}`: {}",
            results.extract_if(.., |result| result.1 == Some(reason)).count()
        );
    }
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
