//! The commands in the README and the docs run, and print what the text shows.
//!
//! In a `console` block, a line with `$ ` is run and the lines after it must be in its output.
//! Blocks marked `sh` are those that install tools or take minutes; their make targets must exist.

use cyclotome_tools::Tool;

use crate::common::*;

fn pages() -> Vec<(String, String)> {
    let docs = files(&root().join("docs"))
        .into_iter()
        .filter(|(name, _)| name.ends_with(".md"))
        .map(|(name, _)| format!("docs/{name}"));
    docs.chain(["README.md".into()])
        .map(|name| (std::fs::read_to_string(root().join(&name)).unwrap(), name))
        .map(|(text, name)| (name, text))
        .collect()
}

fn blocks<'a>(text: &'a str, kind: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(kind)?.strip_prefix('\n'))
}

#[test]
fn console_examples_run_and_print_what_is_shown() {
    or_skip!(tool(Tool::VERILATOR).and(tool(Tool::YOSYS)));
    let binary = std::path::Path::new(env!("CARGO_BIN_EXE_cyclotome"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let squeezed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut commands = 0;
    for (name, text) in pages() {
        let folder = Folder::new();
        // A file starts with a comment that names it.
        for block in blocks(&text, "toml").chain(blocks(&text, "verilog")) {
            folder.write(block.lines().next().unwrap().split_once(' ').unwrap().1, block);
        }
        for example in blocks(&text, "console").flat_map(|block| block[2..].split("\n$ ")) {
            let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
            if line.contains("iverilog") && tool(Tool::ICARUS).is_none() {
                continue;
            }
            let ran = folder.run(shell(line).env("PATH", &path));
            assert_eq!(
                ran.status,
                i32::from(shown.contains("# failed")),
                "{name}: {line}\n{}{}",
                ran.stdout,
                ran.stderr
            );
            for expected in shown.lines().filter(|line| line.trim() != "...") {
                assert!(
                    squeezed(&ran.stdout).contains(&squeezed(expected)),
                    "{name}: {line}\n`{expected}` is not in:\n{}",
                    ran.stdout
                );
            }
            commands += 1;
        }
    }
    assert!(commands > 20);
}

/// What a link calls each heading of a page.
fn anchors(page: &std::path::Path) -> Vec<String> {
    let text = std::fs::read_to_string(page).unwrap().to_lowercase();
    let headings = text.lines().filter_map(|line| Some(line.strip_prefix('#')?.split_once(' ')?.1));
    let dropped = |c: char| !c.is_alphanumeric() && !" -_".contains(c);
    Vec::from_iter(headings.map(|heading| heading.replace(dropped, "").replace(' ', "-")))
}

#[test]
fn the_index_names_every_page() {
    let index = std::fs::read_to_string(root().join("docs/README.md")).unwrap();
    for (name, _) in pages().iter().filter(|page| !page.0.ends_with("README.md")) {
        assert!(index.contains(&format!("]({})", &name["docs/".len()..])), "{name}");
    }
}

#[test]
fn links_and_make_targets_exist() {
    let makefile = std::fs::read_to_string(root().join("Makefile")).unwrap();
    for (name, text) in pages() {
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let page = root().join(&name);
            let path = if file.is_empty() { page } else { page.with_file_name(file) };
            assert!(path.exists(), "{name}: {link}");
            assert!(anchor.is_empty() || anchors(&path).contains(&anchor.into()), "{name}: {link}");
        }
        for line in blocks(&text, "sh")
            .flat_map(str::lines)
            .filter_map(|line| line.strip_prefix("make "))
            .filter(|line| !line.starts_with('-'))
        {
            assert!(
                makefile.contains(&format!("\n{}:", line.split(' ').next().unwrap())),
                "{name}: make {line}"
            );
        }
    }
}
