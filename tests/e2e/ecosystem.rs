//! FuseSoC, and packaging.

use std::process::Command;

use cyclotome_tools::Tool;

use crate::common::*;

#[test]
fn the_fusesoc_targets_run() {
    let (verilator, _) = or_skip!(tool(Tool::VERILATOR).zip(tool(Tool::ICARUS)));
    // FuseSoC builds through make, which cannot work in a path with a space.
    let folder = tempfile::tempdir().unwrap();
    run(command("generate rs:n=15,k=9 --name x --lanes 2 -o .").current_dir(&folder), &[])
        .expect(0);
    let path = format!(
        "{}:{}",
        verilator.path.parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let target = |name: &str| {
        let mut fusesoc = test_tool("fusesoc")?;
        fusesoc.current_dir(&folder).env("PATH", &path).args([
            "--cores-root",
            ".",
            "run",
            "--clean",
            "--target",
            name,
            "x",
        ]);
        Some(run(&mut fusesoc, &[]))
    };
    for name in ["lint", "lint_encoder"] {
        or_skip!(target(name)).expect(0);
    }
    assert!(or_skip!(target("sim")).expect(0).stdout.contains("PASS"));

    let file = folder.path().join("rtl/x_decoder_chien.v");
    std::fs::write(
        &file,
        std::fs::read_to_string(&file).unwrap().replace("endmodule", "wire spare;\nendmodule"),
    )
    .unwrap();
    assert!(!or_skip!(target("lint")).success);
}

/// A file that a crate embeds must lie in that crate, or an installed binary could not be built.
#[test]
fn every_crate_packages_what_it_embeds() {
    for (package, file) in [
        ("cyclotome-rtl-templates", "templates/decoder/decoder.v"),
        ("cyclotome-generator", "templates/datasheet.md"),
        ("cyclotome-constraints", "templates/clock.sdc"),
        ("cyclotome-sim", "harness/harness.cpp"),
        ("cyclotome-sim", "cocotb/test_cores.py"),
        ("cyclotome-tools", "pins/simulation.txt"),
    ] {
        let mut cargo = Command::new(env!("CARGO"));
        let listing = run(
            cargo.current_dir(root()).args([
                "package",
                "--list",
                "--offline",
                "--allow-dirty",
                "-p",
                package,
            ]),
            &[],
        );
        assert!(
            listing.expect(0).stdout.lines().any(|line| line == file),
            "{package} lacks {file}"
        );
    }
}
