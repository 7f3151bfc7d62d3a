//! The text of the generated Verilog: stable, portable and clean.

use std::collections::BTreeSet;
use std::process::Command;

use cyclotome::Core;
use cyclotome_rtl_templates::modules::{ALL, PREFIX};
use cyclotome_tools::{Found, Tool};

use crate::common::*;

/// Small cores that between them show most templates.
const GOLDEN: [(&str, &str); 3] = [
    ("reed_solomon", "rs:n=15,k=11"),
    ("bch", "bch:n=31,t=3 --lanes 3 --cut-through"),
    ("secded", "bch:k=8,t=1,extend=1 --combinational"),
];

/// Cores that between them use every template.
pub const VARIED: [&str; 19] = [
    "ccsds-239 --lanes 2 --interleave 2",
    "rs:n=15,k=9,parity_xor=5 --lanes 4 --erasures --variable-length --error-mask --byte-align --msb-first",
    "rs:n=8,k=4,q=9,extend=1 --lanes 2 --output codeword",
    "rs:n=20,k=16,m=13 --lanes 10",
    "lomakov:l=2 --lanes 2",
    "yekhanin-dumer:q=3,m=3,d=5",
    "roth-zeh:q=4,n=43,d=5",
    "bch:n=15,t=2,extend=1 --lanes 16",
    "secded-39-32 --combinational",
    "golay --lanes 2 --single-file",
    "rs:n=31,k=25,order=parity-first --bus-bytes 2 --erasures",
    "bch:n=31,t=2,order=reversed,systematic=0 --lanes 3",
    "rs:n=15,k=11,message_bits=3 --lanes 2 --bit-errors",
    "rs:n=15,k=11 --mode rs:n=13,k=11 --mode rs:n=12,k=8,first=0 --sideband 2",
    "hsiao-39-32 --lanes 4",
    "bch:n=31,t=2 --burst 4 --lanes 2",
    "rs:n=189,k=175 --lanes 25 --target ecp5",
    "rs:n=63,k=33 --solver bm --cut-through",
    "rs:n=15,k=7 --mode rs:n=15,k=9 --mode rs:n=15,k=11 --mode rs:n=15,k=13",
];

fn written(core: &Core) -> Folder {
    let folder = Folder::new();
    core.write(folder.path("")).unwrap();
    folder
}

#[track_caller]
fn silent(folder: &Folder, command: &mut Command, core: &Core) {
    let ran = folder.run(command);
    assert!(
        ran.success && ran.stderr.is_empty() && !ran.stdout.contains("arning"),
        "{core:?}:\n{}{}",
        ran.stdout,
        ran.stderr
    );
}

/// Asserts that Verilator has nothing to say of either core, and that nothing silences it.
pub fn lint(core: &Core, verilator: &Found) {
    // These are about how the text lies in files, and not about the logic.
    let single = if core.manifest().options.single_file { "DECLFILENAME" } else { "TIMESCALEMOD" };
    let waives = |text: &str| {
        text.split("lint_off ")
            .skip(1)
            .any(|rest| !rest.starts_with("TIMESCALEMOD ") && !rest.starts_with(single))
    };
    assert!(!core.files().any(|(_, text)| waives(text)));
    let folder = written(core);
    for unit in [&core.manifest().encoder, &core.manifest().decoder] {
        // Without a top module named, a file that the core does not need would be a second top.
        silent(
            &folder,
            verilator
                .command()
                .args(["--lint-only", "-Wall", "--default-language", "1364-2005"])
                .args(&unit.files),
            core,
        );
    }
}

#[test]
fn verilator_finds_nothing() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    VARIED.iter().for_each(|arguments| lint(&Folder::generated(arguments).core(), &verilator));
}

#[test]
fn every_whole_module_lints_as_it_stands_and_states_its_timing() {
    let verilator = or_skip!(tool(Tool::VERILATOR));
    let folder = Folder::new();
    ALL.iter().for_each(|module| folder.write(&format!("{PREFIX}{}.v", module.name), module.text));
    for module in ALL {
        let header = module.text.split("\nmodule ").next().unwrap();
        assert!(["clock", "Latency"].iter().any(|word| header.contains(word)), "{}", module.name);
        let mut lint = verilator.command();
        lint.args(["--lint-only", "-Wall", "--assert", "+define+CYCLOTOME_ASSERTIONS"]);
        let ran = folder.run(lint.arg(format!("{PREFIX}{}.v", module.name))).expect(0);
        assert_eq!(ran.stderr, "");
    }
}

#[test]
fn icarus_finds_nothing() {
    let icarus = or_skip!(tool(Tool::ICARUS));
    for core in VARIED.map(|arguments| Folder::generated(arguments).core()) {
        silent(
            &written(&core),
            icarus.command().args(["-g2005", "-o", "out.vvp"]).args(core.manifest().files()),
            &core,
        );
    }
}

#[test]
fn slang_finds_nothing() {
    for core in VARIED.map(|arguments| Folder::generated(arguments).core()) {
        let mut python = or_skip!(test_tool("python"));
        silent(
            &written(&core),
            python.arg(root().join("tests/python/slang_lint.py")).args(core.manifest().files()),
            &core,
        );
    }
}

/// `make golden` rewrites the files, whose diff is then reviewed.
#[test]
fn golden_files_are_current() {
    for (name, arguments) in GOLDEN {
        let (golden, fresh) =
            (root().join("tests/golden").join(name), Folder::generated(arguments));
        if std::env::var_os("CYCLOTOME_UPDATE_GOLDEN").is_some() {
            drop(std::fs::remove_dir_all(&golden));
            std::fs::create_dir_all(&golden).unwrap();
            files(&fresh.path("rtl"))
                .iter()
                .for_each(|(name, bytes)| std::fs::write(golden.join(name), bytes).unwrap());
        }
        let (golden, fresh) = (files(&golden), files(&fresh.path("rtl")));
        let differing: Vec<_> = golden
            .keys()
            .chain(fresh.keys())
            .filter(|file| golden.get(*file) != fresh.get(*file))
            .collect();
        assert!(
            differing.is_empty(),
            "{differing:?} differ; run `make golden` and review the diff"
        );
    }
}

#[test]
fn the_command_at_the_top_of_a_file_gives_the_same_bytes() {
    for arguments in [
        "'rs:n=15,k=9,poly=x^4+x+1' --lanes 2 --testbench --cocotb --rust-hdl --clock-mhz 62.5",
        "lomakov:l=2",
        "dvb-s2-short-1/2 --name s2",
    ] {
        let first = Folder::generated(arguments);
        let file = first.read(&first.core().manifest().decoder.files[0]);
        let again = Folder::new();
        again
            .cyclotome(file.lines().next().unwrap().strip_prefix("// cyclotome ").unwrap())
            .expect(0);
        assert!(files(&first.path("")) == files(&again.path("")), "{arguments}");
    }
}

#[test]
fn two_cores_with_different_names_share_no_module() {
    let modules = |name: &str| {
        let core = core("dvb", |options| options.name = Some(name.into()));
        let names: Vec<String> = core
            .files()
            .flat_map(|(_, text)| text.lines())
            .filter_map(|line| line.strip_prefix("module "))
            .map(String::from)
            .collect();
        assert!(
            names.len() > 20 && names.iter().all(|module| module.starts_with(name)),
            "{names:?}"
        );
    };
    ["uplink", "downlink"].into_iter().for_each(modules);
}

#[test]
fn an_option_that_is_off_leaves_no_trace() {
    let text: String = core("dvb", |_| {})
        .files()
        .filter(|(path, _)| path.starts_with("rtl/"))
        .map(|(_, text)| text)
        .collect();
    for word in ["erase", "tkeep", "m_axis_error", "scheduler", "backlog", "digit_add"] {
        assert!(!text.contains(word), "{word}");
    }
}

#[test]
fn both_solvers_are_what_they_are_called() {
    let [bm, eea] = ["bm", "eea"].map(|name| Folder::generated(&format!("dvb --solver {name}")));
    // Euclid starts from the highest syndrome and leaves the evaluator itself; Berlekamp-Massey
    // starts from the lowest and leaves the high part of their product with the locator.
    let (rising, falling) = ("[127:0] = syndromes[127:0]", "[7:0] = syndromes[127:120]");
    for (folder, order, evaluator) in [(bm, rising, "x^16"), (eea, falling, "x^0")] {
        let seed = folder.read("rtl/dvb_decoder_solver_seed.v");
        assert!(seed.contains(&format!("work_seeds{order}")), "{seed}");
        assert!(
            folder.read("rtl/dvb_decoder_solver.v").contains(&format!("evaluator, {evaluator}"))
        );
    }
}

#[test]
fn a_top_states_its_figures() {
    for name in ["dvb", "secded-39-32"] {
        let core = core(name, |options| options.lanes = 39);
        let (code, manifest) = (&core.manifest().code, core.manifest());
        for unit in [&manifest.encoder, &manifest.decoder] {
            let path = format!("rtl/{}.v", unit.top);
            let (_, text) = core.files().find(|file| file.0 == path).unwrap();
            for (name, value) in
                [("N", code.n), ("K", code.k), ("T", code.t), ("LATENCY", unit.latency)]
            {
                assert!(
                    text.contains(&format!("localparam integer {name} = {value};")),
                    "{path}: {name}"
                );
            }
        }
    }
}

#[test]
fn a_word_decoder_is_one_short_file_with_a_line_a_check() {
    let folder = Folder::generated("secded-72-64 --combinational --name x");
    assert_eq!(folder.core().manifest().decoder.files, ["rtl/x_decoder.v"]);
    let text = folder.read("rtl/x_decoder.v");
    assert!(text.lines().count() <= 150, "{text}");
    assert_eq!(text.lines().filter(|line| line.contains("assign syndromes[")).count(), 8);
}

#[test]
fn a_single_file_has_the_modules_of_the_many() {
    let modules = |flag: &str| {
        let core = Folder::generated(&format!("rs:n=15,k=9 --name x {flag}")).core();
        let lines = core.files().flat_map(|(_, text)| text.lines().map(String::from));
        let names = BTreeSet::from_iter(lines.filter(|line| line.starts_with("module ")));
        (names, Vec::from_iter(core.manifest().files().cloned()))
    };
    let (single, many) = (modules("--single-file"), modules(""));
    assert_eq!(single.1, ["rtl/x_encoder.v", "rtl/x_decoder.v"]);
    assert!(single.0 == many.0 && many.1.len() == many.0.len());
}
