//! Checks certificates. It calls nothing in this crate, not even its arithmetic, so that a fault
//! in a search cannot hide behind the same fault here.

use super::certificate::{Certificate, Lemma, Proof};
use crate::zeros::Run;

/// The distance that `certificate` proves for the cyclic code over GF(q) whose zeros are marked in
/// `zero`, or `None` if it proves nothing.
pub fn verify(q: usize, zero: &[bool], certificate: &Certificate) -> Option<usize> {
    let n = zero.len();
    let p = (2..=q).find(|&p| q.is_multiple_of(p))?;
    let covers = |run: &Run, offset: usize, skip: &dyn Fn(usize) -> bool| {
        require(coprime(run.step, n) && zero.contains(&false))?;
        require((0..run.length).all(|j| skip(j) || zero[(run.first + offset + j * run.step) % n]))
    };
    // A nonzero sequence of linear complexity u·w cannot start with u·w zeros.
    let weighted = |run: &Run, u: usize, period: usize, vanishes: &dyn Fn(usize) -> bool| {
        require(u > 0 && period > 0 && coprime(period, n) && !(0..period).all(vanishes))?;
        covers(run, 0, vanishes).map(|()| (run.length + 1).div_ceil(u))
    };
    match certificate {
        Certificate::Run(run) => covers(run, 0, &|_| false).map(|()| run.length + 1),
        Certificate::HartmannTzeng { run, shift, shifts } => {
            require(coprime(*shift, n) && run.length > 0)?;
            (0..=*shifts).try_for_each(|j| covers(run, j * shift, &|_| false))?;
            Some(run.length + 1 + shifts)
        }
        Certificate::Roos { run, shift, moves } => {
            let span = moves.last()?.checked_sub(moves[0])? + 1;
            require(coprime(*shift, n) && moves.is_sorted_by(|a, b| a < b))?;
            require(span <= n && span < moves.len() + run.length)?;
            moves.iter().try_for_each(|j| covers(run, j * shift, &|_| false))?;
            Some(run.length + moves.len())
        }
        Certificate::Rational { run, field, numerator, denominator, period } => {
            let (field, u) = (Quotient::new(p, *field)?, denominator.len().checked_sub(1)?);
            require(denominator[0] == 1 && numerator.len() <= u)?;
            require(numerator.iter().chain(denominator).all(|&c| field.holds(c)))?;
            let mut series: Vec<u32> = Vec::new();
            for j in 0..period + u {
                let feedback = (1..=u.min(j)).map(|i| field.mul(denominator[i], series[j - i]));
                let start = numerator.get(j).copied().unwrap_or(0);
                series.push(feedback.fold(start, |sum, term| field.add(sum, p - 1, term)));
            }
            require(series[..u] == series[*period..])?;
            weighted(run, u, *period, &|j| series[j % period] == 0)
        }
        Certificate::ReedSolomonLocator { run, period, weight, phase } => {
            require(coprime(*period, q) && weight <= period)?;
            weighted(run, *weight, *period, &|j| (j + phase) % period + 1 < *weight)
        }
        Certificate::Locator { run, field, beta, period, word, phase } => {
            let field = Quotient::new(p, *field)?;
            require(field.holds(*beta) && word.iter().all(|term| field.holds(term.1)))?;
            let powers: Vec<u32> = std::iter::successors(Some(1), |&a| Some(field.mul(a, *beta)))
                .take(period + 1)
                .collect();
            require(powers[*period] == 1)?;
            let value = |j: usize| {
                let terms = word
                    .iter()
                    .map(|&(power, c)| field.mul(c, powers[power * (j + phase) % period]));
                terms.fold(0, |sum, term| field.add(sum, 1, term))
            };
            weighted(run, word.len(), *period, &|j| value(j) == 0)
        }
        Certificate::Shift { weight, lemmas } => {
            (0..lemmas.len())
                .try_for_each(|i| lemma_holds(q, n, *weight, &lemmas[..i], &lemmas[i]))?;
            require(lemmas.last()?.zeros.iter().all(|&z| zero[z % n])).map(|()| *weight)
        }
    }
}

fn lemma_holds(q: usize, n: usize, weight: usize, earlier: &[Lemma], lemma: &Lemma) -> Option<()> {
    let conjugates = |z: usize| {
        std::iter::successors(Some(z % n), move |&c| Some(c * q % n).filter(|&next| next != z % n))
    };
    let mut zero = vec![false; n];
    lemma.zeros.iter().flat_map(|&z| conjugates(z)).for_each(|z| zero[z] = true);
    match &lemma.proof {
        Proof::Empty => require(!zero.contains(&false)),
        Proof::Direct(certificate) => require(verify(q, &zero, certificate)? >= weight),
        // The values c(α^(element + shift)) form a triangular matrix, whose rank the weight bounds.
        Proof::Independent(links) => links
            .iter()
            .enumerate()
            .try_for_each(|(i, link)| {
                require(
                    links.len() >= weight
                        && links[..i].iter().all(|old| zero[(old.element + link.shift) % n]),
                )?;
                let known = |&z: &usize| {
                    zero[z % n] || conjugates(link.element + link.shift).any(|c| c == z % n)
                };
                require(earlier.get(link.otherwise)?.zeros.iter().all(known))
            })
            .and(require(!links.is_empty())),
    }
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn coprime(a: usize, b: usize) -> bool {
    if b == 0 { a == 1 } else { coprime(b, a % b) }
}

/// Polynomials over GF(p) modulo an irreducible one, by schoolbook arithmetic.
struct Quotient {
    p: usize,
    modulus: Vec<usize>,
}

impl Quotient {
    fn new(p: usize, poly: u32) -> Option<Self> {
        let modulus = digits(p, poly as usize);
        require(modulus.len() > 1 && modulus.last() == Some(&1))?;
        let mut monic = (1..=(modulus.len() as u32 - 1) / 2)
            .flat_map(|degree| p.pow(degree)..2 * p.pow(degree));
        require(monic.all(|divisor| reduce(p, modulus.clone(), &digits(p, divisor)) != 0))?;
        Some(Self { p, modulus })
    }

    fn holds(&self, a: u32) -> bool {
        digits(self.p, a as usize).len() < self.modulus.len()
    }

    /// a + c·b for an integer c.
    fn add(&self, a: u32, c: usize, b: u32) -> u32 {
        let mut sum = vec![0; self.modulus.len()];
        for (factor, element) in [(1, a), (c, b)] {
            sum.iter_mut()
                .zip(digits(self.p, element as usize))
                .for_each(|(sum, digit)| *sum += factor * digit);
        }
        reduce(self.p, sum, &self.modulus)
    }

    fn mul(&self, a: u32, b: u32) -> u32 {
        let mut product = vec![0; 2 * self.modulus.len()];
        for (i, a) in digits(self.p, a as usize).into_iter().enumerate() {
            digits(self.p, b as usize)
                .into_iter()
                .enumerate()
                .for_each(|(j, b)| product[i + j] += a * b);
        }
        reduce(self.p, product, &self.modulus)
    }
}

fn digits(p: usize, number: usize) -> Vec<usize> {
    std::iter::successors(Some(number), |rest| Some(rest / p))
        .take_while(|&rest| rest > 0)
        .map(|rest| rest % p)
        .collect()
}

/// `a` modulo a monic polynomial and modulo p, as an integer.
fn reduce(p: usize, mut a: Vec<usize>, modulus: &[usize]) -> u32 {
    for i in (0..(a.len() + 1).saturating_sub(modulus.len())).rev() {
        let factor = p - a[i + modulus.len() - 1] % p;
        modulus.iter().enumerate().for_each(|(j, digit)| a[i + j] += factor * digit);
    }
    a.iter().rev().fold(0, |number, digit| number * p + digit % p) as u32
}
