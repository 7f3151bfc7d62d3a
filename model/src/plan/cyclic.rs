//! The plans that use the zeros of a cyclic code.

use super::method::{DecodingPlan, Method};
use super::options::{DecoderKind, DecoderOptions};
use super::table::Table;
use super::weighted;
use crate::error::{Error, Result};
use crate::inner::Inner;
use crate::structure::{Cyclic, Design, MAX_ERRORS, MAX_SEARCHED_ERRORS, Structure};

/// The largest distance that the options allow a decoder of at most `most` errors to work to.
pub(super) fn ceiling(options: &DecoderOptions, most: usize) -> usize {
    let limit = options.correct.filter(|&t| t > 0 || !options.erasures);
    limit.map_or(2 * most + 2, |t| 2 * t.min(most) + 1)
}

/// The symbols that are not sent are erasures, which every word has.
pub(super) fn punctured_plan(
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
pub(super) fn cyclic_plan(
    code: &Cyclic,
    options: &DecoderOptions,
    punctured: usize,
) -> Result<DecodingPlan> {
    let designed = matches!(code.design, Design::Run(_) | Design::Found(_));
    let ceiling = ceiling(options, if designed { MAX_ERRORS } else { MAX_SEARCHED_ERRORS });
    let erasures = options.erasures || punctured > 0;
    // Without erasures an even distance buys nothing, and its last syndromes are better rechecked.
    let usable = |distance: usize| match distance.min(ceiling + punctured) {
        distance if erasures => distance,
        distance => (distance - 1) | 1,
    };
    let (distance, key) = match &code.design {
        Design::Run(run) | Design::Found(run) => {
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
