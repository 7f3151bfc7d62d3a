//! One file for each command. Each `run` returns whether all was well.

mod cosim;
mod generate;
mod synth;

#[derive(clap::Subcommand)]
pub enum Command {
    Generate(generate::Generate),
    Cosim(cosim::Cosim),
    Synth(synth::Synth),
}

impl Command {
    pub fn run(self) -> anyhow::Result<bool> {
        match self {
            Self::Generate(command) => command.run(),
            Self::Cosim(command) => command.run(),
            Self::Synth(command) => command.run(),
        }
    }
}
