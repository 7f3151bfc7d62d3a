use anyhow::{Result, bail};
use cyclotome::{Choice, LinkNeed, Need};
use cyclotome_generator::internal::{DEFAULT_MHZ, units};
use serde_json::json;

use crate::cli::proposals;
use crate::cli::terminal::{self, say};

/// Choose a code, and for a link also the width and the clock of its cores
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome search --raw-ber 1e-5 --target-ber 1e-12 --throughput 1G --latency 2us
  cyclotome search --data-bits 4096 --correct 8
  cyclotome search --data-bits 600 --symbol-bits 2 --correct 5
  cyclotome search --data-bits 5140 --raw-ber 2e-4 --target-ber 1e-15")]
pub struct Search {
    /// The bits of data that one codeword protects; with --raw-ber it may be left to the search
    #[arg(long, value_name = "BITS", required_unless_present = "raw_ber")]
    data_bits: Option<usize>,
    /// The bits that one error can hit, such as 2 for PAM4 or MLC flash
    #[arg(long, value_name = "BITS", default_value_t = 1)]
    symbol_bits: usize,
    /// The errors to correct in each codeword
    #[arg(long, value_name = "T", required_unless_present = "raw_ber", conflicts_with = "raw_ber")]
    correct: Option<usize>,
    /// In place of --correct: the share of bits that arrive wrong, such as 1e-5
    #[arg(long, value_name = "RATE", requires = "target_ber")]
    raw_ber: Option<f64>,
    /// The share of bits that may still be wrong after the decoder, such as 1e-12
    #[arg(long, value_name = "RATE", requires = "raw_ber")]
    target_ber: Option<f64>,
    /// The bits of your data a second, such as 1G or 2.5Gb/s
    #[arg(long, value_name = "RATE", requires = "raw_ber", value_parser = units::rate)]
    throughput: Option<f64>,
    /// The time that the encoder and the decoder may take together, such as 2us or 800ns
    #[arg(long, value_name = "TIME", requires = "raw_ber", value_parser = units::time)]
    latency: Option<f64>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

impl Search {
    pub fn run(self) -> Result<bool> {
        match (self.data_bits, self.raw_ber.zip(self.target_ber)) {
            (data_bits, Some((raw, target)))
                if data_bits.is_none() || self.throughput.or(self.latency).is_some() =>
            {
                let mut need = LinkNeed::new(raw, target);
                (need.throughput, need.latency) = (self.throughput, self.latency);
                (need.data_bits, need.symbol_bits) = (data_bits, self.symbol_bits);
                let print = if self.json { proposals::json } else { proposals::print };
                print(&need, &need.search()?).map(|()| true)
            }
            (data_bits, _) => self.codes(data_bits.unwrap_or(0)),
        }
    }

    fn codes(&self, data_bits: usize) -> Result<bool> {
        let mut need = Need::new(data_bits, self.correct.unwrap_or(0));
        need.symbol_bits = self.symbol_bits;
        let rates = self.raw_ber.zip(self.target_ber);
        let ranking = rates
            .map_or_else(|| need.search(), |(raw, target)| need.search_by_rates(raw, target))?;
        let Some(best) = ranking.first() else {
            bail!(
                "no code within the limits carries {} bits and corrects {} errors; split the message into shorter frames",
                data_bits,
                self.correct.map_or("so many".into(), |t| t.to_string())
            );
        };
        let classical =
            ranking.iter().find(|choice| ["rs", "bch"].contains(&choice.code.spec().family()));
        let saved = classical.map(|choice| choice.check_bits - best.check_bits);

        if self.json {
            let entry = |choice @ Choice { code, t, check_bits, estimated_luts, .. }: &Choice| {
                let mut entry = json!({ "code": code.to_string(), "q": code.q(), "n": code.n(), "k": code.k(), "t": t, "check_bits": check_bits, "estimated_luts": estimated_luts });
                entry["generate"] =
                    json!([code.to_string(), "--clock-mhz", DEFAULT_MHZ.to_string()]);
                if let Some((raw, target)) = rates {
                    entry["output_ber"] = json!(choice.link().output_ber(raw));
                    entry["net_coding_gain_db"] = json!(choice.link().net_coding_gain_db(target));
                }
                entry
            };
            terminal::json(
                &json!({ "codes": ranking.iter().map(entry).collect::<Vec<_>>(), "check_bits_saved": saved }),
            )?;
            return Ok(true);
        }
        let head =
            ["check bits", "(n, k)", "symbol bits", "decoder LUTs", "CODE"].map(String::from);
        terminal::table([head].into_iter().chain(ranking.iter().map(
            |Choice { code, check_bits, estimated_luts, .. }| {
                [
                    check_bits.to_string(),
                    format!("({}, {})", code.n(), code.k()),
                    code.symbol_bits().to_string(),
                    format!("~{}", estimated_luts.next_multiple_of(50)),
                    code.to_string(),
                ]
            },
        )))?;
        if let Some((raw, target)) = rates {
            let link = best.link();
            say!(
                "\nThe first corrects {} errors, and so gives {:.1e} if bits fail independently.",
                best.t,
                link.output_ber(raw)
            );
            say!(
                "It reaches {target:e} from {:.1e}, with a net coding gain of {:.2} dB.",
                link.raw_ber(target),
                link.net_coding_gain_db(target)
            );
        }
        say!(
            "\nA codeword has n symbols, of which k are data. To build the first: cyclotome generate {} -o fec",
            best.code
        );
        say!("Areas are rough, for one symbol a clock; `cyclotome synth` measures them.");
        if let (Some(choice), Some(saved @ 1..)) = (classical, saved) {
            say!(
                "The first saves {saved} check bits ({:.0}%) over {}.",
                100.0 * saved as f64 / choice.check_bits as f64,
                choice.code
            );
        }
        Ok(true)
    }
}
