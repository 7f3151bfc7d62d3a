//! The CODEs of a command, which may be files and groups of presets.

use cyclotome_model::{Code, CodeSpec};

use super::conflicts::MAX_MODES;
use super::table::Options;
use crate::error::{Error, Result};

/// The spec of every mode, from mode 0 on.
pub fn modes(code: &str, further: &[String]) -> Result<Vec<CodeSpec>> {
    let mut specs = Vec::new();
    for name in [code].into_iter().chain(further.iter().map(String::as_str)) {
        specs.extend(CodeSpec::resolve_all(name)?);
        if specs.len() > MAX_MODES {
            return Err(Error::Options(format!("the modes are past the limit of {MAX_MODES}")));
        }
    }
    Ok(specs)
}

/// The code of mode 0, and options whose modes are plain CODEs. A group gives the cores its name.
pub fn resolve(code: &str, options: &Options) -> Result<(Code, Options)> {
    let (specs, group) = (modes(code, &options.modes)?, CodeSpec::resolve_all(code)?.len() > 1);
    let head =
        code.split([':', ',', ';']).next().unwrap_or(code).trim().to_lowercase().replace('-', "_");
    let name = options.name.clone().or(group.then_some(head));
    let modes = specs[1..].iter().map(CodeSpec::name).collect();
    Ok((Code::new(&specs[0])?, Options { name, modes, ..options.clone() }))
}
