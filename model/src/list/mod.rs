//! List decoding of Roth-Zeh codes, up to the Johnson radius.
//!
//! The traces of a codeword form a word of a BCH code, which lies in a Reed-Solomon code, and
//! Koetter-Vardy interpolation finds the words of that code near the traces received. Its cost
//! has no bound as the radius nears Johnson's; errors beyond what it can afford are guessed.

mod interpolation;

use std::collections::BTreeSet;

use self::interpolation::InterpolationPoint;
use crate::algebra::number::inverse;
use crate::algebra::poly;
use crate::code::Layout;
use crate::error::{Error, Result};
use crate::inner::Inner;
use crate::structure::{Cyclic, Design, Structure};
use crate::{Code, Decoder, Symbol};

/// The most field operations spent on one word.
const MAX_WORK: f64 = 4e9;

/// Finds every codeword within a radius that may exceed half the distance.
///
/// ```
/// # use cyclotome_model::{Code, ListDecoder};
/// let code: Code = "roth-zeh:q=4,n=17,d=9".parse()?;
/// let decoder = ListDecoder::new(&code)?;
/// let sent = code.encode(&vec![1; code.k()])?;
/// let mut word = sent.clone();
/// word[..5].iter_mut().for_each(|symbol| *symbol ^= 2);
/// assert!(decoder.radius() >= 5 && decoder.decode(&word)?.contains(&sent));
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Debug)]
pub struct ListDecoder {
    unique: Decoder,
    radius: usize,
    /// `None` where the ordinary decoder does the rest after the guesses.
    interpolation: Option<Interpolation>,
    guesses: usize,
}

/// Multiplicities that catch every codeword within some radius.
#[derive(Clone, Copy, Debug)]
struct Interpolation {
    /// At the trace received, and at each other value.
    multiplicities: [usize; 2],
    list: usize,
    work: f64,
}

/// The concatenated code: length, first zero, and dimension of the Reed-Solomon code around it.
struct Outer<'a> {
    code: &'a Cyclic,
    inner: Inner,
    length: usize,
    first: i64,
    dimension: usize,
}

impl ListDecoder {
    /// The decoder of the largest radius, up to Johnson's, that the work limit allows.
    pub fn new(code: &Code) -> Result<Self> {
        let johnson = Outer::of(code)?.johnson();
        (0..=johnson)
            .rev()
            .find_map(|radius| Self::with_radius(code, radius).ok())
            .map_or_else(|| Self::with_radius(code, 0), Ok)
    }

    /// The decoder of the given radius.
    pub fn with_radius(code: &Code, radius: usize) -> Result<Self> {
        let (outer, unique) = (Outer::of(code)?, Decoder::new(code)?);
        if radius > outer.johnson() {
            return Err(Error::Input(format!(
                "--radius {radius}: the Johnson radius of {code} is {}",
                outer.johnson()
            )));
        }
        let choices = ((code.q() - 1) * code.n()) as f64;
        let mut trials = 1.0;
        for guesses in 0..=radius.saturating_sub(unique.t()) {
            let interpolation =
                outer.interpolation(radius - guesses).filter(|_| radius - guesses > unique.t());
            let work = match interpolation {
                Some(interpolation) => interpolation.work,
                None if radius - guesses <= unique.t() => (outer.length * outer.inner.run()) as f64,
                None => f64::INFINITY,
            };
            if trials * work <= MAX_WORK {
                return Ok(Self { unique, radius, interpolation, guesses });
            }
            trials *= choices / (guesses + 1) as f64;
        }
        Err(Error::Unsupported(format!(
            "--radius {radius} needs more than {MAX_WORK:e} operations a word; take a smaller one"
        )))
    }

    /// The radius.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// One line on how the radius is reached.
    pub fn method(&self) -> String {
        let rest = match self.interpolation {
            Some(Interpolation { multiplicities: [hit, miss], list, .. }) => {
                format!("interpolation with multiplicities {hit} and {miss}, degree {list} in y")
            }
            None => "the ordinary decoder".into(),
        };
        if self.guesses == 0 { rest } else { format!("{} guessed, then {rest}", self.guesses) }
    }

    /// Every codeword within the radius of `word`, nearest first.
    pub fn decode(&self, word: &[Symbol]) -> Result<Vec<Vec<Symbol>>> {
        let code = self.unique.code();
        code.check(word, code.n(), code.n())?;
        let mut found = BTreeSet::new();
        self.guess(&mut word.to_vec(), 0, self.guesses, &mut found)?;
        let distance = |other: &Vec<Symbol>| other.iter().zip(word).filter(|(a, b)| a != b).count();
        let mut list: Vec<_> =
            found.into_iter().filter(|other| distance(other) <= self.radius).collect();
        list.sort_by_key(distance);
        Ok(list)
    }

    fn guess(
        &self,
        word: &mut [Symbol],
        from: usize,
        guesses: usize,
        found: &mut BTreeSet<Vec<Symbol>>,
    ) -> Result<()> {
        let code = self.unique.code();
        match self.interpolation {
            Some(interpolation) => {
                for message in Outer::of(code)?.messages(code, interpolation, word) {
                    found.insert(code.encode(&message)?);
                }
            }
            None => found.extend(
                Some(self.unique.decode(word)?)
                    .filter(|d| !d.failed())
                    .map(|d| d.codeword().to_vec()),
            ),
        }
        for index in if guesses == 0 { 0..0 } else { from..word.len() } {
            let received = word[index];
            for symbol in (0..code.q() as Symbol).filter(|&symbol| symbol != received) {
                word[index] = symbol;
                self.guess(word, index + 1, guesses - 1, found)?;
            }
            word[index] = received;
        }
        Ok(())
    }
}

impl<'a> Outer<'a> {
    fn of(code: &'a Code) -> Result<Self> {
        let wire = &Layout::of(code).wire;
        if !wire.is_plain() || wire.punctured > 0 || wire.message_bits.is_some() {
            return Err(Error::Unsupported("list decoding takes no wire key but bit_order".into()));
        }
        if let Structure::Cyclic(cyclic) = &Layout::of(code).structure
            && let Design::Concatenated(inner) = cyclic.design
            && inner.equidistant()
        {
            let ((first, run), length) = (inner.widened(&cyclic.zeros), inner.ell * inner.n);
            return Ok(Self { code: cyclic, inner, length, first, dimension: length - run });
        }
        Err(Error::Unsupported("list decoding needs a roth-zeh code with an equidistant inner code, such as the default".into()))
    }

    /// The largest τ with 2τ − qτ²/((q−1)n) below the distance that the run proves.
    fn johnson(&self) -> usize {
        let (Inner { q, n, .. }, designed) = (self.inner, self.length - self.dimension + 1);
        let within = |&tau: &usize| {
            self.inner.weight(1) * (2 * tau * (q - 1) * n - q * tau * tau) < designed * (q - 1) * n
        };
        (0..=(q - 1) * n / q).take_while(within).last().unwrap_or(0)
    }

    /// The cheapest multiplicities for this radius, if any small ones do.
    fn interpolation(&self, radius: usize) -> Option<Interpolation> {
        let (errors, weight) = (self.inner.weight(radius), (self.dimension - 1).max(1));
        let candidate = |(hit, miss): (usize, usize)| {
            let constraints =
                self.length * (hit * (hit + 1) + (self.inner.r - 1) * miss * (miss + 1)) / 2;
            // A codeword is a root of any Q whose weighted degree is below its score.
            let score = (self.length - errors) * hit + errors * miss;
            let monomials = |list: usize| (0..=list).map(|j| score - j * weight).sum::<usize>();
            let list = (1..=(score - 1) / weight).find(|&list| monomials(list) > constraints)?;
            let search =
                self.dimension * list * (self.code.embedding.large().size() + list * constraints);
            Some(Interpolation {
                multiplicities: [hit, miss],
                list,
                work: (constraints as f64).powi(2) * list as f64 + search as f64,
            })
        };
        let pairs = (1..=48).flat_map(|hit| (0..hit).map(move |miss| (hit, miss)));
        pairs.filter_map(candidate).min_by(|a, b| a.work.total_cmp(&b.work))
    }

    /// The messages of the codewords that interpolation finds, and perhaps some others.
    fn messages(
        &self,
        code: &Code,
        interpolation: Interpolation,
        word: &[Symbol],
    ) -> Vec<Vec<Symbol>> {
        let (layout, embedding, Inner { n, ell, r, .. }) =
            (Layout::of(code), &self.code.embedding, self.inner);
        let (field, (gamma, trace)) = (embedding.large(), self.inner.traces(self.code));
        let symbols: Vec<u32> = (0..code.q() as u32).map(|symbol| embedding.up(symbol)).collect();
        let traces: Vec<u32> =
            symbols.iter().copied().filter(|&a| field.pow(a, r as i64) == a).collect();
        // Trace j of position i stands at the P with P = i modulo n and P = −j modulo ℓ, and a
        // codeword there is γ^(P·(1 − first))·f(γ^P).
        let place = |i: usize, j: usize| {
            let x = field
                .pow(gamma, (i * ell * inverse(ell, n) + (ell - j) * n * inverse(n, ell)) as i64);
            (x, field.pow(x, 1 - self.first))
        };
        let mut points = Vec::new();
        for (i, j) in (0..n).flat_map(|i| (0..ell).map(move |j| (i, j))) {
            let offset = layout.offset.iter().rev().nth(i).unwrap_or(&0);
            let symbol = (layout.length - 1)
                .checked_sub(i)
                .map_or(0, |index| layout.element(word[index] ^ offset));
            let ((x, factor), received) = (place(i, j), trace(embedding.up(symbol), j));
            let point = |&y: &u32| InterpolationPoint {
                x,
                y: field.div(y, factor),
                multiplicity: interpolation.multiplicities[usize::from(y != received)],
            };
            points.extend(traces.iter().map(point));
        }
        let q = interpolation::interpolate(
            field,
            &points,
            (self.dimension - 1).max(1),
            interpolation.list,
        );
        let message = |f: Vec<u32>| {
            let symbol = |i: usize| {
                let values: Vec<u32> = (0..self.inner.h)
                    .map(|j| place(i, j))
                    .map(|(x, factor)| field.mul(factor, poly::eval(field, &f, x)))
                    .collect();
                let element = symbols
                    .iter()
                    .position(|&delta| (0..self.inner.h).all(|j| trace(delta, j) == values[j]))?;
                Some(layout.symbol(element as u32))
            };
            (layout.offset.len()..layout.length).rev().map(symbol).collect()
        };
        interpolation::roots(field, q, self.dimension).into_iter().filter_map(message).collect()
    }
}
