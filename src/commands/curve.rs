use std::path::PathBuf;

use anyhow::{Result, ensure};
use cyclotome::Decoder;
use cyclotome_model::analysis::channel::{Trials, frame_error_rate};
use rayon::prelude::*;

use crate::arguments::{self, Decoding};
use crate::plot::{self, Point, Series};
use crate::terminal::{Progress, say, write_file};

/// The frame error rates between which the plot runs by default.
const RANGE: (f64, f64) = (1e-9, 0.95);

/// Plot frame error rate against the channel's symbol error rate
///
/// The line is exact. The points are seeded frames through the model, with 95% confidence intervals.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome curve dvb ccsds-223 -o rates
  cyclotome curve golay --from 1e-3 --to 0.2 --frames 100000 > golay.csv")]
pub struct Curve {
    /// Presets, .toml files or family:key=value,...
    #[arg(value_name = "CODE", required = true, num_args = 1..=8)]
    codes: Vec<String>,
    /// Write NAME.svg and NAME.csv [default: the CSV to stdout]
    #[arg(short = 'o', long = "out", value_name = "NAME")]
    name: Option<PathBuf>,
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

impl Curve {
    pub fn run(self) -> Result<bool> {
        let decoder = |name: &String| {
            Ok(Decoder::with_options(&arguments::code(name)?, &self.decoding.options())?)
        };
        let decoders = self.codes.iter().map(decoder).collect::<Result<Vec<_>>>()?;
        let from = self.from.unwrap_or_else(|| {
            decoders.iter().map(|decoder| rate_at(decoder, RANGE.0)).fold(1.0, f64::min)
        });
        let to = self.to.unwrap_or_else(|| {
            decoders.iter().map(|decoder| rate_at(decoder, RANGE.1)).fold(0.0, f64::max)
        });
        ensure!(
            1e-30 <= from && from < to && to < 1.0,
            "--from {from} --to {to}: expected 1e-30 <= from < to < 1"
        );

        let (points, progress) = (
            usize::from(self.points),
            Progress::new(decoders.len() * usize::from(self.points), "points"),
        );
        let series = decoders.iter().map(|decoder| {
            let point = |i: usize| {
                let rate = from * (to / from).powf(i as f64 / (points - 1) as f64);
                let exact = frame_error_rate(decoder.code().n(), decoder.t(), rate);
                let trials = (exact * f64::from(self.frames) >= 0.5)
                    .then(|| Trials::run(decoder, rate, self.frames as usize, self.seed, i as u64));
                progress.advance(1);
                Ok(Point { rate, exact, trials: trials.transpose()? })
            };
            Ok(Series {
                name: decoder.code().to_string(),
                points: (0..points).into_par_iter().map(point).collect::<Result<_>>()?,
            })
        });
        let series = series.collect::<Result<Vec<_>>>()?;
        drop(progress);

        let Some(name) = &self.name else {
            say!("{}", plot::csv(&series).trim_end());
            return Ok(true);
        };
        let stem = if name.extension().is_some_and(|end| end == "svg" || end == "csv") {
            name.with_extension("")
        } else {
            name.clone()
        };
        for (extension, text) in [(".svg", plot::svg(&series)?), (".csv", plot::csv(&series))] {
            let mut path = stem.clone().into_os_string();
            path.push(extension);
            write_file(path.as_ref(), &text)?;
            say!("Wrote {}", path.display());
        }
        Ok(true)
    }
}

/// The symbol error rate at which a decoder loses this share of frames, by bisection.
fn rate_at(decoder: &Decoder, frames_lost: f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| match (low * high).sqrt() {
        middle if frame_error_rate(decoder.code().n(), decoder.t(), middle) < frames_lost => {
            (middle, high)
        }
        middle => (low, middle),
    };
    (0..30).fold((1e-20, 0.99), halve).1
}
