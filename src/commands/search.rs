use anyhow::{Result, bail};
use cyclotome::{Decoder, Options};
use cyclotome_generator::internal::Architecture;
use cyclotome_model::catalogue::{self, Candidate};
use serde_json::json;

use crate::terminal::{self, say};

/// Rank the codes that carry a message and correct enough errors
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome search --data-bits 4096 --correct 8
  cyclotome search --data-bits 600 --symbol-bits 2 --correct 5")]
pub struct Search {
    /// The bits of a message
    #[arg(long, value_name = "BITS")]
    data_bits: usize,
    /// The bits that one error can hit, such as 2 for PAM4 or MLC flash
    #[arg(long, value_name = "BITS", default_value_t = 1)]
    symbol_bits: usize,
    /// The errors to correct
    #[arg(long, value_name = "T")]
    correct: usize,
    /// Print the ranking as JSON
    #[arg(long)]
    json: bool,
}

impl Search {
    pub fn run(self) -> Result<bool> {
        let mut options = Options::default();
        options.decoding.correct = Some(self.correct);
        let sized = |candidate: Candidate| {
            Architecture::new(candidate.decoder.code(), &options)
                .ok()
                .map(|design| (candidate.check_bits, design.estimated_luts(), design))
        };
        let mut ranking: Vec<_> =
            catalogue::search(self.data_bits, self.symbol_bits, self.correct)?
                .into_iter()
                .filter_map(sized)
                .collect();
        ranking.sort_by_key(|entry| (entry.0, entry.1));
        let Some((best, ..)) = ranking.first() else {
            bail!(
                "no code within the limits carries {} bits and corrects {} errors; split the message into shorter frames",
                self.data_bits,
                self.correct
            );
        };
        let classical =
            ranking.iter().find(|entry| ["rs", "bch"].contains(&entry.2.code().spec().family()));
        let saved = classical.map(|entry| entry.0 - best);

        if self.json {
            let entry = |(check_bits, luts, design): &(usize, usize, Architecture)| {
                let (code, t) = (
                    design.code(),
                    Decoder::new(design.code()).map_or(self.correct, |decoder| decoder.t()),
                );
                json!({ "code": code.to_string(), "q": code.q(), "n": code.n(), "k": code.k(), "t": t, "check_bits": check_bits, "estimated_luts": luts })
            };
            terminal::json(
                &json!({ "codes": ranking.iter().map(entry).collect::<Vec<_>>(), "check_bits_saved": saved }),
            )?;
            return Ok(true);
        }
        let head =
            ["check bits", "(n, k)", "symbol bits", "decoder LUTs", "CODE"].map(String::from);
        terminal::table([head].into_iter().chain(ranking.iter().map(
            |(check_bits, luts, design)| {
                let code = design.code();
                [
                    check_bits.to_string(),
                    format!("({}, {})", code.n(), code.k()),
                    code.symbol_bits().to_string(),
                    format!("~{}", luts.next_multiple_of(50)),
                    code.to_string(),
                ]
            },
        )))?;
        say!("\nAreas are rough, for one symbol a clock; `cyclotome synth` measures them.");
        if let (Some((bits, _, design)), Some(saved @ 1..)) = (classical, saved) {
            say!(
                "The first saves {saved} check bits ({:.0}%) over {}.",
                100.0 * saved as f64 / *bits as f64,
                design.code()
            );
        }
        Ok(true)
    }
}
