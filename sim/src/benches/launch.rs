//! Runs those benches on the Verilog of a core.

use std::process::Command;
use std::time::Duration;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{MANIFEST, architecture, rtl};
use cyclotome_tools::{self as tools, Scratch, Tool};

use super::files::{cocotb, testbench};
use crate::Cosim;
use crate::error::{Error, Result};
use crate::verilator::blames_verilog;

/// The most beats in the vectors of a bench, which are held in memory.
const MAX_BEATS: usize = 5_000_000;

/// One of the [`Benches`](crate::Benches), and what runs it.
///
/// ```
/// # use cyclotome_generator::{Core, Options};
/// # use cyclotome_sim::{Cosim, Simulator};
/// let core = Core::new(&"bch:n=7,t=1".parse()?, &Options::default())?;
/// match Simulator::Icarus.failure(&core, &Cosim::default()) {
///     Ok(failure) => assert_eq!(failure, None),
///     Err(reason) => eprintln!("Icarus Verilog is needed: {reason}"),
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Simulator {
    /// The plain bench in Icarus Verilog, which sees X.
    Icarus,
    /// The cocotb bench in Verilator.
    CocotbOnVerilator,
    /// The cocotb bench in Icarus Verilog.
    CocotbOnIcarus,
}

impl Simulator {
    /// Runs the bench with the frames, seed and timeout of `settings`. Returns `None` if it
    /// passed, and otherwise the end of its log.
    pub fn failure(self, core: &Core, settings: &Cosim) -> Result<Option<String>> {
        if settings.input.is_some() || settings.rtl.is_some() {
            return Err(Error::Input("--input and --rtl need --simulator verilator".into()));
        }
        run(core, self, settings.frames, settings.seed, settings.timeout)
    }
}

fn run(
    core: &Core,
    simulator: Simulator,
    frames: usize,
    seed: u64,
    limit: Duration,
) -> Result<Option<String>> {
    let most = MAX_BEATS / architecture(core).longest().frame.beats();
    if !(1..=most).contains(&frames) {
        return Err(Error::Input(format!(
            "{frames} frames: this simulator takes 1 to {most} frames of this length"
        )));
    }
    let bench = if simulator == Simulator::Icarus {
        testbench(core, frames, seed)?
    } else {
        cocotb(core, frames, seed)?
    };
    let scratch = Scratch::with(
        rtl(core).chain(bench.iter().map(|(path, text)| (path.as_str(), text.as_str()))),
    )?;
    let run = |command: &mut Command| tools::run(command.current_dir(scratch.path()), &[], limit);

    let finished = if simulator == Simulator::Icarus {
        let (icarus, sources) =
            (Tool::ICARUS.find()?, core.manifest().files().chain(bench.last().map(|file| &file.0)));
        match run(icarus.command().args(["-g2005", "-o", "bench.vvp"]).args(sources))? {
            compiled if compiled.status.success() => {
                run(Command::new(icarus.path.with_file_name("vvp")).args(["-n", "bench.vvp"]))?
            }
            refused => refused,
        }
    } else {
        let (tool, name) = if simulator == Simulator::CocotbOnIcarus {
            (Tool::ICARUS, "icarus")
        } else {
            (Tool::VERILATOR, "verilator")
        };
        tool.find()?;
        let python = tools::run_checked(Tool::COCOTB.find()?.command().arg("--python-bin"), limit)?;
        scratch.write(MANIFEST, &serde_json::json!(core.manifest()).to_string())?;
        run(Command::new(python.trim()).args(["cocotb/test_cores.py", name]))?
    };
    let text = finished.text();
    if finished.status.success() && text.lines().any(|line| line == "PASS") {
        return Ok(None);
    }
    // Without a verdict of the bench or a complaint about the Verilog, the tool itself broke.
    let complaint = |line: &str| blames_verilog(line) && line.to_lowercase().contains("error");
    if !text.lines().any(|line| line.starts_with("FAIL") || complaint(line)) {
        return Err(finished.failure(&text).into());
    }
    let telling: Vec<&str> = text
        .lines()
        .filter(|line| ["Error", "hardware", "FAIL", "is X"].iter().any(|word| line.contains(word)))
        .collect();
    Ok(Some(tools::tail(&if telling.is_empty() { text.clone() } else { telling.join("\n") })))
}
