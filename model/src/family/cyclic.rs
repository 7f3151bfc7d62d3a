//! Any cyclic code, by its zeros or its generator polynomial.

use super::construction::{Family, full_length, splitting_field};
use crate::algebra::Embedding;
use crate::algebra::number::residue;
use crate::error::Result;
use crate::input::keys::Keys;
use crate::structure::{Design, MAX_CHECKS, MAX_LENGTH, Structure};
use crate::zeros::Zeros;

pub(super) const FAMILY: Family =
    Family { name: "cyclic", keys: &["n", "k", "zeros", "generator", "q", "poly"], build };

fn build(keys: &Keys) -> Result<(Structure, usize)> {
    let n = keys.required("n", 2..=MAX_LENGTH)?;
    let embedding = splitting_field(keys, keys.alphabet()?.unwrap_or((2, 1)), n)?;
    let q = embedding.small().size();
    let listed =
        keys.list("zeros")?.map(|zeros| Zeros::new(q, n, zeros.iter().map(|&z| residue(z, n))));
    let roots =
        keys.coefficients("generator", q)?.map(|g| roots(keys, &embedding, n, &g)).transpose()?;
    if let (Some(listed), Some(roots)) = (&listed, &roots)
        && (0..n).any(|z| listed.contains(z) != roots.contains(z))
    {
        return Err(
            keys.refuse("zeros", format!("the generator has the zeros {:?}", roots.leaders()))
        );
    }
    let zeros = listed.or(roots).ok_or_else(|| keys.missing("`zeros` or `generator`"))?;
    let k = n - zeros.elements().len();
    if keys.optional("k", 1..=n)?.is_some_and(|asked| asked != k) {
        return Err(
            keys.refuse("k", format!("these zeros give k={k}; `shorten` makes a message shorter"))
        );
    }
    full_length(embedding, zeros, Design::Open)
}

fn roots(keys: &Keys, embedding: &Embedding, n: usize, generator: &[u32]) -> Result<Zeros> {
    let (degree, most) = (generator.len().saturating_sub(1), MAX_CHECKS.min(n - 1));
    if !(1..=most).contains(&degree) {
        return Err(keys.refuse("generator", format!("has degree {degree}; expected 1 to {most}")));
    }
    let zeros = Zeros::of_generator(embedding, n, generator);
    if zeros.elements().len() != degree {
        return Err(keys.refuse("generator", format!(
            "does not divide x^{n} - 1; the family `polynomial` takes any generator at any length"
        )));
    }
    Ok(zeros)
}
