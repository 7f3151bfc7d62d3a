//! What users have stored keeps its meaning. Nothing under `tests/data/format1` may be rewritten.

use cyclotome::{Core, Manifest, Symbol};

use crate::common::*;

/// Each line is a CODE and the check symbols of the message whose symbol i is (i² + 1) modulo q.
#[test]
fn code_strings_mean_the_same_codewords() {
    let stored = std::fs::read_to_string(root().join("tests/data/format1/codewords.txt")).unwrap();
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
