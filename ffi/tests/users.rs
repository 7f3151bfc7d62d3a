//! The library as C and SystemVerilog use it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use cyclotome_generator::{Core, Options};
use cyclotome_tools::{Scratch, Tool, run, run_checked};

const LIMIT: Duration = Duration::from_secs(1200);

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("libcyclotome_ffi.a")
}

#[test]
fn a_c_program_calls_every_function() {
    let Some(compiler) = Tool::COMPILER.find_or_skip() else { return };
    let scratch = Scratch::new().unwrap();
    let (program, mut compile) = (scratch.path().join("calls"), compiler.command());
    compile
        .args(["-x", "c", "-std=c99", "-Wall", "-Werror", "-I"])
        .arg(source("include"))
        .arg(source("tests/calls.c"));
    run_checked(
        compile.args(["-x", "none"]).arg(library()).args(["-pthread", "-ldl", "-o"]).arg(&program),
        LIMIT,
    )
    .unwrap();
    run_checked(&mut Command::new(program), LIMIT).unwrap();
}

#[test]
fn the_scoreboard_passes_a_decoder_and_fails_it_against_another_code() {
    let Some(verilator) = Tool::VERILATOR.find_or_skip() else { return };
    let (scratch, core) =
        (Scratch::new().unwrap(), Core::new(&"dvb".parse().unwrap(), &Options::default()));
    core.unwrap().write(scratch.path().join("cores")).unwrap();
    let Some(mut make) = Tool::system("make").find_or_skip().map(|it| it.command()) else { return };
    make.current_dir(scratch.path())
        .arg("-f")
        .arg(source("../examples/scoreboard/Makefile"))
        .arg("CORES=cores");
    make.envs(verilator.command().get_envs().filter_map(|(key, value)| Some((key, value?))));
    make.env("VERILATOR", &verilator.path).env("LIBRARY", library());
    assert!(run_checked(&mut make, LIMIT).unwrap().contains("PASS: 100 frames"));
    let other = run(
        Command::new(scratch.path().join("obj_dir/Vscoreboard")).arg("+code=dvb,first=1"),
        &[],
        LIMIT,
    )
    .unwrap();
    assert!(!other.status.success() && other.text().contains("frame 0"), "{}", other.text());
}
