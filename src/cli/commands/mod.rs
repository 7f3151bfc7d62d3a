//! One file for each command. Each `run` returns whether all was well.

mod completions;
mod cosim;
mod curve;
mod decode;
mod doctor;
mod encode;
mod generate;
mod identify;
mod info;
mod presets;
mod prove;
mod regress;
mod search;
mod synth;

use clap::CommandFactory;

/// Generates error-correcting cores in Verilog, and verifies them against a bit-exact model.
///
/// A CODE is a preset (dvb), a .toml file, or family:key=value,... (rs:n=255,k=239).
/// Exit status: 0 success; 1 a mismatch, or a frame that could not be decoded; 2 bad input or a missing tool.
#[derive(clap::Parser)]
#[command(name = "cyclotome", version, max_term_width = 100)]
#[command(after_help = "Examples:
  cyclotome search --data-bits 4096 --correct 8
  cyclotome info bch:k=4096,t=8
  cyclotome generate dvb --lanes 4 -o dvb_cores
  cyclotome cosim dvb_cores")]
pub enum Command {
    Search(search::Search),
    Presets(presets::Presets),
    Info(info::Info),
    Curve(curve::Curve),
    Encode(encode::Encode),
    Decode(decode::Decode),
    Identify(identify::Identify),
    Generate(generate::Generate),
    Cosim(cosim::Cosim),
    Regress(regress::Regress),
    Prove(prove::Prove),
    Synth(synth::Synth),
    Doctor(doctor::Doctor),
    Completions(completions::Completions),
}

impl Command {
    /// `arguments` are those that it was parsed from.
    pub fn run(self, arguments: &[std::ffi::OsString]) -> anyhow::Result<bool> {
        match self {
            Self::Search(command) => command.run(),
            Self::Presets(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Curve(command) => command.run(),
            Self::Encode(command) => command.run(),
            Self::Decode(command) => command.run(),
            Self::Identify(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Cosim(command) => command.run(&cyclotome_tools::shell_line(arguments)),
            Self::Regress(command) => command.run(),
            Self::Prove(command) => command.run(),
            Self::Synth(command) => command.run(),
            Self::Doctor(command) => command.run(),
            Self::Completions(command) => command.run(Self::command()),
        }
    }
}
