//! The files that a command writes, none of which may be one that it reads.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

/// Whether two paths are one file, also through a link, or will be once it is written.
fn is_same(one: &Path, other: &Path) -> bool {
    let resolved = |path: &Path| {
        let path = std::path::absolute(path).ok()?;
        let (folder, name) = (path.parent()?, path.file_name()?);
        Some(folder.canonicalize().unwrap_or(folder.into()).join(name))
    };
    match one.metadata() {
        // Anything may go to a terminal or to /dev/null, and opening a pipe would wait for its other end.
        Ok(it) => {
            it.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
        }
        Err(_) => resolved(one).is_some_and(|one| Some(one) == resolved(other)),
    }
}

/// Refuses `outputs` of which one is among the `inputs`, or two are the same file.
pub fn keep_apart(outputs: &[&Path], inputs: &[PathBuf]) -> Result<()> {
    for (index, output) in outputs.iter().enumerate() {
        if let Some(input) = inputs.iter().find(|input| is_same(output, input)) {
            bail!(
                "{} is read by this command, and would be overwritten; name another file for its output",
                input.display()
            );
        }
        if outputs[..index].iter().any(|other| is_same(output, other)) {
            bail!("{} is named for two outputs, so one would be overwritten", output.display());
        }
    }
    Ok(())
}

/// Refuses an input to which the shell has sent stdout. With `>>` it would grow without end.
pub fn refuse_as_stdout(input: &Path) -> Result<()> {
    let same = |stdout| Handle::from_path(input).is_ok_and(|input| input == stdout);
    if input.is_file() && Handle::stdout().is_ok_and(same) {
        bail!("{} is both the input and the output; write to another file", input.display());
    }
    Ok(())
}

/// Writes a file that the user named.
pub fn write(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::write(path, text))
        .with_context(|| format!("cannot write {}", path.display()))
}
