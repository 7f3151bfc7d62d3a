//! Installs the pinned tools from PyPI into a Python environment of their own.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use crate::find::environments;
use crate::{Error, Result, Tool, run_checked};

/// Tools that are installed together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    pub name: &'static str,
    pins: &'static str,
}

impl Group {
    pub const ALL: [Self; 3] = [
        Self { name: "simulation", pins: include_str!("../pins/simulation.txt") },
        Self { name: "synthesis", pins: include_str!("../pins/synthesis.txt") },
        Self { name: "cocotb", pins: include_str!("../pins/cocotb.txt") },
    ];
}

/// Installs a group unless it is there at its pinned versions, and returns the environment.
pub fn install(group: Group) -> Result<PathBuf> {
    const PATIENCE: Duration = Duration::from_secs(3600);
    let folder = environments().pop().expect("there is always one environment");
    let (stamp, python) = (folder.join(format!("{}.pins", group.name)), folder.join("bin/python"));
    if python.exists() && std::fs::read_to_string(&stamp).is_ok_and(|pins| pins == group.pins) {
        return Ok(folder);
    }
    let system = Tool::PYTHON.find()?;
    if !python.exists() {
        // Debian's Python leaves out the module that puts pip into an environment.
        let create = |flags: &[&str]| {
            run_checked(system.command().args(["-m", "venv"]).args(flags).arg(&folder), PATIENCE)
        };
        create(&[]).or_else(|_| create(&["--without-pip"]))?;
    }
    let own_pip = folder.join("bin/pip").exists();
    let mut pip = if own_pip { Command::new(&python) } else { system.command() };
    pip.args(["-m", "pip"]);
    if !own_pip {
        pip.arg("--python").arg(&python);
    }
    run_checked(
        pip.args(["install", "--quiet", "--disable-pip-version-check"]).args(group.pins.lines()),
        PATIENCE,
    )?;
    std::fs::write(&stamp, group.pins).map_err(|cause| Error::io(&stamp, cause))?;
    Ok(folder)
}
