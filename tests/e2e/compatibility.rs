//! What users have stored keeps its meaning. Nothing under `tests/data/format1` or
//! `tests/data/revision3` may be rewritten: the first and the second release wrote them.

use cyclotome::{Conclusion, Core, Manifest, Prover, Symbol, Synthesis};
use cyclotome_tools::Tool;

use crate::common::*;

/// Each line is a CODE and the check symbols of the message whose symbol i is (i² + 1) modulo q.
#[test]
fn code_strings_mean_the_same_codewords() {
    let read = |path: &str| std::fs::read_to_string(root().join("tests/data").join(path)).unwrap();
    let stored = read("format1/codewords.txt") + &read("codewords.txt");
    assert!(stored.lines().count() > 20);
    for (name, checks) in stored.lines().map(|line| line.split_once(' ').unwrap()) {
        let code = code(name);
        let message: Vec<Symbol> =
            (0..code.k()).map(|i| ((i * i + 1) % code.q()) as Symbol).collect();
        assert_eq!(code.encode(&message).unwrap()[code.k()..], symbols(checks), "{name}");
    }
}

#[test]
fn stored_specs_suites_and_manifests_open() {
    let folder = root().join("tests/data/format1");
    let manifest = Manifest::read(&folder).unwrap();
    let again = Core::new(&code(&manifest.code.name), &manifest.options).unwrap();
    assert_eq!(
        (&again.manifest().code, &again.manifest().decoder.ports),
        (&manifest.code, &manifest.decoder.ports)
    );

    let within = |line: &str| run(command(line).current_dir(&folder), &[]);
    assert_eq!(
        within("info spec.toml --json").json()["generator"],
        serde_json::json!(code("ccsds-223").generator())
    );
    let expected = "spec.toml --lanes 2 --cut-through --frames 50 --seed 7\nspec.toml --lanes 3 --cut-through --frames 50 --seed 7\n";
    assert_eq!(within("regress suite.toml --list").expect(0).stdout, expected);
}

#[test]
fn a_suite_and_the_reports_of_the_second_release_open() {
    let folder = stored("revision3");
    let listed = folder.cyclotome("regress suite.toml --list").expect(0).stdout;
    assert_eq!(listed, folder.read("suite.txt"));
    let merged = folder.cyclotome("regress --merge shard1.json shard2.json").expect(0).stdout;
    assert!(merged.contains("2 passed, 0 failed"), "{merged}");
}

const FOLDERS: [&str; 7] = [
    "format1/stream",
    "format1/word",
    "format1/combinational",
    "revision3/stream",
    "revision3/modes",
    "revision3/bytes",
    "revision3/combinational",
];

fn stored(name: &str) -> Folder {
    let folder = Folder::new();
    for (path, bytes) in files(&root().join("tests/data").join(name)) {
        folder.write(&path, bytes);
    }
    folder
}

#[test]
fn stored_folders_cosimulate_and_a_fault_in_one_is_found() {
    or_skip!(tool(Tool::VERILATOR));
    for name in FOLDERS {
        let printed = stored(name).cyclotome("cosim . --frames 200").expect(0).stdout;
        assert!(name.starts_with("revision3") || printed.contains("the ports only"), "{printed}");
    }
    let damaged = stored("format1/stream").damage("rtl/x_decoder_chien_step.v", " ^ ", " | ");
    damaged.cyclotome("cosim . --frames 200").expect(1);
    let damaged = stored("revision3/stream").damage("rtl/x_decoder.v", " ^ applied", " | applied");
    damaged.cyclotome("cosim . --frames 200").expect(1);
    // Its own latency is checked, which is not that of today's core.
    stored("format1/word")
        .damage("manifest.json", "\"latency\": 3", "\"latency\": 2")
        .cyclotome("cosim .")
        .expect(1);
}

#[test]
fn stored_folders_are_proved_and_measured() {
    or_skip!(tool(Tool::YOSYS));
    for (name, least) in [
        ("format1/stream", 4),
        ("format1/combinational", 1),
        ("revision3/bytes", 4),
        ("revision3/combinational", 1),
    ] {
        let claims = Prover::default().run(&stored(name).core()).unwrap();
        let count = |wanted: fn(&Conclusion) -> bool| {
            claims.iter().filter(|claim| wanted(&claim.outcome)).count()
        };
        assert!(count(|outcome| matches!(outcome, Conclusion::Proved(_))) >= least, "{claims:#?}");
        assert_eq!(count(|outcome| matches!(outcome, Conclusion::Failed(_))), 0, "{claims:#?}");
    }
    let mut synthesis = Synthesis::default();
    synthesis.seeds = 0;
    let figures = synthesis.decoder(&stored("format1/word").core()).unwrap();
    assert!(figures.area.luts > 0 && figures.latency == 3, "{figures:?}");
    let figures = synthesis.encoder(&stored("revision3/bytes").core()).unwrap();
    assert!(figures.area.luts > 0, "{figures:?}");
}

#[test]
fn a_stored_folder_is_regenerated_with_the_same_ports_and_nothing_left_over() {
    for name in FOLDERS {
        let (folder, fresh) = (stored(name), Folder::new());
        let old = folder.core().manifest().clone();
        let new = Core::new(&code(&old.code.name), &old.options).unwrap();
        assert_eq!(old.encoder.ports, new.manifest().encoder.ports);
        assert_eq!(old.decoder.ports, new.manifest().decoder.ports);
        for place in [&folder, &fresh] {
            assert!(new.write(place.path("")).unwrap().is_empty());
        }
        assert!(files(&folder.path("")) == files(&fresh.path("")));
    }
}
