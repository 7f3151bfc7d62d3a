//! Evaluates codes over a range of symbol error rates.

use cyclotome_model::analysis::channel::{Trials, frame_error_rate};
use cyclotome_model::{Decoder, Error};
use rayon::prelude::*;

use super::plot::{COLOURS, Curves};
use super::points::{CurvePoint, Series};

/// The frame error rates between which a sweep runs by default.
const RANGE: (f64, f64) = (1e-9, 0.95);
const MAX_POINTS: usize = 1000;

/// The settings of error-rate curves, on the q-ary symmetric channel.
///
/// ```
/// let mut sweep = cyclotome::Sweep::default();
/// (sweep.from, sweep.to, sweep.points) = (Some(0.01), Some(0.1), 2);
/// let curves = sweep.run(&[cyclotome::Decoder::new(&"golay".parse()?)?])?;
/// let (_, points) = curves.iter().next().unwrap();
/// assert!((points[1].frame_error_rate - 0.1927).abs() < 1e-4);
/// assert!(curves.svg()?.starts_with("<svg"));
/// # Ok::<(), cyclotome::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// The lowest symbol error rate; by default where the frame error rate is 1e-9.
    pub from: Option<f64>,
    /// The highest; by default where nearly every frame is lost.
    pub to: Option<f64>,
    /// The rates at which each code is evaluated, from 2 to 1000.
    pub points: usize,
    /// The frames simulated at each rate where an error is likely to show.
    pub frames: usize,
    /// The seed of those frames.
    pub seed: u64,
}

impl Default for Sweep {
    fn default() -> Self {
        Self { from: None, to: None, points: 25, frames: 5000, seed: 1 }
    }
}

impl Sweep {
    /// A curve for each of 1 to 8 decoders.
    pub fn run(&self, decoders: &[Decoder]) -> Result<Curves, Error> {
        self.run_with_progress(decoders, &|_| ())
    }

    /// The same, calling `progress` with the number of points that have just been finished.
    pub fn run_with_progress(
        &self,
        decoders: &[Decoder],
        progress: &(dyn Fn(usize) + Sync),
    ) -> Result<Curves, Error> {
        let (from, to) = self.range(decoders)?;
        let series = decoders.iter().map(|decoder| {
            let point = |i: usize| {
                let rate = from * (to / from).powf(i as f64 / (self.points - 1) as f64);
                let exact = frame_error_rate(decoder.code().n(), decoder.t(), rate);
                let frames = if exact * self.frames as f64 >= 0.5 { self.frames } else { 0 };
                let Trials { frames, wrong, undetected } =
                    Trials::run(decoder, rate, frames, self.seed, i as u64)?;
                progress(1);
                Ok(CurvePoint {
                    symbol_error_rate: rate,
                    frame_error_rate: exact,
                    frames,
                    wrong,
                    undetected,
                })
            };
            let points =
                (0..self.points).into_par_iter().map(point).collect::<Result<_, Error>>()?;
            Ok(Series { name: decoder.code().to_string(), points })
        });
        series.collect::<Result<_, _>>().map(Curves)
    }

    /// The lowest and the highest rate, if the settings are within their limits.
    pub(super) fn range(&self, decoders: &[Decoder]) -> Result<(f64, f64), Error> {
        let at = |lost: f64| decoders.iter().map(move |decoder| rate_at(decoder, lost));
        let from = self.from.unwrap_or_else(|| at(RANGE.0).fold(1.0, f64::min));
        let to = self.to.unwrap_or_else(|| at(RANGE.1).fold(0.0, f64::max));
        Err(Error::Input(if !(1..=COLOURS.len()).contains(&decoders.len()) {
            format!("{} codes: a plot takes 1 to {}", decoders.len(), COLOURS.len())
        } else if decoders
            .iter()
            .any(|decoder| cyclotome_model::decode::plan(decoder).burst().is_some())
        {
            "--burst: this channel's errors are independent, so it says nothing of bursts".into()
        } else if !(2..=MAX_POINTS).contains(&self.points) {
            format!("--points {}: expected 2 to {MAX_POINTS}", self.points)
        } else if 1e-30 <= from && from < to && to < 1.0 {
            return Ok((from, to));
        } else {
            format!("--from {from} --to {to}: expected 1e-30 <= from < to < 1")
        }))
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
