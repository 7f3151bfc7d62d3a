//! The command line. Each command has a file in `commands`.

mod arguments;
mod commands;
mod terminal;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;

/// Generates error-correcting cores in Verilog, and verifies them against a bit-exact model.
///
/// A CODE is a preset (dvb), a .toml file, or family:key=value,... (rs:n=255,k=239).
/// Exit status: 0 success; 1 a mismatch, or a frame that could not be decoded; 2 bad input or a missing tool.
#[derive(Parser)]
#[command(name = "cyclotome", version, max_term_width = 100)]
#[command(after_help = "Examples:
  cyclotome search --data-bits 4096 --correct 8
  cyclotome info bch:k=4096,t=8
  cyclotome generate dvb --lanes 4 -o dvb_cores
  cyclotome cosim dvb_cores")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        // The reader of a pipe has all that it wants.
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
