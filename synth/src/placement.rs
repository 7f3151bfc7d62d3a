//! Runs nextpnr and reads its report.

use cyclotome_tools::{Found, Result, Scratch, run_checked};
use serde::Serialize;
use serde_json::Value;

use crate::tool::{PATIENCE, json};

/// The slowest path from register to register.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CriticalPath {
    /// Where it starts.
    pub from: String,
    /// Where it ends.
    pub to: String,
    /// Its delay in cells.
    pub logic_ns: f64,
    /// Its delay in wires.
    pub routing_ns: f64,
    /// The nets along it.
    pub nets: Vec<String>,
}

pub(crate) struct Placement {
    pub luts: Option<usize>,
    pub mhz: Option<f64>,
    pub critical_path: Option<CriticalPath>,
}

pub(crate) fn run(
    tool: &Found,
    arguments: &[&str],
    scratch: &Scratch,
    seed: usize,
    mhz: Option<f64>,
) -> Result<Placement> {
    let name = format!("report{seed}.json");
    let mut command = tool.command();
    // Without a goal, a rate that nothing meets keeps the placer trying for speed everywhere.
    command.current_dir(scratch.path()).args(arguments).args([
        "--freq",
        &mhz.unwrap_or(400.0).to_string(),
        "--timing-allow-fail",
        "--json",
        "top.json",
    ]);
    run_checked(
        command.args(["--quiet", "--seed", &seed.to_string(), "--report", &name]),
        PATIENCE,
    )?;
    let report = json(scratch, &name)?;
    let clocked = |path: &&Value| {
        [&path["from"], &path["to"]]
            .iter()
            .all(|end| end.as_str().is_some_and(|end| end.contains("clk")))
    };
    Ok(Placement {
        luts: report["utilization"]["TRELLIS_COMB"]["used"].as_u64().map(|luts| luts as usize),
        mhz: report["fmax"]
            .as_object()
            .and_then(|clocks| clocks.values().next()?["achieved"].as_f64()),
        critical_path: report["critical_paths"]
            .as_array()
            .and_then(|paths| critical_path(paths.iter().find(clocked)?["path"].as_array()?)),
    })
}

fn critical_path(steps: &[Value]) -> Option<CriticalPath> {
    let delay = |routing: bool| {
        steps
            .iter()
            .filter(|step| (step["type"] == "routing") == routing)
            .filter_map(|step| step["delay"].as_f64())
            .sum()
    };
    // Yosys names a cell after a signal near it, followed by the cells in between.
    let signal = |name: &Value| {
        Some(
            ["_TRELLIS", "_LUT", "_SB_", "_CCU", "_PFU", "_L6", "$"]
                .iter()
                .fold(name.as_str()?, |name, mark| name.split(mark).next().unwrap_or(name))
                .to_owned(),
        )
    };
    Some(CriticalPath {
        from: signal(&steps.first()?["to"]["cell"])?,
        to: signal(&steps.last()?["to"]["cell"])?,
        logic_ns: delay(false),
        routing_ns: delay(true),
        nets: steps.iter().filter_map(|step| signal(&step["net"])).collect(),
    })
}
