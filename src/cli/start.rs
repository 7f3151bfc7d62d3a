//! From the arguments to the exit status.

use std::ffi::OsString;

use clap::Parser;
use cyclotome_tools::clean_up_on_signals;

use super::commands::Command;
use super::terminal::note;

/// Runs the command in these arguments, which do not include the program's name.
pub fn main(arguments: &[OsString]) -> u8 {
    let command = Command::parse_from([&"cyclotome".into()].into_iter().chain(arguments));
    match clean_up_on_signals().map_err(Into::into).and_then(|()| command.run(arguments)) {
        Ok(all_well) => u8::from(!all_well),
        Err(error) => {
            note!("error: {error:#}");
            2
        }
    }
}
