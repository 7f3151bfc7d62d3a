//! The one way in which a test gets an outside program: it is found, or the skip is recorded.

use std::env;
use std::io::Write;
use std::process::Command;

use crate::error::Error;
use crate::find::{Found, Tool};
use crate::folders::{environments, program};

impl Tool {
    /// For tests: the program, or `None` after saying so.
    ///
    /// # Panics
    /// If it is there and does not run.
    pub fn find_or_skip(self) -> Option<Found> {
        match self.find() {
            Ok(found) => Some(found),
            Err(missing @ Error::Missing { .. }) => skip(missing),
            Err(broken) => panic!("{broken}"),
        }
    }
}

/// The same for a program of the Python environment that `make tools` fills for the tests.
pub fn test_tool(name: &str) -> Option<Command> {
    let mut filled = environments().into_iter().filter(|it| it.join("tests.pins").exists());
    match filled.find_map(|folder| program(&folder, name)) {
        Some(path) => Some(Command::new(path)),
        None => skip(format!("{name} is not in .tools; `make tools` installs it")),
    }
}

/// Says aloud that a test cannot run, past the capture of its output, and adds the line to the
/// file that `CYCLOTOME_SKIPPED` names, which `make test` counts.
///
/// # Panics
/// In CI, where no test may be skipped.
pub fn skip<T>(reason: impl std::fmt::Display) -> Option<T> {
    assert!(env::var_os("CI").is_none(), "{reason}");
    let thread = std::thread::current();
    let line = format!("SKIPPED {}: {reason}\n", thread.name().unwrap_or_default());
    drop(std::io::stderr().write_all(line.as_bytes()));
    if let Some(path) = env::var_os("CYCLOTOME_SKIPPED") {
        let list = std::fs::File::options().create(true).append(true).open(path);
        list.and_then(|mut list| list.write_all(line.as_bytes())).expect("the list can be written");
    }
    None
}
