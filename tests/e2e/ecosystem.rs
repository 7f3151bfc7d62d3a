//! FuseSoC, and packaging.

use std::path::Path;
use std::process::Command;

use cyclotome_tools::Tool;

use crate::common::*;

/// Runs FuseSoC on the core `x`, with the pinned Verilator on the path.
fn fusesoc(folder: &Folder, arguments: &str) -> Option<Ran> {
    let (verilator, mut fusesoc) = tool(Tool::VERILATOR).zip(test_tool("fusesoc"))?;
    let ours = [
        &verilator.path,
        Path::new(env!("CARGO_BIN_EXE_cyclotome")),
        &root().join(".tools/bin/python3"),
    ];
    let folders = ours.map(|program| program.parent().unwrap().display().to_string());
    let path = format!("{}:{}", folders.join(":"), std::env::var("PATH").ok()?);
    fusesoc.env("PATH", path).args(["--cores-root", ".", "run", "--clean"]);
    let ran = folder.run(fusesoc.args(arguments.split(' ')));
    assert!(
        !(ran.stdout.clone() + &ran.stderr).contains("deprecated"),
        "{}{}",
        ran.stdout,
        ran.stderr
    );
    Some(ran)
}

fn generated_for_make() -> Folder {
    let folder = Folder::for_make();
    folder.cyclotome("generate rs:n=15,k=9 --name x --lanes 2 -o .").expect(0);
    folder
}

#[test]
fn fusesoc_lints_and_hands_the_constraints_to_synthesis() {
    // FuseSoC starts Verilator through its Perl script.
    or_skip!(program("perl"));
    let folder = generated_for_make();
    for name in ["lint", "lint_encoder"] {
        or_skip!(fusesoc(&folder, &format!("--target {name} x"))).expect(0);
    }
    for (name, script, constraints) in
        [("synth", "x_0.tcl", "x.xdc"), ("ecp5_encoder", "Makefile", "x.lpf")]
    {
        or_skip!(fusesoc(&folder, &format!("--setup --target {name} x"))).expect(0);
        assert!(folder.read(&format!("build/x_0/{name}/{script}")).contains(constraints));
    }
    let folder = folder.damage("rtl/x_decoder_chien.v", "endmodule", "wire spare;\nendmodule");
    assert!(!or_skip!(fusesoc(&folder, "--target lint x")).success);
}

#[test]
fn fusesoc_simulates_in_icarus() {
    or_skip!(tool(Tool::ICARUS));
    or_skip!(fusesoc(&generated_for_make(), "--target sim x")).passes();
}

#[test]
fn a_core_file_names_a_code_for_the_generator() {
    // FuseSoC starts Verilator through its Perl script.
    or_skip!(program("perl"));
    let folder = Folder::for_make();
    files(&root().join("examples/fusesoc"))
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    or_skip!(fusesoc(&folder, "--target lint link")).expect(0);
    let ran = or_skip!(fusesoc(
        &folder.damage("link.core", "lanes: 4", "lanes: 400"),
        "--target lint link"
    ));
    assert!(!ran.success && (ran.stdout + &ran.stderr).contains("--lanes 400"));
}

/// A file that a crate embeds must lie in that crate, or an installed binary could not be built.
#[test]
fn every_crate_packages_what_it_embeds() {
    for (package, file) in [
        ("cyclotome-rtl-templates", "modules/skid.v"),
        ("cyclotome-generator", "templates/datasheet.md"),
        ("cyclotome-constraints", "templates/clock.sdc"),
        ("cyclotome-constraints", "boards/gw2a_pg256.pins"),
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
