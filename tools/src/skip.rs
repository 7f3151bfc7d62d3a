//! What tests do about a tool that is absent.

use std::env;
use std::io::Write;

use crate::{Found, Tool};

impl Tool {
    /// For tests: the program, or `None` after saying so.
    pub fn find_or_skip(self) -> Option<Found> {
        self.find().map_or_else(skip, Some)
    }
}

/// Says aloud that a test cannot run, past the capture of its output.
///
/// # Panics
/// In CI, where no test may be skipped.
pub fn skip<T>(reason: impl std::fmt::Display) -> Option<T> {
    assert!(env::var_os("CI").is_none(), "{reason}");
    let thread = std::thread::current();
    drop(writeln!(std::io::stderr(), "SKIPPED {}: {reason}", thread.name().unwrap_or_default()));
    None
}
