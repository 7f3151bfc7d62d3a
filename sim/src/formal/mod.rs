//! Proofs about the Verilog of a core, with Yosys's own SAT solver.

mod decodes;
mod induction;
mod properties;

use std::time::Duration;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture};
use cyclotome_tools::{self as tools, Scratch, Tool};
use rayon::prelude::*;
use serde::Serialize;

use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case", tag = "outcome", content = "detail")]
pub enum Outcome {
    /// With its method and its cover trace.
    Proved(String),
    Failed(String),
    /// Not attempted, and why.
    Skipped(String),
}

/// One statement about one core.
#[derive(Clone, Debug, Serialize)]
pub struct Claim {
    pub core: &'static str,
    pub property: &'static str,
    pub statement: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

/// Tries every claim that applies. Each run of Yosys may take up to `limit`.
pub fn prove(core: &Core, limit: Duration) -> Result<Vec<Claim>> {
    let sides = Side::BOTH.into_iter().filter(|_| !architecture(core).options.combinational);
    let jobs: Vec<Option<Side>> = sides.map(Some).chain([None]).collect();
    let attempt = |job: &Option<Side>| match *job {
        Some(side) => induction::prove(core, side, limit),
        None => Ok(vec![decodes::prove(core, limit)?]),
    };
    Ok(jobs.par_iter().map(attempt).collect::<Result<Vec<_>>>()?.concat())
}

/// The part of a log from the line `KIND NAME` to the next of that kind.
fn section<'a>(log: &'a str, kind: &str, name: &str) -> &'a str {
    log.split(&format!("\n{kind} "))
        .skip(1)
        .find(|section| section.starts_with(name))
        .unwrap_or_default()
}

/// The log of `script` on a wrapper around the cores, which is flattened first.
fn yosys(core: &Core, top: &str, wrapper: &str, script: &str, limit: Duration) -> Result<String> {
    let scratch = Scratch::with(
        crate::rtl(core).chain([("wrapper.v", cyclotome_rtl_templates::tidy(wrapper).as_str())]),
    )?;
    let files: Vec<&str> = core.manifest().files().map(String::as_str).collect();
    let script = format!(
        "read_verilog -defer {} wrapper.v; hierarchy -check -top {top}; proc; flatten; setattr -unset keep; {script}",
        files.join(" ")
    );
    let mut command = Tool::YOSYS.find()?.command();
    tools::run_checked(
        command.current_dir(scratch.path()).args(["-q", "-q", "-l", "log.txt", "-p", &script]),
        limit,
    )?;
    Ok(scratch.read("log.txt")?)
}
