//! The command line. Each command has a file in `commands`.

mod arguments;
mod commands;
mod pages;
mod pipeline;
mod stream;
mod terminal;

use std::process::ExitCode;

use clap::Parser;
use cyclotome_tools::clean_up_on_signals;

fn main() -> ExitCode {
    let command = commands::Command::parse();
    match clean_up_on_signals().map_err(Into::into).and_then(|()| command.run()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            terminal::note!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
