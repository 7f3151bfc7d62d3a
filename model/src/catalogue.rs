//! The codes of every family that carry a given message and correct a given number of errors.

use std::collections::BTreeSet;

use crate::algebra::MAX_FIELD_SIZE;
use crate::algebra::number::{bits, gcd, order, residue};
use crate::error::{Error, Result};
use crate::family::roth_zeh;
use crate::plan::Inner;
use crate::structure::{MAX_ERRORS, MAX_LENGTH};
use crate::zeros::Zeros;
use crate::{Code, Decoder, DecoderOptions};

/// The candidates of one family that are built, and the lengths tried in one field.
const TRIED: usize = 4;

/// A code that meets a need.
#[derive(Debug)]
pub struct Candidate {
    /// A decoder of exactly the radius asked for.
    pub decoder: Decoder,
    /// The bits of its check symbols.
    pub check_bits: usize,
}

/// k message symbols of GF(q), and t errors.
struct Need {
    q: usize,
    k: usize,
    t: usize,
}

/// The check symbols, the degree of the locator field and the CODE, which sort the best first.
type Proposals = BTreeSet<(usize, usize, String)>;

/// The best few codes of each family, fewest check bits first. Every one has been built, and has
/// a decoder of that radius.
pub fn search(data_bits: usize, symbol_bits: usize, t: usize) -> Result<Vec<Candidate>> {
    let limits = [
        ("--symbol-bits", symbol_bits, 16),
        ("--correct", t, MAX_ERRORS),
        ("--data-bits", data_bits, (MAX_LENGTH - 1) * symbol_bits.min(16)),
    ];
    if let Some((flag, value, most)) =
        limits.iter().find(|(_, value, most)| !(1..=*most).contains(value))
    {
        return Err(Error::Input(format!("{flag} {value}: expected 1 to {most}")));
    }
    let need = Need { q: 1 << symbol_bits, k: data_bits.div_ceil(symbol_bits), t };
    let families = [
        reed_solomon(data_bits, symbol_bits, t),
        need.bch(),
        need.cyclic(),
        need.roth_zeh(),
        need.special(),
    ];
    let options = DecoderOptions { correct: Some(t), ..DecoderOptions::default() };
    let build = |(.., name): &(usize, usize, String)| {
        let code: Code = name.parse().ok().filter(|code: &Code| code.n() <= MAX_LENGTH)?;
        Some(Candidate {
            check_bits: (code.n() - code.k()) * code.symbol_bits(),
            decoder: Decoder::with_options(&code, &options).ok()?,
        })
    };
    let mut found: Vec<Candidate> = families
        .iter()
        .flat_map(|proposals| proposals.iter().take(TRIED).filter_map(build).take(2))
        .collect();
    found.sort_by_key(|candidate| candidate.check_bits);
    Ok(found)
}

/// A Reed-Solomon symbol may hold several of the channel's, as an error in one of them is then one error.
fn reed_solomon(data_bits: usize, symbol_bits: usize, t: usize) -> Proposals {
    let sizes = (symbol_bits..=16).step_by(symbol_bits).map(|m| (m, data_bits.div_ceil(m)));
    let fitting = sizes.filter(|&(m, k)| bits(k + 2 * t) <= m).take(1);
    fitting.map(|(m, k)| (2 * t, m, format!("rs:n={},k={k},m={m}", k + 2 * t))).collect()
}

impl Need {
    /// The degrees m with their field sizes, where q^m − 1 is longer than the message.
    fn fields(&self) -> impl Iterator<Item = (usize, usize)> {
        let sizes = (2..).map_while(|m| {
            Some((m as usize, self.q.checked_pow(m).filter(|&size| size <= MAX_FIELD_SIZE)?))
        });
        sizes.filter(|&(_, size)| size > self.k + 2 * self.t)
    }

    /// The shortest few lengths whose roots of unity lie in each field.
    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.fields().flat_map(move |(m, size)| {
            let divisors = (self.k + 2 * self.t..=MAX_LENGTH).filter(move |n| (size - 1) % n == 0);
            divisors.filter(move |&n| order(self.q, n) == m).take(2 * TRIED)
        })
    }

    /// A proposal for `name`, shortened to the message, if the message fits.
    fn shortened(&self, name: String, n: usize, checks: usize) -> Option<(usize, usize, String)> {
        let spare = n.checked_sub(checks + self.k)?;
        Some((
            checks,
            order(self.q, n | 1),
            if spare > 0 { format!("{name},shorten={spare}") } else { name },
        ))
    }

    fn bch(&self) -> Proposals {
        let Self { q, k, t } = *self;
        let best = |(m, size): (usize, usize)| {
            let checks = |first: i64| {
                Zeros::new(q, size - 1, (first..first + 2 * t as i64).map(|z| residue(z, size - 1)))
                    .elements()
                    .len()
            };
            let (checks, first) = [1, 0, 1 - t as i64]
                .map(|first| (checks(first), first))
                .into_iter()
                .min_by_key(|choice| choice.0)?;
            let keys = [
                (q > 2).then(|| format!("q={q}")),
                Some(format!("k={k},t={t},m={m}")),
                (first != 1).then(|| format!("first={first}")),
            ];
            (k + checks < size).then(|| {
                (
                    checks,
                    m,
                    format!("bch:{}", keys.into_iter().flatten().collect::<Vec<_>>().join(",")),
                )
            })
        };
        self.fields().filter_map(best).take(1).collect()
    }

    /// Runs of zeros at lengths that are not primitive, with or without gaps that weights bridge.
    fn cyclic(&self) -> Proposals {
        let (q, t) = (self.q, self.t as i64);
        let mut proposals = Proposals::new();
        for n in self.lengths() {
            let primitive = (n + 1).is_power_of_two();
            let runs = (-2 * t..=1)
                .filter(|_| !primitive)
                .map(|first| Vec::from_iter(first..first + 2 * t));
            let weighted = (-2 * t - 1..=1 - 2 * t)
                .filter(|_| n % 3 != 0)
                .map(|first| (first..first + 4 * t).filter(|z| z % 3 != 0).collect());
            let sets = runs
                .chain(weighted)
                .map(|zeros: Vec<i64>| Zeros::new(q, n, zeros.iter().map(|&z| residue(z, n))));
            let Some(zeros) = sets.min_by_key(|zeros| zeros.elements().len()) else { continue };
            let least = |&leader: &usize| zeros.coset(leader).min();
            let leaders: Vec<String> =
                BTreeSet::from_iter(zeros.leaders().iter().filter_map(least))
                    .iter()
                    .map(usize::to_string)
                    .collect();
            let alphabet = if q > 2 { format!("q={q},") } else { String::new() };
            proposals.extend(self.shortened(
                format!("cyclic:{alphabet}n={n},zeros={}", leaders.join(",")),
                n,
                zeros.elements().len(),
            ));
        }
        proposals
    }

    fn roth_zeh(&self) -> Proposals {
        let (q, distance) = (self.q, 2 * self.t + 1);
        let propose = |n: usize| {
            let shape =
                Inner { q, n, distance, r: 2, h: q.ilog2() as usize, ell: q - 1, b: 0, w: 1 };
            self.shortened(
                format!("roth-zeh:q={q},n={n},d={distance}"),
                n,
                roth_zeh::best(shape, None, None).zeros().elements().len(),
            )
        };
        self.lengths()
            .filter(|&n| (4..=8).contains(&q) && n > distance && gcd(n, q - 1) == 1)
            .filter_map(propose)
            .collect()
    }

    /// The codes that tables and closed forms decode, all of small radius.
    fn special(&self) -> Proposals {
        let binary = [
            ("cyclic:n=23,generator=0xc75", 23, 11, 3),
            ("lomakov:l=2", 63, 15, 2),
            ("lomakov:l=3", 255, 31, 3),
        ];
        let tables = binary
            .into_iter()
            .filter(|code| self.q == 2 && code.3 == self.t)
            .map(|(name, n, checks, _)| (name.to_owned(), n, checks));
        let lengths = [2, 3, 5, 7, 11, 13].into_iter().filter_map(|m| {
            Some((m as usize, self.q.checked_pow(m).filter(|&n| n <= MAX_LENGTH + 1)?))
        });
        let norms = lengths
            .filter(|_| self.t == 1)
            .map(|(m, n)| (format!("yekhanin-dumer:q={},m={m},d=3", self.q), n, m + 1));
        tables
            .chain(norms)
            .filter_map(|(name, n, checks)| self.shortened(name, n, checks))
            .collect()
    }
}
