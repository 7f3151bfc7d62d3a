//! Runs a Verilog bench: in Icarus where that is installed, and otherwise in Verilator.

use std::process::Command;

use cyclotome_tools::{Found, Tool};

use crate::common::*;

/// A test that does without it is listed as skipped in part, so that it is run again with Icarus.
pub fn has_icarus() -> bool {
    tool(Tool::ICARUS).is_some()
}

/// Runs a bench of a generated folder as its own comment says to.
pub fn in_icarus(folder: &Folder, icarus: &Found, sources: &[&str]) -> Ran {
    folder
        .run(icarus.command().args(["-g2005", "-o", "bench.vvp", "-c", "x.f"]).args(sources))
        .expect(0);
    folder.run(Command::new(icarus.path.with_file_name("vvp")).args(["-n", "bench.vvp"]))
}

/// The same without Verilator's makefiles, which cannot work in a path with a space.
pub fn in_verilator(folder: &Folder, top: &str, sources: &[&str]) -> Option<Ran> {
    let (verilator, compiler) = tool(Tool::VERILATOR).zip(tool(Tool::COMPILER))?;
    let flags = "--cc --main --timing -Wno-fatal -Wno-lint --Mdir obj -f x.f --top-module";
    folder.run(verilator.command().args(flags.split(' ')).arg(top).args(sources)).expect(0);
    let runtime =
        ["verilated.cpp", "verilated_threads.cpp", "verilated_timing.cpp"].map(String::from);
    let model = files(&folder.path("obj")).into_keys().filter(|name| name.ends_with(".cpp"));
    let includes = runtime.into_iter().chain(model).map(|name| format!("#include \"{name}\"\n"));
    folder.write("all.cpp", includes.collect::<String>());
    let include = verilator.verilator_root().unwrap().join("include");
    let mut build = compiler.command();
    build.args("-std=c++20 -w -pthread -DVL_TIME_CONTEXT -Iobj all.cpp -o bench.bin".split(' '));
    folder.run(build.arg("-I").arg(&include).arg("-I").arg(include.join("vltstd"))).expect(0);
    Some(folder.run(&mut Command::new(folder.path("bench.bin"))))
}

/// What the bench `top` prints. The cores are those of `x.f`.
pub fn simulate(folder: &Folder, top: &str, sources: &[&str]) -> Option<Ran> {
    match tool(Tool::ICARUS) {
        Some(icarus) => Some(in_icarus(folder, &icarus, sources)),
        None => in_verilator(folder, top, sources),
    }
}

impl Ran {
    #[track_caller]
    pub fn passes(self) {
        assert!(self.expect(0).stdout.lines().any(|line| line == "PASS"));
    }

    #[track_caller]
    pub fn fails_with(self, reason: &str) {
        assert!(!self.success && self.stdout.contains(reason), "{}{}", self.stdout, self.stderr);
    }
}
