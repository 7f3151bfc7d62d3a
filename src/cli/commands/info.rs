use anyhow::Result;
use cyclotome::{Analysis, Code, Decoder, Redundancy};
use cyclotome_model::algebra::poly;
use cyclotome_model::analysis::certified;
use cyclotome_model::bounds::{Bound, Bounds, Certificate};
use cyclotome_model::decode;
use cyclotome_model::input::frames::to_text;
use cyclotome_model::internal::Layout;
use cyclotome_model::structure::{Cyclic, Design, Structure};
use serde_json::json;

use crate::cli::arguments::{self, Decoding};
use crate::cli::terminal::{self, say};

/// The exponents in one line of a drawing, and the most lines.
const DRAWING: (usize, usize) = (64, 4);

/// Show a code's length, how many errors it corrects, and the proofs of that
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cyclotome info dvb
  cyclotome info cyclic:n=21,zeros=1,3,7,9 --exact
  cyclotome info roth-zeh:q=4,n=341,d=11 --redundancy --json")]
pub struct Info {
    /// A preset, a .toml file or family:key=value,...
    code: String,
    /// Print everything as JSON, with the certificate of each bound
    #[arg(long)]
    json: bool,
    /// Find the true distance, if the code or its dual is small enough to enumerate
    #[arg(long)]
    exact: bool,
    /// Compare the check symbols with the Hamming and Gilbert-Varshamov bounds, and with BCH codes
    #[arg(long)]
    redundancy: bool,
    #[command(flatten)]
    decoding: Decoding,
}

struct Facts<'a> {
    code: &'a Code,
    cyclic: Option<&'a Cyclic>,
    decoder: Decoder,
    analysis: Analysis,
    redundancy: Option<Redundancy>,
}

impl Info {
    pub fn run(self) -> Result<bool> {
        let code = &arguments::code(&self.code)?;
        let decoder = Decoder::with_options(code, &self.decoding.for_model())?;
        let analysis =
            if self.exact { Analysis::exact(&decoder)? } else { Analysis::new(&decoder) };
        let cyclic = match &Layout::of(code).structure {
            Structure::Cyclic(cyclic) => Some(&**cyclic),
            Structure::Norm(_) | Structure::Linear(_) => None,
        };
        let redundancy = self.redundancy.then(|| analysis.redundancy());
        let facts = Facts { code, cyclic, decoder, analysis, redundancy };
        if self.json {
            terminal::json(&facts.json())?
        } else {
            facts.print()?
        }
        Ok(true)
    }
}

impl Facts<'_> {
    fn json(&self) -> serde_json::Value {
        let (code, field, plan) = (self.code, self.code.field(), decode::plan(&self.decoder));
        let wire = Layout::of(code).wire;
        // These bounds speak of zeros, which a code that is not cyclic does not have, so they are trivial.
        let not_cyclic = || {
            Bounds::NAMES
                .iter()
                .map(|&name| (name, json!({ "value": 1, "certificate": null })))
                .collect()
        };
        json!({
            "code": code.spec().to_string(),
            "q": code.q(),
            "n": code.n(),
            "k": code.k(),
            "t": plan.t(),
            "distance": self.analysis.distance(),
            "distance_proved_by": self.analysis.proved_by(),
            "exact_distance": self.analysis.exact_distance(),
            "claimed_distance": self.cyclic.and_then(|cyclic| cyclic.claimed),
            "decoding_distance": plan.distance,
            "decoder": plan.describe(),
            "shortfall": self.analysis.shortfall(),
        "model_t": self.analysis.model_radius().unwrap_or(plan.t()),
        "longest_burst": self.analysis.longest_burst(),
            "symbol_bits": code.symbol_bits(),
            "punctured": wire.punctured,
            "order": wire.order.name(),
            "systematic": wire.systematic,
            "bit_order": wire.bit_order.name(),
            "message_bits": wire.message_bits.unwrap_or(code.symbol_bits()),
            "symbol_poly": (field.degree() > 1).then(|| field.poly()),
            "locator_poly": self.cyclic.map(|cyclic| cyclic.embedding.large().poly()),
            "cyclic_length": self.cyclic.map(|cyclic| cyclic.zeros.n()),
            "zeros": self.cyclic.map(|cyclic| cyclic.zeros.leaders()),
            "generator": code.generator(),
            "redundancy": self.redundancy,
            "bounds": certified(&self.analysis).map_or_else(not_cyclic, |bounds| json!(bounds)),
        })
    }

    fn print(&self) -> Result<()> {
        let (code, plan, analysis) = (self.code, decode::plan(&self.decoder), &self.analysis);
        say!("{}", code.spec());
        say!(
            "A message of k symbols becomes a codeword of n. The decoder corrects t wrong symbols in a codeword."
        );
        say!("The distance is the fewest symbols in which two codewords differ.");
        let mut rows = vec![
            (
                "code",
                format!(
                    "n={} k={}, rate {:.4}",
                    code.n(),
                    code.k(),
                    code.k() as f64 / code.n() as f64
                ),
            ),
            (
                "symbols",
                if code.field().degree() > 1 {
                    format!("{:?}", code.field())
                } else {
                    code.field().to_string()
                },
            ),
            (
                "distance",
                analysis.exact_distance().map_or(
                    format!("at least {} ({})", analysis.distance(), analysis.proved_by()),
                    |exact| format!("exactly {exact}"),
                ),
            ),
            ("decoded", format!("t={}, by {}", plan.t(), plan.describe())),
        ];
        rows.extend(Layout::of(code).wire.describe().into_iter().map(|line| ("wire", line)));
        rows.extend(analysis.shortfall().map(|shortfall| ("limit", shortfall.into())));
        rows.extend(
            analysis.model_radius().map(|t| {
                ("model", format!("t={t} with --correct {t}, which is beyond the hardware"))
            }),
        );
        rows.extend(
            analysis
                .longest_burst()
                .filter(|&length| length > 0)
                .map(|length| ("bursts", format!("of up to {length} symbols, with --burst"))),
        );
        if let Some(cyclic) = self.cyclic {
            let state = |claim: usize| {
                if claim <= analysis.distance() { "proved here too" } else { "not proved here" }
            };
            rows.extend(cyclic.claimed.map(|claim| {
                ("paper's claim", format!("distance at least {claim}: {}", state(claim)))
            }));
            if let Design::Concatenated(inner) = cyclic.design {
                rows.push((
                    "inner code",
                    format!(
                        "[{}, {}] over GF({}), with b={} w={}",
                        inner.ell, inner.h, inner.r, inner.b, inner.w
                    ),
                ));
            }
            rows.push((
                "zeros",
                format!(
                    "the cosets of {:?} modulo {}, in {:?}",
                    cyclic.zeros.leaders(),
                    cyclic.zeros.n(),
                    cyclic.embedding.large()
                ),
            ));
        }
        rows.extend(
            code.generator()
                .filter(|generator| generator.len() <= 64)
                .map(|generator| ("generator", to_text(&generator))),
        );
        if let Some(Redundancy { checks, hamming, gilbert_varshamov, bch, shortened_bch, .. }) =
            self.redundancy
        {
            rows.push(("check symbols", format!("{checks}; at this distance the Hamming bound is {hamming}, Gilbert-Varshamov {gilbert_varshamov}")));
            rows.push((
                "best BCH",
                format!(
                    "{bch} at this cyclic length, {shortened_bch} shortened from a primitive one"
                ),
            ));
        }
        terminal::table(rows.into_iter().map(|(name, value)| [format!("  {name}"), value]))?;

        let (Some(cyclic), Some(bounds)) = (self.cyclic, certified(analysis)) else {
            return Ok(());
        };
        let before = if Layout::of(code).wire.punctured > 0 { " before puncturing" } else { "" };
        say!(
            "\nThe rest is for specialists. Each bound is a proof that the distance is at least so large."
        );
        say!("Bounds{before}, each with a checked certificate");
        let cut = |bound: &Bound| {
            if bound.complete { "" } else { "; the work budget cut this search short" }
        };
        terminal::table(bounds.named().map(|(name, bound)| {
            [format!("  {name}"), bound.value.to_string(), reason(&bound.certificate) + cut(bound)]
        }))?;
        draw(
            cyclic,
            if bounds.locator.value > bounds.rational.value {
                &bounds.locator
            } else {
                &bounds.rational
            },
        )
    }
}

fn reason(certificate: &Certificate) -> String {
    let run = certificate.run().map_or(String::new(), |run| {
        format!("{} exponents from {} in steps of {}", run.length, run.first, run.step)
    });
    match certificate {
        Certificate::Run(_) => run,
        Certificate::HartmannTzeng { shift, shifts, .. } => {
            format!("{run}, moved by {shift} times 0 to {shifts}")
        }
        Certificate::Roos { shift, moves, .. } => {
            format!("{run}, moved by {shift} times {moves:?}")
        }
        Certificate::Rational { numerator, denominator, .. } => {
            format!("{run}, weighted by ({})/({})", polynomial(numerator), polynomial(denominator))
        }
        Certificate::ReedSolomonLocator { period, weight, .. } => {
            format!("{run}, weighted by a word of weight {weight} and length {period}")
        }
        Certificate::Locator { period, word, .. } => {
            format!("{run}, weighted by a word of weight {} and length {period}", word.len())
        }
        Certificate::Shift { lemmas, .. } => format!(
            "independent sets, in {} case{}",
            lemmas.len(),
            if lemmas.len() > 1 { "s" } else { "" }
        ),
    }
}

fn polynomial(coefficients: &[u32]) -> String {
    let term = |(power, &c): (usize, &u32)| {
        let factor = if c == 1 && power > 0 { String::new() } else { c.to_string() };
        factor + &["".into(), "x".into(), format!("x^{power}")][power.min(2)]
    };
    coefficients
        .iter()
        .enumerate()
        .rev()
        .filter(|term| *term.1 != 0)
        .map(term)
        .collect::<Vec<_>>()
        .join("+")
}

/// The zeros, and the run of a weighted bound with the weights that bridge its gaps.
fn draw(cyclic: &Cyclic, bound: &Bound) -> Result<()> {
    let (zeros, (width, lines)) = (&cyclic.zeros, DRAWING);
    let mark = |z: usize| if zeros.contains(z) { '#' } else { '.' };
    say!("\nZeros (#) among the powers of α");
    for first in (0..zeros.n()).step_by(width).take(lines) {
        say!(
            "  {first:>5}  {}",
            String::from_iter((first..zeros.n().min(first + width)).map(mark))
        );
    }
    if zeros.n() > width * lines {
        say!("         and so on, to {}", zeros.n() - 1);
    }

    let Some(run) = bound.certificate.run() else { return Ok(()) };
    let exponents: Vec<usize> = (0..run.length.min(width * lines))
        .map(|j| (run.first + j * run.step) % zeros.n())
        .collect();
    if exponents.iter().all(|&z| zeros.contains(z)) {
        return Ok(());
    }
    let weights: Vec<String> = match &bound.certificate {
        Certificate::Rational { numerator, denominator, .. } => {
            poly::series(cyclic.embedding.small(), numerator, denominator, exponents.len())
                .iter()
                .map(|weight| format!("{weight:x}"))
                .collect()
        }
        _ => exponents.iter().map(|&z| if zeros.contains(z) { "*" } else { "0" }.into()).collect(),
    };
    say!("\nA weight of 0 fills each gap, which proves distance {}", bound.value);
    for (exponents, weights) in exponents.chunks(18).zip(weights.chunks(18)) {
        let line = |cells: Vec<String>| {
            String::from_iter(
                cells.iter().map(|cell| format!("{cell:>0$}", zeros.n().to_string().len() + 1)),
            )
        };
        say!("  exponent {}", line(exponents.iter().map(usize::to_string).collect()));
        say!("  zero     {}", line(exponents.iter().map(|&z| mark(z).into()).collect()));
        say!("  weight   {}", line(weights.to_vec()));
    }
    Ok(())
}
