use std::path::PathBuf;

use anyhow::Result;
use cyclotome::{Axis, Decoder, Link, Sweep};
use cyclotome_model::internal::spec_file;

use crate::cli::arguments::{self, Decoding};
use crate::cli::files;
use crate::cli::terminal::{Progress, note, say};

/// Plot frame error rate against the channel's symbol error rate
///
/// The line is exact. The points are seeded frames through the model, with 95% confidence intervals.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome curve dvb ccsds-223 -o rates
  cyclotome curve g709 kp4 --axis ebn0 --target-ber 1e-15 -o gain
  cyclotome curve golay --from 1e-3 --to 0.2 --frames 100000 > golay.csv")]
pub struct Curve {
    /// Presets, .toml files or family:key=value,...
    #[arg(value_name = "CODE", required = true, num_args = 1..=8)]
    codes: Vec<String>,
    /// Write NAME.svg and NAME.csv [default: the CSV to stdout]
    #[arg(short = 'o', long = "out", value_name = "NAME")]
    name: Option<PathBuf>,
    /// Plot the bit error rate instead, against the raw one or Eb/N0. --from and --to are then raw bit error rates
    #[arg(long, value_enum, conflicts_with_all = ["frames", "seed"])]
    axis: Option<Across>,
    /// The bit error rate at which the net coding gain is stated
    #[arg(long, value_name = "RATE", default_value_t = 1e-12, requires = "axis")]
    target_ber: f64,
    /// The lowest symbol error rate [default: where the frame error rate is 1e-9]
    #[arg(long, value_name = "RATE")]
    from: Option<f64>,
    /// The highest [default: where nearly every frame is lost]
    #[arg(long, value_name = "RATE")]
    to: Option<f64>,
    /// The rates at which each code is evaluated
    #[arg(long, value_name = "N", default_value_t = 25, value_parser = clap::value_parser!(u16).range(2..=1000))]
    points: u16,
    /// The frames simulated at each rate where an error is likely to show; 0 for none
    #[arg(long, value_name = "N", default_value_t = 5000)]
    frames: u32,
    /// The seed of those frames
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    decoding: Decoding,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Across {
    Ber,
    Ebn0,
}

impl Curve {
    pub fn run(self) -> Result<bool> {
        let decoder = |name: &String| {
            Ok(Decoder::with_options(&arguments::code(name)?, &self.decoding.for_model())?)
        };
        let decoders = self.codes.iter().map(decoder).collect::<Result<Vec<_>>>()?;
        let mut sweep = Sweep::default();
        (sweep.from, sweep.to, sweep.points) = (self.from, self.to, self.points.into());
        (sweep.frames, sweep.seed) = (self.frames as usize, self.seed);
        let (svg, csv) = match self.axis {
            Some(across) => {
                let (curves, target) = (sweep.bits(&decoders, self.target_ber)?, self.target_ber);
                for (code, link) in
                    decoders.iter().map(|decoder| (decoder.code(), Link::new(decoder)))
                {
                    note!(
                        "{code} reaches {target:e} from a raw rate of {:.2e}: a net coding gain of {:.2} dB",
                        link.raw_ber(target),
                        link.net_coding_gain_db(target)
                    );
                }
                (
                    curves.svg(if across == Across::Ber { Axis::Ber } else { Axis::EbN0 }),
                    curves.csv(),
                )
            }
            None => {
                let progress = Progress::new(decoders.len() * sweep.points, "points");
                let curves =
                    sweep.run_with_progress(&decoders, &|points| progress.advance(points))?;
                (curves.svg(), curves.csv())
            }
        };

        let Some(name) = &self.name else {
            say!("{}", csv.trim_end());
            return Ok(true);
        };
        let stem = if name.extension().is_some_and(|end| end == "svg" || end == "csv") {
            name.with_extension("")
        } else {
            name.clone()
        };
        let paths = [".svg", ".csv"].map(|extension| {
            let mut path = stem.clone().into_os_string();
            path.push(extension);
            PathBuf::from(path)
        });
        let specs = self.codes.iter().filter_map(|code| Some(spec_file(code)?.0.into()));
        files::keep_apart(&[&paths[0], &paths[1]], &Vec::from_iter(specs))?;
        for (path, text) in paths.iter().zip([svg?, csv]) {
            files::write(path, &text)?;
            say!("Wrote {}", path.display());
        }
        Ok(true)
    }
}
