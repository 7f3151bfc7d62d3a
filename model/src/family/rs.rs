//! Reed-Solomon codes.

use super::construction::{Family, designed, fields, poly_degree};
use crate::algebra::number::bits;
use crate::error::Result;
use crate::input::keys::Keys;
use crate::structure::{MAX_ERRORS, MAX_LENGTH, Structure};

pub(super) const FAMILY: Family =
    Family { name: "rs", keys: &["n", "k", "t", "m", "q", "poly", "first", "step"], build };

fn build(keys: &Keys) -> Result<(Structure, usize)> {
    let n = keys.required("n", 2..=MAX_LENGTH)?;
    let k = match keys.optional("k", 1..=n - 1)? {
        Some(k) => k,
        None => {
            let t = keys.optional("t", 1..=((n - 1) / 2).min(MAX_ERRORS))?;
            n - 2 * t.ok_or_else(|| keys.missing("`k` or `t`"))?
        }
    };
    let t = (n - k) / 2;
    if t > MAX_ERRORS {
        let least = n - 2 * MAX_ERRORS - 1;
        return Err(keys.refuse(
            "k",
            format!("t={t} is past the limit of {MAX_ERRORS}; take k={least} or more"),
        ));
    }
    if keys.optional("t", 0..=MAX_ERRORS)?.is_some_and(|asked| asked != t) {
        return Err(keys.refuse("t", format!("n={n} and k={k} give t={t}")));
    }
    let alphabet = match (keys.alphabet()?, keys.optional("m", 1..=16)?) {
        (Some((p, h)), Some(m)) if h != m => {
            return Err(keys.refuse("m", format!("q is {p}^{h}, so m={h}")));
        }
        (Some(alphabet), _) => alphabet,
        (None, Some(m)) => (2, m),
        (None, None) => (2, poly_degree(keys, 2)?.unwrap_or(bits(n))),
    };
    if !(1..=16).contains(&alphabet.1) {
        return Err(
            keys.refuse("poly", format!("has degree {}; symbols have 1 to 16 bits", alphabet.1))
        );
    }
    designed(keys, fields(keys, alphabet, 1)?, n - k, n)
}
