//! Runs a script on a wrapper around the cores.

use std::time::Duration;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, rtl};
use cyclotome_tools::{self as tools, Scratch, Tool};

use super::gates::Gates;
use super::netlist::{DUMP, Netlist};
use crate::error::Result;

/// Drops what no output needs, bit by bit, as data often shares a register with a flag.
pub(super) const PRUNE: &str =
    "opt_clean; splitcells; opt_clean; splitcells; opt_clean; splitcells; opt_clean";

/// Leaves what memories hold free, which proves more and cuts off the whole data path.
pub(super) const CUT_MEMORIES: &str = "cutpoint t:$memrd*; opt_clean; opt -fast";

/// Makes registers of them instead, which start with any value.
pub(super) const KEEP_MEMORIES: &str = "memory_collect; memory_map; opt_clean; opt -fast -keepdc";

/// The part of a log from the line `KIND NAME` to the next of that kind.
pub(super) fn section<'a>(log: &'a str, kind: &str, name: &str) -> &'a str {
    log.split(&format!("\n{kind} "))
        .skip(1)
        .find(|section| section.starts_with(name))
        .unwrap_or_default()
}

/// The log of `script` on the flattened wrapper, and its netlist.
///
/// Registers of the cores may start with any value, and an X or an undriven wire is any value on
/// every clock: the solver would read each as the value that suits it.
pub(super) fn run(
    core: &Core,
    top: &str,
    wrapper: &str,
    script: &str,
    limit: Duration,
) -> Result<(String, Netlist)> {
    run_in_folder(core, top, wrapper, script, limit).map(|(log, netlist, _)| (log, netlist))
}

/// One core as simple gates, or the flaw for which they would not tell what it does.
pub(super) fn gates(
    core: &Core,
    side: Side,
    limit: Duration,
) -> Result<std::result::Result<Gates, String>> {
    let top = &core.manifest().unit(side).top;
    let script = "opt_clean; memory_collect; memory_map; techmap; opt_clean; write_json gates.json";
    let (_, netlist, folder) = run_in_folder(core, top, "", script, limit)?;
    let gates =
        Gates::new(&folder.read("gates.json")?, top).ok_or("a wire has two drivers".to_owned());
    Ok(netlist.check_clocks().and(gates))
}

fn run_in_folder(
    core: &Core,
    top: &str,
    wrapper: &str,
    script: &str,
    limit: Duration,
) -> Result<(String, Netlist, Scratch)> {
    // As memories, the tables of modes would be left free with the others.
    let (files, tables) = (Vec::from_iter(rtl(core)), !core.manifest().modes.is_empty());
    Reading { files: &files, others: &[], flags: "", tables }.run(top, wrapper, script, limit)
}

/// The Verilog that a script works on, and how it is read.
pub(super) struct Reading<'a> {
    /// Each with its path.
    pub files: &'a [(&'a str, &'a str)],
    /// Files for the script itself.
    pub others: &'a [(&'a str, &'a str)],
    pub flags: &'a str,
    /// Whether tables stay logic.
    pub tables: bool,
}

impl Reading<'_> {
    pub fn run(
        &self,
        top: &str,
        wrapper: &str,
        script: &str,
        limit: Duration,
    ) -> Result<(String, Netlist, Scratch)> {
        let script = format!(
            "read_verilog -defer -nosynthesis {} {} wrapper.v; hierarchy -check -top {top}; proc{}; flatten; \
         setattr -unset keep; setattr -unset init w:u_*; {DUMP}; \
         setundef -undriven -anyseq t:$mem* %n; {script}; log FINISHED",
            self.flags,
            Vec::from_iter(self.files.iter().map(|file| file.0)).join(" "),
            if self.tables { " -norom" } else { "" }
        );
        let script = script.replace("; ", "\n");
        let own = [("wrapper.v", wrapper), ("script.ys", script.as_str())];
        let scratch = Scratch::with([self.files, self.others, &own].concat())?;
        let mut command = Tool::YOSYS.find()?.command();
        command.current_dir(scratch.path()).args(["-q", "-q", "-l", "log.txt", "-s", "script.ys"]);
        let finished = tools::run(&mut command, &[], limit)?;
        // A log that stops short must not pass for a proof that failed.
        let log = scratch.read("log.txt").ok().filter(|log| log.contains("\nFINISHED"));
        let netlist = scratch.read("netlist.json").ok().and_then(|json| Netlist::new(&json, top));
        let whole = log.zip(netlist).filter(|_| finished.status.success());
        whole
            .map(|(log, netlist)| (log, netlist, scratch))
            .ok_or_else(|| finished.failure(&finished.text()).into())
    }
}
