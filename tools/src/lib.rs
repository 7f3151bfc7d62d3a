//! Finds, installs and runs the external tools. This crate is internal to `cyclotome`.

mod cleanup;
mod error;
mod find;
mod first_use;
mod folders;
mod install;
mod lock;
mod process;
mod scratch;
mod skip;

pub use cleanup::{clean_up_on_signals, uninterrupted};
pub use error::{Error, Result};
pub use find::{Found, Tool};
pub use folders::{cache_folder, run_in_environment};
pub use install::{Group, install};
pub use lock::lock;
pub use process::{Finished, run, run_checked, shell_line, tail};
pub use scratch::Scratch;
pub use skip::{skip, test_tool};
