//! The bit error rate after decoding, against the raw one or against Eb/N0.

use cyclotome_model::{Decoder, Error, Link};
use plotters::prelude::*;

use super::plot::COLOURS;
use super::sweep::Sweep;

/// What the bit error rate is plotted against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The raw bit error rate.
    Ber,
    /// Eb/N0, with a curve for no code at all.
    EbN0,
}

/// The result of [`Sweep::bits`]. The curves are computed as [`Link`] says, and nothing is simulated.
#[derive(Clone, Debug)]
pub struct BitCurves {
    links: Vec<(String, Link)>,
    /// The raw bit error rates.
    rates: Vec<f64>,
    target: f64,
}

impl Sweep {
    /// Curves of bit error rates, by default down to a tenth of the `target` at which the coding
    /// gain is stated. `from` and `to` are raw bit error rates here.
    pub fn bits(&self, decoders: &[Decoder], target: f64) -> Result<BitCurves, Error> {
        if !(1e-30..=0.01).contains(&target) {
            return Err(Error::Input(format!("--target-ber {target}: expected 1e-30 to 0.01")));
        }
        let links = Vec::from_iter(
            decoders.iter().map(|decoder| (decoder.code().to_string(), Link::new(decoder))),
        );
        let at = |output: f64| links.iter().map(move |(_, link)| link.raw_ber(output));
        let from = self.from.unwrap_or_else(|| at(target / 10.0).fold(0.1, f64::min).max(1e-30));
        let to = self.to.unwrap_or_else(|| at(0.02).fold(0.0, f64::max));
        Self { from: Some(from), to: Some(to), ..self.clone() }.range(decoders)?;
        if to >= 0.5 {
            return Err(Error::Input(format!("--to {to}: a bit error rate is below 0.5")));
        }
        let rates =
            (0..self.points).map(|i| from * (to / from).powf(i as f64 / (self.points - 1) as f64));
        Ok(BitCurves { rates: rates.collect(), links, target })
    }
}

impl BitCurves {
    /// A row for each point. Its gain is that at its own output rate.
    pub fn csv(&self) -> String {
        let mut text =
            "code,raw_bit_error_rate,ebn0_db,bit_error_rate,net_coding_gain_db\n".to_owned();
        for ((name, link), &raw) in
            self.links.iter().flat_map(|link| self.rates.iter().map(move |raw| (link, raw)))
        {
            let (ebn0, output) = (link.ebn0_db(raw), link.output_ber(raw));
            let gain =
                (output > 1e-300).then(|| format!("{:.3}", uncoded().ebn0_db(output) - ebn0));
            text += &format!(
                "\"{name}\",{raw:.6e},{ebn0:.3},{output:.6e},{}\n",
                gain.unwrap_or_default()
            );
        }
        text
    }

    /// A plot, whose legend has each code's net coding gain at the target.
    pub fn svg(&self, axis: Axis) -> Result<String, Error> {
        self.draw(axis)
            .map_err(|cause| Error::Unsupported(format!("cannot draw the plot: {cause}")))
    }

    fn draw(&self, axis: Axis) -> Result<String, DrawingAreaErrorKind<std::io::Error>> {
        let (floor, mut text) = (self.target / 11.0, String::new());
        let line = |link: &Link, rates: &[f64]| {
            let across = |raw: f64| if axis == Axis::Ber { raw.log10() } else { link.ebn0_db(raw) };
            // A line ends on the floor, however few its points.
            let lowest = link.raw_ber(floor);
            Vec::from_iter(
                rates
                    .iter()
                    .map(|raw| raw.max(lowest))
                    .map(|raw| (across(raw), link.output_ber(raw))),
            )
        };
        let labelled = |(name, link): &(String, Link)| {
            let name = String::from_iter(name.chars().take(40));
            (
                format!(
                    "{name}: {:.2} dB at {:e}",
                    link.net_coding_gain_db(self.target),
                    self.target
                ),
                line(link, &self.rates),
            )
        };
        let mut lines = Vec::from_iter(self.links.iter().map(labelled));
        let all =
            Vec::from_iter((0..=40).map(|i| floor * (0.02 / floor).powf(f64::from(i) / 40.0)));
        lines.extend((axis == Axis::EbN0).then(|| ("no code".into(), line(&uncoded(), &all))));
        let across = || lines.iter().flat_map(|line| &line.1).map(|point| point.0);
        let range = across().fold(f64::MAX, f64::min)..across().fold(f64::MIN, f64::max) + 0.1;
        {
            let area = SVGBackend::with_string(&mut text, (800, 520)).into_drawing_area();
            area.fill(&WHITE)?;
            let mut builder = ChartBuilder::on(&area);
            builder.margin(20).x_label_area_size(45).y_label_area_size(65);
            let mut chart = builder.build_cartesian_2d(range, (floor..0.5).log_scale())?;
            let (font, title) = (
                ("sans-serif", 15),
                if axis == Axis::Ber { "raw bit error rate" } else { "Eb/N0, dB" },
            );
            let mark = |x: &f64| {
                if axis == Axis::Ber {
                    format!("{:.1e}", 10f64.powf(*x))
                } else {
                    format!("{x:.1}")
                }
            };
            let power = |y: &f64| format!("{y:.0e}");
            let mut mesh = chart.configure_mesh();
            mesh.x_desc(title)
                .y_desc("bit error rate after decoding")
                .label_style(font)
                .x_label_formatter(&mark)
                .y_label_formatter(&power);
            mesh.light_line_style(BLACK.mix(0.04)).bold_line_style(BLACK.mix(0.15)).draw()?;
            for ((label, points), colour) in
                lines.into_iter().zip(COLOURS.into_iter().chain([RGBColor(90, 90, 90)]))
            {
                let style = colour.stroke_width(2);
                chart
                    .draw_series(LineSeries::new(points, style))?
                    .label(label)
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
            }
            let corner = if axis == Axis::Ber {
                SeriesLabelPosition::LowerRight
            } else {
                SeriesLabelPosition::UpperRight
            };
            chart
                .configure_series_labels()
                .position(corner)
                .label_font(font)
                .background_style(WHITE.mix(0.9))
                .draw()?;
            area.present()?;
        }
        Ok(text)
    }
}

fn uncoded() -> Link {
    Link::of(1, 1, 0, 1)
}
