use anyhow::{Result, ensure};
use cyclotome_tools::{Group, Tool, cache_folder, install};

use crate::cli::terminal::{self, note, say};

/// Check the external tools, or install the pinned ones
///
/// The exit status is 2 if a tool that `cosim` needs is missing, or one that was to be installed.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome doctor
  cyclotome doctor --install
  cyclotome doctor --install simulation")]
pub struct Doctor {
    /// Fetch pinned tools from PyPI into the user's cache, without root [default: all groups]
    #[arg(long, value_name = "GROUP", num_args = 0.., value_parser = Group::ALL.map(|group| group.name))]
    install: Option<Vec<String>>,
}

impl Doctor {
    pub fn run(self) -> Result<bool> {
        let wanted = |group: &Group| {
            self.install.as_ref().is_some_and(|names| {
                names.is_empty() || names.iter().any(|name| name == group.name)
            })
        };
        let mut refusals = Vec::new();
        for group in Group::ALL.into_iter().filter(wanted) {
            note!("Checking the pinned {} tools, and fetching any that are missing...", group.name);
            match install(group) {
                Ok(()) => {}
                Err(cause) if group.tools.iter().all(|tool| tool.locate().is_ok()) => {
                    note!("{cause}\nThe tools that are here already will be used.")
                }
                Err(cause) => refusals.push(cause.to_string()),
            }
        }
        terminal::table(Tool::ALL.map(|tool| {
            let (state, detail) = tool.locate().map_or_else(
                |error| ("missing", error.to_string()),
                |found| ("ok", found.path.display().to_string()),
            );
            [tool.name.into(), state.into(), format!("for {}", tool.purpose), detail]
        }))?;
        say!(
            "Builds are kept in {}. `generate` and the model need no tool.",
            cache_folder().display()
        );
        ensure!(refusals.is_empty(), "{}", refusals.join("\n"));
        [Tool::VERILATOR, Tool::COMPILER].iter().try_for_each(|tool| tool.find().map(drop))?;
        Ok(true)
    }
}
