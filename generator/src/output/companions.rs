//! The files that go with the Verilog: datasheet, file lists, constraints, scripts and self-test.

use askama::Template;

use super::manifest::Manifest;
use super::{datasheet, loopback, wrappers};
use crate::codec::architecture::Architecture;

/// The clock rate in the constraints when none is given.
const DEFAULT_MHZ: f64 = 100.0;

#[derive(Template)]
#[template(path = "fusesoc.core")]
struct FuseSoc<'a> {
    name: &'a str,
    manifest: &'a Manifest,
    command: &'a str,
}

#[derive(Template)]
#[template(path = "vivado.tcl", escape = "none")]
struct Vivado<'a> {
    name: &'a str,
    command: &'a str,
    clocked: bool,
    vhdl: bool,
    files: &'a [&'a String],
}

#[derive(Template)]
#[template(path = "quartus.tcl", escape = "none")]
struct Quartus<'a> {
    name: &'a str,
    command: &'a str,
    clocked: bool,
    vhdl: bool,
    files: &'a [&'a String],
}

impl FuseSoc<'_> {
    /// Each top, and how the names of its targets end.
    fn tops(&self) -> [(&str, &str); 2] {
        [("", &self.manifest.decoder.top), ("_encoder", &self.manifest.encoder.top)]
    }
}

pub(crate) fn files(
    design: &Architecture,
    manifest: &Manifest,
    command: &str,
) -> Vec<(String, String)> {
    let (name, vhdl) = (&design.name, design.options.vhdl);
    let mut files = vec![
        ("datasheet.md".into(), datasheet::text(design, manifest, command)),
        (format!("{name}.f"), manifest.files().map(|file| format!("{file}\n")).collect()),
        (format!("{name}.core"), format!("{}\n", FuseSoc { name, manifest, command })),
    ];
    files.extend(loopback::files(design, manifest, command));
    let (clocked, files_of) = (!design.options.combinational, Vec::from_iter(manifest.files()));
    files.push((
        format!("tcl/{name}_vivado.tcl"),
        format!("{}\n", Vivado { name, command, clocked, vhdl, files: &files_of }),
    ));
    files.push((
        format!("tcl/{name}_quartus.tcl"),
        format!("{}\n", Quartus { name, command, clocked, vhdl, files: &files_of }),
    ));
    if clocked {
        let constraints =
            cyclotome_constraints::clock(design.options.clock_mhz.unwrap_or(DEFAULT_MHZ));
        files.extend(
            constraints.map(|(extension, text)| (format!("constraints/{name}.{extension}"), text)),
        );
    }
    files.extend(wrappers::files(design, manifest, command));
    files
}
