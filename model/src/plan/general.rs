//! The plans that need only a parity-check matrix.

use super::cyclic::ceiling;
use super::method::{DecodingPlan, Method};
use super::options::{DecoderKind, DecoderOptions};
use crate::Code;
use crate::algebra::number::sphere;
use crate::error::{Error, Result};
use crate::matrix::{self, Bursts, Lookup, ParityCheck};
use crate::structure::MAX_SEARCHED_ERRORS;

/// The largest radius that the options, the sphere-packing bound and the size of a table allow. Only a
/// radius that is asked for by name may be beyond hardware.
pub(super) fn most_errors(code: &Code, options: &DecoderOptions) -> usize {
    let (q, n) = (code.q(), code.n());
    let fits = |&t: &usize| match options.correct {
        Some(_) => Lookup::is_feasible(q, n, t),
        None => Lookup::is_direct(q, n, t),
    };
    let packs =
        |&t: &usize| sphere(q, n, t) <= num_bigint::BigUint::from(q).pow((n - code.k()) as u32);
    (0..=(ceiling(options, MAX_SEARCHED_ERRORS) - 1) / 2)
        .take_while(|t| fits(t) && packs(t))
        .last()
        .unwrap_or(0)
}

/// The table for as many errors as a search proves the distance for, or as `proved` says of a radius.
pub(super) fn lookup(
    code: &Code,
    options: &DecoderOptions,
    proved: impl Fn(usize) -> bool,
) -> Result<DecodingPlan> {
    let (check, most) = (ParityCheck::new(code)?, most_errors(code, options));
    let t = if proved(most) {
        most
    } else {
        most.min((matrix::search(&check, 2 * most + 1).distance - 1) / 2)
    };
    let (t, lookup) = [t, 0]
        .into_iter()
        .find_map(|t| Some((t, Lookup::new(check.clone(), t)?)))
        .expect("detection needs no table");
    let limit = (t == most && options.correct.is_none())
        .then(|| format!("a table for t={} has too many patterns", t + 1));
    Ok(DecodingPlan { limit, ..DecodingPlan::at(2 * t + 1, Method::Lookup(lookup.into())) })
}

pub(super) fn burst(code: &Code, options: &DecoderOptions, length: usize) -> Result<DecodingPlan> {
    let refuse = |reason: String| Err(Error::Input(format!("--burst {length}: {reason}")));
    if options.erasures || options.correct.is_some() || options.decoder != DecoderKind::Auto {
        return refuse("it takes the place of --correct, --erasures and --decoder".into());
    }
    let mut bursts = Bursts::longest(code)?;
    match std::mem::replace(&mut bursts.length, length) {
        0 => refuse(format!("{code} corrects no burst, not even one error")),
        longest if !(1..=longest).contains(&length) => {
            refuse(format!("{code} corrects bursts of 1 to {longest} symbols"))
        }
        _ => Ok(DecodingPlan::at(3, Method::Burst(bursts.into()))),
    }
}
