//! Builds the harness around a pair of cores, and keeps the builds.
//!
//! Verilator only translates. The compiler is called from here, because Verilator's makefiles
//! rebuild its runtime for every model and cannot work in a path with a space.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use askama::Template;
use cyclotome_generator::Core;
use cyclotome_generator::internal::{Architecture, Side, architecture, blocks, digest, rtl};
use cyclotome_tools::{self as tools, Found, Scratch, Tool, cache_folder, run, run_checked};

use crate::beats::{Bits, Wiring};
use crate::cache;
use crate::error::Result;
use crate::taps::{Tap, taps};

const HARNESS: &str = include_str!("../harness/harness.cpp");
/// The builds that are kept; the least recently used go first.
const MAX_CACHED: usize = 600;

/// An instance in the bench, whose ports are joined to signals that start with its `name`.
pub(crate) struct Tested {
    pub name: &'static str,
    pub instance: String,
    pub in_bits: usize,
    pub out_bits: usize,
}

/// The top of the harness. The first of its `units` is clocked as the encoder, and the last as the decoder.
#[derive(Template)]
#[template(path = "bench.v")]
pub(crate) struct HarnessTop {
    pub units: Vec<Tested>,
    pub taps: Vec<Tap>,
}

impl HarnessTop {
    pub fn in_bits(&self) -> usize {
        32 * Bits::words(self.units.iter().map(|unit| unit.in_bits).max().unwrap_or(0))
    }

    fn out_bits(&self) -> usize {
        32 * Bits::words(self.units.iter().map(|unit| unit.out_bits).max().unwrap_or(0))
    }

    fn tap_bits(&self) -> usize {
        32 * self.taps.iter().fold(3, |words, tap| words + 1 + tap.words)
    }
}

/// How Verilator reads the cores of this release: with their assertions, which are SystemVerilog.
pub(crate) const ASSERTING: &[&str] =
    &["--default-language", "1800-2012", "--assert", "+define+CYCLOTOME_ASSERTIONS"];

/// The words of an input beat, which both cores share.
pub(crate) fn input_words(cores: &[Wiring; 2]) -> usize {
    Bits::words(cores[0].input.bits.max(cores[1].input.bits))
}

/// The time left until a deadline.
pub(crate) fn left(deadline: Instant) -> Duration {
    deadline.saturating_duration_since(Instant::now())
}

/// The harness for the Verilog of `core`, or Verilator's complaint if that is no longer valid.
pub(crate) fn build(
    core: &Core,
    trace: bool,
    deadline: Instant,
) -> Result<std::result::Result<PathBuf, String>> {
    let design = architecture(core);
    let instances = Side::BOTH
        .map(|side| Wiring::new(design, side).connect(design, &format!("{}_clk", side.name())));
    let reading = if blocks(core, Side::Decoder).is_some() {
        ASSERTING
    } else {
        &["--default-language", "1364-2005"]
    };
    compile(rtl(core).collect(), &bench(design, instances, taps(core)), reading, trace, deadline)
}

/// The top of the harness around an encoder and a decoder.
pub(crate) fn bench(design: &Architecture, instances: [String; 2], taps: Vec<Tap>) -> String {
    let unit = |(side, instance): (Side, String)| {
        let wiring = Wiring::new(design, side);
        Tested {
            name: side.name(),
            instance,
            in_bits: wiring.input.bits,
            out_bits: wiring.output.bits,
        }
    };
    HarnessTop { units: Side::BOTH.into_iter().zip(instances).map(unit).collect(), taps }
        .to_string()
}

/// The harness for a `bench` and the files below it, or Verilator's complaint.
pub(crate) fn compile<'a>(
    mut sources: Vec<(&'a str, &'a str)>,
    bench: &'a str,
    reading: &[&str],
    trace: bool,
    deadline: Instant,
) -> Result<std::result::Result<PathBuf, String>> {
    let toolchain = Toolchain::find(trace, deadline)?;
    sources.push(("bench.v", bench));
    let builds = cache_folder().join("builds");
    let program = builds.join(digest(
        Vec::from_iter(sources.iter().map(|source| digest(source.1))).concat()
            + HARNESS
            + &toolchain.key,
    ));
    if cache::holds(&program) {
        return Ok(Ok(program));
    }

    let scratch = Scratch::with(sources.iter().copied())?;
    let mut verilator = toolchain.verilator.command();
    verilator.current_dir(scratch.path()).args([
        "--cc",
        "--top-module",
        "cyclotome_bench",
        "--prefix",
        "Vbench",
        "--no-timing",
        "--Mdir",
        "obj",
    ]);
    verilator.args(reading);
    verilator.args([
        "-Wno-fatal",
        "-Wno-lint",
        "-Wno-style",
        "--x-assign",
        "unique",
        "--x-initial",
        "unique",
    ]);
    // The dataflow pass takes quadratic time on wide vectors that are assigned bit by bit, and
    // the search for duplicate logic can crash on two calls of one function.
    verilator
        .args(["-fno-dfg", "-fno-dedup", "--output-split", "20000", "--output-split-cfuncs", "500"])
        .args(trace.then_some("--trace"));
    let translated =
        run(verilator.args(sources.iter().map(|source| source.0)), &[], left(deadline))?;
    if !translated.status.success() {
        let text = translated.text();
        let errors: Vec<&str> =
            text.lines().filter(|line| line.starts_with("%Error")).take(8).collect();
        return match errors.iter().any(|line| blames_verilog(line)) {
            true => Ok(Err(errors.join("\n"))),
            false => Err(translated.failure(&text).into()),
        };
    }
    toolchain.link(&scratch)?;
    cache::store(&scratch.path().join("harness"), &program)?;
    cache::prune(&builds, MAX_CACHED);
    Ok(Ok(program))
}

/// Whether a simulator's message is about a line of the Verilog, and not about the simulator.
pub(crate) fn blames_verilog(line: &str) -> bool {
    line.contains(".v:") && !line.contains("Internal Error")
}

struct Toolchain {
    verilator: Found,
    compiler: Found,
    include: PathBuf,
    trace: bool,
    key: String,
    deadline: Instant,
}

impl Toolchain {
    fn find(trace: bool, deadline: Instant) -> Result<Self> {
        let (verilator, compiler) = (Tool::VERILATOR.find()?, Tool::COMPILER.find()?);
        let key = digest(format!("{} {} {trace}", verilator.identity(), compiler.identity()));
        Ok(Self {
            include: verilator.verilator_root()?.join("include"),
            verilator,
            compiler,
            trace,
            key,
            deadline,
        })
    }

    fn compile(&self, folder: &Path) -> Command {
        let mut command = self.compiler.command();
        command.current_dir(folder).args([
            "-std=c++17",
            "-w",
            "-pthread",
            "-fno-exceptions",
            "-DVL_TIME_CONTEXT",
        ]);
        command
            .arg(format!("-DVM_TRACE={}", u8::from(self.trace)))
            .arg("-I")
            .arg(&self.include)
            .arg("-I")
            .arg(self.include.join("vltstd"));
        command
    }

    /// The folder with Verilator's runtime and its precompiled header, built once for all models.
    fn runtime(&self) -> Result<PathBuf> {
        const FILES: [&str; 3] = ["common.h", "common.h.gch", "runtime.o"];
        let folder = cache_folder().join("runtime").join(&self.key[..16]);
        let _alone = cache::lock(&folder)?;
        if !FILES.iter().all(|name| cache::holds(&folder.join(name))) {
            let names = ["verilated.cpp", "verilated_threads.cpp", "verilated_vcd_c.cpp"];
            let runtime = includes(names[..2 + usize::from(self.trace)].iter());
            let scratch = Scratch::with([
                ("runtime.cpp", runtime.as_str()),
                ("common.h", "#include \"verilated.h\"\n"),
            ])?;
            run_checked(
                self.compile(scratch.path()).args([
                    "-O1",
                    "-x",
                    "c++-header",
                    "common.h",
                    "-o",
                    "common.h.gch",
                ]),
                left(self.deadline),
            )?;
            run_checked(
                self.compile(scratch.path()).args(["-O1", "-c", "runtime.cpp"]),
                left(self.deadline),
            )?;
            FILES.iter().try_for_each(|name| {
                cache::store(&scratch.path().join(name), &folder.join(name))
            })?;
        }
        Ok(folder)
    }

    fn link(&self, scratch: &Scratch) -> Result<()> {
        let (runtime, folder) = (self.runtime()?, scratch.path().join("obj"));
        let files = folder.read_dir().map_err(|cause| tools::Error::io(&folder, cause))?.flatten();
        let mut names: Vec<String> = files
            .map(|file| file.file_name().to_string_lossy().into_owned())
            .filter(|name| name.ends_with(".cpp"))
            .collect();
        names.sort();
        // What runs once, such as the filling of tables, is not worth optimising.
        let (slow, fast): (Vec<_>, Vec<_>) =
            names.iter().partition(|name| name.contains("Slow") || name.contains("Trace"));
        let unoptimised = format!(
            "#pragma GCC push_options\n#pragma GCC optimize (\"O0\")\n{}#pragma GCC pop_options\n",
            includes(slow.iter())
        );
        scratch.write(
            "model.cpp",
            &format!("#include \"common.h\"\n{}{HARNESS}{unoptimised}", includes(fast.iter())),
        )?;
        let mut compiler = self.compile(scratch.path());
        compiler
            .args(["-O1", "-Iobj", "-I"])
            .arg(&runtime)
            .arg("model.cpp")
            .arg(runtime.join("runtime.o"))
            .args(["-o", "harness"]);
        Ok(run_checked(&mut compiler, left(self.deadline)).map(drop)?)
    }
}

fn includes(names: impl Iterator<Item = impl std::fmt::Display>) -> String {
    names.map(|name| format!("#include \"{name}\"\n")).collect()
}
