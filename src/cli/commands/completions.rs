/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:
  cyclotome completions bash > ~/.local/share/bash-completion/completions/cyclotome")]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut all: clap::Command) -> anyhow::Result<bool> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut all, "cyclotome", &mut script);
        crate::cli::terminal::write(&script)?;
        Ok(true)
    }
}
