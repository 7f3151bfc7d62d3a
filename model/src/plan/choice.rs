//! Chooses among the plans.

use super::cyclic::{ceiling, cyclic_plan, punctured_plan};
use super::general;
use super::method::{DecodingPlan, Method};
use super::options::{DecoderKind, DecoderOptions};
use crate::Code;
use crate::bounds::sufficient;
use crate::code::Layout;
use crate::error::{Error, Result};
use crate::structure::{Design, MAX_ERRORS, Structure};

impl DecodingPlan {
    /// The plan that corrects the most errors within `options`, and the cheapest of those.
    pub fn new(code: &Code, options: &DecoderOptions) -> Result<Self> {
        let plan = match options.burst {
            Some(length) => general::burst(code, options, length)?,
            None => scattered(code, options)?,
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
}

/// The structure's own plan, unless the matrix alone reaches further.
fn scattered(code: &Code, options: &DecoderOptions) -> Result<DecodingPlan> {
    let (structure, punctured) = (&Layout::of(code).structure, Layout::of(code).wire.punctured);
    let own = match structure {
        Structure::Linear(_) if options.decoder == DecoderKind::Algebraic => {
            Err(Error::Unsupported(format!(
                "--decoder algebraic: {code} has no zeros in a field of up to 2^24 elements"
            )))
        }
        Structure::Linear(_) => return general::lookup(code, options, |_| false),
        structure if punctured > 0 => punctured_plan(structure, options, punctured),
        Structure::Cyclic(cyclic) => cyclic_plan(cyclic, options, 0),
        Structure::Norm(_) if options.decoder == DecoderKind::Meggitt => Err(Error::Unsupported(
            format!("Meggitt decoding needs a cyclic code, and {code} is none"),
        )),
        Structure::Norm(norm) => {
            Ok(DecodingPlan::at(norm.distance.min(ceiling(options, MAX_ERRORS)), Method::Norm))
        }
    };
    let cyclic = if let Structure::Cyclic(cyclic) = structure { Some(cyclic) } else { None };
    // A family that names its radius keeps it, and so does a whole cyclic code unless more is asked for.
    let may_gain = match (&own, cyclic.map(|cyclic| &cyclic.design)) {
        (Err(_), _) => punctured > 0,
        (Ok(_), Some(Design::Found(_))) => true,
        (Ok(_), Some(Design::Open)) => punctured > 0 || options.correct.is_some(),
        (Ok(_), _) => false,
    };
    let falls_short = |t: usize| own.as_ref().ok().is_none_or(|plan| plan.t() < t);
    if !may_gain
        || options.erasures
        || options.decoder != DecoderKind::Auto
        || !falls_short(general::most_errors(code, options))
    {
        return own;
    }
    let bounded = |t: usize| {
        cyclic.is_some_and(|code| {
            matches!(code.design, Design::Open)
                && sufficient(&code.zeros, 2 * t + 1 + punctured).is_some()
        })
    };
    general::lookup(code, options, bounded)
        .ok()
        .filter(|plan| falls_short(plan.t()))
        .map_or(own, Ok)
}

/// The errors that the model corrects when it is asked to, in a code of this proved distance.
pub fn reach(code: &Code, distance: usize) -> usize {
    let named = match &Layout::of(code).structure {
        Structure::Cyclic(cyclic) => !matches!(cyclic.design, Design::Open | Design::Found(_)),
        Structure::Norm(_) => true,
        Structure::Linear(_) => false,
    };
    let options = DecoderOptions { correct: Some((distance - 1) / 2), ..DecoderOptions::default() };
    if named { 0 } else { general::most_errors(code, &options) }
}
