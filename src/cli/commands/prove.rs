use std::time::Duration;

use anyhow::{Result, ensure};
use cyclotome::{Conclusion, Prover};

use crate::cli::arguments::Hardware;
use crate::cli::terminal::{self, Progress, say};

/// Prove the handshake, the framing and the buffers with Yosys, and for a small code its decoding
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome prove bch:n=15,t=2 --lanes 4
  cyclotome prove dvb_cores --json")]
pub struct Prove {
    /// A CODE, or a generated folder, whose files are taken as they stand
    #[arg(value_name = "CODE|DIR")]
    code: String,
    /// Stop a run of Yosys after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = Prover::default().timeout.as_secs() as u32)]
    timeout: u32,
    /// Print the claims as JSON
    #[arg(long)]
    json: bool,
    /// Prove only the handshake, framing and buffers of one core
    #[arg(long, value_parser = ["encoder", "decoder"])]
    only: Option<String>,
    #[command(flatten)]
    hardware: Hardware,
}

impl Prove {
    pub fn run(self) -> Result<bool> {
        let (core, origin) = self.hardware.cores(&self.code)?;
        let progress = Progress::new(1, "proving");
        let mut prover = Prover::default();
        prover.timeout = Duration::from_secs(self.timeout.into());
        prover.only = self.only.clone();
        let claims = prover.run(&core)?;
        drop(progress);
        let passed = !claims.iter().any(|claim| matches!(claim.outcome, Conclusion::Failed(_)));
        if self.json {
            terminal::json(
                &serde_json::json!({ "code": core.manifest().code.name, "passed": passed, "claims": claims, "checked": origin.json() }),
            )?;
        } else {
            say!("Checked: {origin}");
            for claim in &claims {
                say!("{claim}");
            }
        }
        ensure!(
            claims.iter().any(|claim| !matches!(claim.outcome, Conclusion::Skipped(_))),
            "no proof applies to this core"
        );
        Ok(passed)
    }
}
