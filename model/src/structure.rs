//! What a family builds: a cyclic code, a code of norm checks, or any other linear code.

use crate::Symbol;
use crate::algebra::{Embedding, Field, poly};
use crate::divider::Divider;
use crate::error::{Error, Result};
use crate::inner::Inner;
use crate::linear::{Form, LinearCode};
use crate::norm::NormCode;
use crate::zeros::{Run, Zeros};

/// The longest cyclic code, and the longest code in hardware.
pub const MAX_LENGTH: usize = 65_535;
/// The most errors that a decoder corrects.
pub const MAX_ERRORS: usize = 1_024;
/// The same where the decoder must be searched for, and in hardware.
pub const MAX_SEARCHED_ERRORS: usize = 128;
/// The most check symbols of a code.
pub const MAX_CHECKS: usize = 16_384;

/// A linear code without the quirks of standards.
#[derive(Clone, Debug)]
pub enum Structure {
    /// A cyclic code, perhaps shortened.
    Cyclic(Box<Cyclic>),
    /// An extended BCH code with one more check by a norm.
    Norm(Box<NormCode>),
    /// Any other systematic code.
    Linear(Box<LinearCode>),
}

/// What a family knows about decoding its cyclic code.
#[derive(Clone, Debug)]
pub enum Design {
    /// The user asked for this run of zeros, and so for its radius.
    Run(Run),
    /// A generator that was given as such has this run. As shortened, its code may do better.
    Found(Run),
    /// Nothing: the best plan is searched for.
    Open,
    /// Concatenation with this inner code gives a BCH code.
    Concatenated(Inner),
}

/// A cyclic code over the small field of `embedding`, with zeros in the large one.
#[derive(Clone, Debug)]
pub struct Cyclic {
    /// The symbol field inside the locator field.
    pub embedding: Embedding,
    /// The element whose order is the length before shortening.
    pub alpha: u32,
    /// The defining set.
    pub zeros: Zeros,
    /// The generator polynomial, lowest power first.
    pub generator: Vec<u32>,
    /// How it is meant to be decoded.
    pub design: Design,
    /// A distance that its authors state, which counts for nothing until a bound proves it.
    pub claimed: Option<usize>,
    pub(crate) divider: Divider,
}

impl Cyclic {
    /// The code with these zeros, for α = x^((size − 1)/n).
    pub(crate) fn new(embedding: Embedding, zeros: Zeros, design: Design) -> Result<Self> {
        let (symbols, field, checks) =
            (embedding.small(), embedding.large(), zeros.elements().len());
        if checks == zeros.n() {
            return Err(Error::Input(format!(
                "all {checks} powers of α are zeros, which leaves no message"
            )));
        }
        if checks > MAX_CHECKS {
            return Err(Error::Unsupported(format!(
                "{checks} check symbols are past the limit of {MAX_CHECKS}"
            )));
        }
        let alpha = field.exp(((field.size() - 1) / zeros.n()) as i64);
        let mut generator = vec![1];
        for &leader in zeros.leaders() {
            let minimal = minimal_polynomial(&embedding, alpha, zeros.coset(leader));
            generator = poly::mul(symbols, &minimal, &generator);
        }
        let divider = Divider::new(symbols, &generator);
        Ok(Self { embedding, alpha, zeros, generator, design, claimed: None, divider })
    }

    /// The minimal polynomial of α^z over the symbols, lowest power first.
    pub fn minimal_polynomial(&self, z: usize) -> Vec<u32> {
        minimal_polynomial(&self.embedding, self.alpha, self.zeros.coset(z))
    }
}

fn minimal_polynomial(
    embedding: &Embedding,
    alpha: u32,
    coset: impl Iterator<Item = usize>,
) -> Vec<u32> {
    let roots = coset.map(|z| embedding.large().pow(alpha, z as i64));
    let down = |c| embedding.down(c).expect("a minimal polynomial lies over the symbols");
    poly::from_roots(embedding.large(), roots).into_iter().map(down).collect()
}

impl Structure {
    /// The symbol field.
    pub fn symbols(&self) -> &Field {
        match self {
            Self::Cyclic(code) => code.embedding.small(),
            Self::Norm(code) => code.locators.small(),
            Self::Linear(code) => &code.symbols,
        }
    }

    /// The generator polynomial, lowest power first, if there is one.
    pub fn generator(&self) -> Option<&[u32]> {
        match self {
            Self::Cyclic(code) => Some(&code.generator),
            Self::Linear(code) => match &code.form {
                Form::Polynomial { generator, .. } => Some(generator),
                Form::Rows(_) => None,
            },
            Self::Norm(_) => None,
        }
    }

    /// The number of check symbols.
    pub fn checks(&self) -> usize {
        match self {
            Self::Cyclic(code) => code.zeros.elements().len(),
            Self::Norm(code) => code.checks(),
            Self::Linear(code) => code.checks(),
        }
    }

    /// What divides by the generator polynomial, if there is one.
    pub(crate) fn divider(&self) -> Option<&Divider> {
        match self {
            Self::Cyclic(code) => Some(&code.divider),
            Self::Norm(_) => None,
            Self::Linear(code) => match &code.form {
                Form::Polynomial { divider, .. } => Some(divider),
                Form::Rows(_) => None,
            },
        }
    }

    /// The check symbols of a message, first sent first. A short message has leading zeros.
    pub fn parity(&self, message: &[Symbol]) -> Vec<u32> {
        let divider = match self {
            Self::Cyclic(code) => &code.divider,
            Self::Norm(code) => return code.parity(message),
            Self::Linear(code) => match &code.form {
                Form::Polynomial { divider, .. } => divider,
                Form::Rows(rows) => return code.combine(rows, message),
            },
        };
        let mut remainder = divider.remainder(message);
        remainder.iter_mut().for_each(|c| *c = self.symbols().neg(*c));
        remainder
    }

    /// The check symbols of the messages 1, 1 0, 1 0 0, ...: the rows of the generator matrix
    /// from the last upwards.
    pub fn unit_parities(&self) -> impl Iterator<Item = Vec<u32>> {
        let mut state = vec![0; self.checks()];
        (0..).map_while(move |i| {
            let divider = match self {
                Self::Cyclic(code) => &code.divider,
                Self::Norm(code) => {
                    return (code.checks() + i < code.length())
                        .then(|| code.solve(&code.column(code.checks() + i)));
                }
                Self::Linear(code) => match &code.form {
                    Form::Polynomial { divider, .. } => divider,
                    Form::Rows(rows) => return rows.get(i).cloned(),
                },
            };
            divider.shift_in(&mut state, if i == 0 { self.symbols().neg(1) } else { 0 });
            Some(state.clone())
        })
    }
}
