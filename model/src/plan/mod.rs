//! How a code is decoded, as plain data. The model interprets a plan; the generator compiles it.

mod concatenated;
mod key_equation;
mod options;
mod table;
mod weighted;

pub use key_equation::{Evaluations, KeyEquation, Probe, Term};
pub use options::{DecoderKind, DecoderOptions, Solver};
pub use table::{MAX_PATTERNS, Table};

use crate::Code;
use crate::code::Layout;
use crate::error::{Error, Result};
use crate::inner::Inner;
use crate::structure::{Cyclic, Design, MAX_ERRORS, MAX_SEARCHED_ERRORS, Structure};

/// What a decoder does, and what it promises.
#[derive(Clone, Debug)]
pub struct DecodingPlan {
    /// The distance d that the decoder works to: it corrects e errors and f erasures if 2e + f < d.
    pub distance: usize,
    /// Whether it only fills erasures, and corrects no error besides.
    pub fills_only: bool,
    /// How the errors are found.
    pub method: Method,
    /// Why no table for one more error was tried, if that is what limits the radius.
    pub limit: Option<String>,
}

/// The ways of finding errors.
#[derive(Clone, Debug)]
pub enum Method {
    /// Syndromes, key equation, Chien search and Forney's formula.
    Algebraic(Box<KeyEquation>),
    /// Meggitt's decoder.
    Table(Table),
    /// Closed forms for one or two errors in a [`Structure::Norm`].
    Norm,
}

impl DecodingPlan {
    /// The plan that corrects the most errors within `options`, and the cheapest of those.
    pub fn new(code: &Code, options: &DecoderOptions) -> Result<Self> {
        let punctured = Layout::of(code).wire.punctured;
        let plan = match &Layout::of(code).structure {
            structure if punctured > 0 => punctured_plan(structure, options, punctured)?,
            Structure::Cyclic(cyclic) => cyclic_plan(cyclic, options, 0)?,
            Structure::Norm(_) if options.decoder == DecoderKind::Meggitt => {
                return Err(Error::Unsupported(format!(
                    "Meggitt decoding needs a cyclic code, and {code} is none"
                )));
            }
            Structure::Norm(norm) => {
                Self::at(norm.distance.min(ceiling(options, MAX_ERRORS)), Method::Norm)
            }
        };
        if let Some(asked) = options.correct.filter(|&asked| asked > plan.t()) {
            let t = plan.t();
            return Err(Error::Input(format!(
                "--correct {asked}: this decoder of {code} corrects at most {t}"
            )));
        }
        if options.erasures && plan.key_equation().is_none_or(|key| key.erasure_factor.is_empty()) {
            return Err(Error::Unsupported(
                "--erasures needs a locator in which an erasure is one known factor: an rs, bch, \
                 cyclic or lomakov code with the algebraic decoder"
                    .into(),
            ));
        }
        if options.erasures && plan.distance == 1 {
            return Err(Error::Input(format!("{code} has no distance to spare for --erasures")));
        }
        Ok(plan)
    }

    fn at(distance: usize, method: Method) -> Self {
        Self { distance, fills_only: false, method, limit: None }
    }

    /// The errors corrected.
    pub fn t(&self) -> usize {
        if self.fills_only { 0 } else { (self.distance - 1) / 2 }
    }

    /// The key equation, if the method is algebraic.
    pub fn key_equation(&self) -> Option<&KeyEquation> {
        match &self.method {
            Method::Algebraic(key) => Some(key),
            _ => None,
        }
    }

    /// One line for people.
    pub fn describe(&self) -> String {
        match &self.method {
            _ if self.distance == 1 => "detection only".into(),
            Method::Algebraic(key) => {
                format!("{}: {} syndromes in {}", key.name, key.terms.len(), key.field())
            }
            Method::Table(table) => format!("Meggitt: {} stored patterns", table.len()),
            Method::Norm => "closed form, checked by the norm".into(),
        }
    }
}

/// The largest distance that the options allow a decoder of at most `most` errors to work to.
fn ceiling(options: &DecoderOptions, most: usize) -> usize {
    let limit = options.correct.filter(|&t| t > 0 || !options.erasures);
    limit.map_or(2 * most + 2, |t| 2 * t.min(most) + 1)
}

/// The symbols that are not sent are erasures, which every word has.
fn punctured_plan(
    structure: &Structure,
    options: &DecoderOptions,
    punctured: usize,
) -> Result<DecodingPlan> {
    let refuse = |reason: &str| Err(Error::Unsupported(format!("puncture={punctured}: {reason}")));
    let Structure::Cyclic(code) = structure else {
        return refuse("the decoder of this code takes no erasures");
    };
    let mut plan = cyclic_plan(code, options, punctured)?;
    let Method::Algebraic(key) = &mut plan.method else {
        return refuse("a Meggitt table takes no erasures");
    };
    if key.erasure_factor.is_empty() {
        return refuse("the decoder of this code takes no erasures");
    }
    if plan.distance <= punctured {
        return refuse(&format!("its decoder fills at most {} erasures", plan.distance - 1));
    }
    // What stood in the punctured places is not seen, so only all syndromes together can vouch for a word.
    if !key.recheck.is_empty() {
        key.recheck = (0..code.zeros.leaders().len()).collect();
    }
    plan.distance -= punctured;
    Ok(plan)
}

/// The plan for a distance that is larger by `punctured` than the options ask.
fn cyclic_plan(code: &Cyclic, options: &DecoderOptions, punctured: usize) -> Result<DecodingPlan> {
    let designed = matches!(code.design, Design::Run(_));
    let ceiling = ceiling(options, if designed { MAX_ERRORS } else { MAX_SEARCHED_ERRORS });
    let erasures = options.erasures || punctured > 0;
    // Without erasures an even distance buys nothing, and its last syndromes are better rechecked.
    let usable = |distance: usize| match distance.min(ceiling + punctured) {
        distance if erasures => distance,
        distance => (distance - 1) | 1,
    };
    let (distance, key) = match &code.design {
        Design::Run(run) => {
            let distance = usable(run.length + 1);
            (distance, weighted::consecutive(code, *run, distance - 1, erasures))
        }
        Design::Open => weighted::cheapest(code, usable, erasures),
        Design::Concatenated(inner) => {
            let distance = usable(inner.distance);
            (distance, Inner { distance, ..*inner }.key_equation(code))
        }
    };
    let mut plan = DecodingPlan::at(distance, Method::Algebraic(key.into()));
    plan.fills_only = options.erasures && options.correct == Some(0);

    // A family that names its radius keeps it; the others take a table if it reaches further.
    let open = matches!(code.design, Design::Open);
    let most = if open { (ceiling - 1) / 2 } else { plan.t() };
    let forced = options.decoder == DecoderKind::Meggitt;
    if forced || (options.decoder == DecoderKind::Auto && !erasures) {
        for t in if forced { most.min(1) } else { plan.t() + 1 }..=most {
            match Table::new(code, t) {
                Ok(Some(table)) => (plan.distance, plan.method) = (2 * t + 1, Method::Table(table)),
                Ok(None) => break,
                Err(reason) => {
                    plan.limit = Some(reason);
                    break;
                }
            }
        }
    }
    if forced && plan.key_equation().is_some() {
        let reason = plan.limit.unwrap_or("the code corrects no error".into());
        return Err(Error::Unsupported(format!("--decoder meggitt: {reason}")));
    }
    Ok(plan)
}
