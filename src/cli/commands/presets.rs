use cyclotome_model::input::presets::GROUPS;

use crate::cli::terminal::{self, note};

/// List the codes that have names
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cyclotome presets --json")]
pub struct Presets {
    /// Print them as JSON
    #[arg(long)]
    json: bool,
}

impl Presets {
    pub fn run(self) -> anyhow::Result<bool> {
        if self.json {
            terminal::json(&serde_json::json!(cyclotome::presets()))?;
        } else {
            terminal::table(
                cyclotome::presets()
                    .iter()
                    .map(|preset| [preset.name, preset.note, preset.code].map(String::from)),
            )?;
            // The output has a line for each preset, and nothing else.
            note!(
                "\n{} each stand for the presets that start so, as the modes of one core.",
                GROUPS.join(", ")
            );
        }
        Ok(true)
    }
}
