//! The multiples of any generator polynomial, whatever its period.

use super::construction::{Family, fields, poly_degree};
use crate::algebra::number::{gcd, order};
use crate::algebra::{Embedding, Field, MAX_FIELD_SIZE, poly};
use crate::error::Result;
use crate::input::keys::Keys;
use crate::linear::LinearCode;
use crate::structure::{Cyclic, Design, MAX_CHECKS, MAX_LENGTH, Structure};
use crate::zeros::Zeros;

pub(super) const FAMILY: Family =
    Family { name: "polynomial", keys: &["n", "k", "generator", "q", "poly"], build };

fn build(keys: &Keys) -> Result<(Structure, usize)> {
    let n = keys.required("n", 2..=MAX_LENGTH)?;
    let alphabet = keys.alphabet()?.unwrap_or((2, poly_degree(keys, 2)?.unwrap_or(1).clamp(1, 16)));
    let symbols = fields(keys, alphabet, 1)?.small().clone();
    let generator = keys
        .coefficients("generator", symbols.size())?
        .ok_or_else(|| keys.missing("`generator`"))?;
    let (degree, most) = (generator.len().saturating_sub(1), MAX_CHECKS.min(n - 1));
    let flaw = match generator[..] {
        _ if !(1..=most).contains(&degree) => {
            Some(format!("has degree {degree}; expected 1 to {most}"))
        }
        [0, ..] => Some(
            "has no constant term, so a check symbol would always be zero; is its last 1 left out?"
                .into(),
        ),
        [.., leading] if leading != 1 => Some("its leading coefficient is not 1".into()),
        _ => None,
    };
    if let Some(flaw) = flaw {
        return Err(keys.refuse("generator", flaw));
    }
    if keys.optional("k", 1..=n)?.is_some_and(|k| k != n - degree) {
        return Err(keys.refuse(
            "k",
            format!(
                "a generator of degree {degree} gives k={}; is its leading 1 left out?",
                n - degree
            ),
        ));
    }
    let structure = match cyclic(&symbols, &generator, n) {
        Some(code) => Structure::Cyclic(code.into()),
        None => Structure::Linear(LinearCode::of_generator(&symbols, generator).into()),
    };
    Ok((structure, n))
}

/// The cyclic code that this one is shortened from, if there is one whose zeros can be computed with.
fn cyclic(symbols: &Field, generator: &[u32], n: usize) -> Option<Cyclic> {
    let (q, one) =
        (symbols.size(), Vec::from_iter((1..generator.len()).map(|i| u32::from(i == 1))));
    let mut power = one.clone();
    let period = (1..=MAX_LENGTH).find(|_| {
        poly::multiply_by_x(symbols, &mut power, generator);
        power == one
    });
    let period = period.filter(|&period| period >= n && gcd(period, q) == 1)?;
    let m = Some(order(q, period))
        .filter(|&m| q.checked_pow(m as u32).is_some_and(|size| size <= MAX_FIELD_SIZE))?;
    let field = if m == 1 {
        symbols.clone()
    } else {
        Field::new(symbols.characteristic(), symbols.degree() * m).ok()?
    };
    let embedding = Embedding::new(symbols, &field);
    let zeros = Zeros::of_generator(&embedding, period, generator);
    let run = zeros.longest_run(&zeros.steps());
    Cyclic::new(embedding, zeros, Design::Found(run)).ok()
}
