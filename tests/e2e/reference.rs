//! `docs/reference.md` is written from the code: the flags, the keys and the presets.

use cyclotome_model::internal::{common_keys, families, meaning};

use crate::common::*;

const HEAD: &str = "# Commands, keys and presets

This page is generated from the code by `make golden`. [Concepts](concepts.md#glossary) explains the terms.

A command exits with status 0 if it succeeded. Status 1 means a mismatch, a failed proof, or a frame that could not be decoded.
Status 2 means bad input, or a tool that is missing or broken. A closed pipe does not change the status, so `decode` goes on
until a frame fails or its input ends. No tool outlives the command that started it.
";

/// The help of a command, in parts that each start with a heading.
fn help(command: &str) -> Vec<String> {
    let text = cyclotome(&format!("{command} -h")).expect(0).stdout;
    Vec::from_iter(text.trim_end().split("\n\n").map(String::from))
}

fn commands() -> String {
    let overview = help("");
    let list = overview.iter().find(|part| part.starts_with("Commands:")).unwrap();
    let names = list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let (mut page, mut seen) = (String::new(), Vec::<(String, &str)>::new());
    for name in names.filter(|name| !["", "help"].contains(name)) {
        let mut parts = help(name);
        // Several commands take the same groups of options, which are given once.
        for part in parts.iter_mut().filter(|part| part.lines().count() > 3) {
            match seen.iter().find(|earlier| earlier.0 == *part) {
                Some((_, first)) => {
                    *part = format!("{} as for {first}", part.lines().next().unwrap())
                }
                None => seen.push((part.clone(), name)),
            }
        }
        page += &format!("\n### {name}\n\n```text\n{}\n```\n", parts.join("\n\n"));
    }
    page
}

fn keys() -> String {
    let table = |title: &str, keys: &[&str]| {
        let row = |key: &&str| {
            let text = meaning(title, key).unwrap_or_else(|| panic!("{key} is not explained"));
            format!("| `{key}` | {text} |\n")
        };
        format!(
            "\n### {title}\n\n| Key | Meaning |\n|---|---|\n{}",
            String::from_iter(keys.iter().map(row))
        )
    };
    String::from_iter(families().map(|(name, keys)| table(name, keys)))
        + &table("Every family", &common_keys())
}

fn presets() -> String {
    let row = |it: &cyclotome::Preset| {
        format!("| `{}` | {} | `{}` |\n", it.name, it.note, code(it.name).spec())
    };
    format!(
        "\n| Preset | What it is | The same as |\n|---|---|---|\n{}",
        String::from_iter(cyclotome::presets().iter().map(row))
    )
}

#[test]
fn the_reference_matches_its_golden_text() {
    let page = format!(
        "{HEAD}\n## Commands\n{}\n## Keys\n{}\n## Presets\n{}",
        commands(),
        keys(),
        presets()
    );
    let path = root().join("docs/reference.md");
    if std::env::var_os("CYCLOTOME_UPDATE_GOLDEN").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page,
        "docs/reference.md is out of date; run `make golden`"
    );
}
