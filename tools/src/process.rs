//! Runs a tool with a time limit, in a folder that is cleaned up.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::{Error, Result};

/// What a tool left behind.
pub struct Finished {
    pub success: bool,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Finished {
    /// All that it printed.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned() + &self.stderr
    }
}

fn name(command: &Command) -> String {
    Path::new(command.get_program()).file_name().unwrap_or_default().to_string_lossy().into()
}

/// Runs a command on `input`, and stops it after `limit`.
pub fn run(command: &mut Command, input: &[u8], limit: Duration) -> Result<Finished> {
    let name = name(command);
    // Files, unlike pipes, cannot fill up or be held open by a child that outlives its parent.
    let mut attempt = || {
        let [mut stdin, stdout, stderr] =
            [tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?];
        stdin.write_all(input).and_then(|()| stdin.rewind())?;
        let mut child =
            command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
        let Some(status) = child.wait_timeout(limit)? else {
            return child.kill().and_then(|()| child.wait()).map(|_| None);
        };
        let contents = |mut file: File| {
            let mut bytes = Vec::new();
            file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map(|_| bytes)
        };
        let stderr = String::from_utf8_lossy(&contents(stderr)?).into();
        Ok::<_, std::io::Error>(Some(Finished {
            success: status.success(),
            stdout: contents(stdout)?,
            stderr,
        }))
    };
    let finished =
        attempt().map_err(|cause| Error::Failed(format!("cannot run {name}: {cause}")))?;
    finished.ok_or_else(|| {
        Error::TimedOut(format!("{name} was stopped after {:.0} s", limit.as_secs_f64()))
    })
}

/// Runs a command that must succeed, and returns what it printed.
pub fn run_checked(command: &mut Command, limit: Duration) -> Result<String> {
    match run(command, &[], limit)? {
        finished if finished.success => Ok(finished.text()),
        finished => {
            Err(Error::Failed(format!("{} failed:\n{}", name(command), tail(&finished.text()))))
        }
    }
}

/// The end of a log, where tools say what went wrong.
pub fn tail(log: &str) -> String {
    let lines: Vec<String> = log.lines().map(|line| line.chars().take(300).collect()).collect();
    lines[lines.len().saturating_sub(25)..].join("\n")
}

/// A folder to work in. Tools are run inside it on relative paths, which some of them need.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("cyclotome-").tempdir();
        folder.map(Self).map_err(|cause| Error::io(&std::env::temp_dir(), cause))
    }

    /// A folder with these files.
    pub fn with<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let scratch = Self::new()?;
        files.into_iter().try_for_each(|(name, text)| scratch.write(name, text))?;
        Ok(scratch)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap_or(&path))
            .and_then(|()| fs::write(&path, text))
            .map_err(|cause| Error::io(&path, cause))
    }

    pub fn read(&self, name: &str) -> Result<String> {
        let path = self.path().join(name);
        fs::read_to_string(&path).map_err(|cause| Error::io(&path, cause))
    }
}
