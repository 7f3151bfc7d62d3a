//! The codes of every family that carry a given message and correct a given number of errors.

use std::collections::{BTreeMap, BTreeSet};

use crate::algebra::MAX_FIELD_SIZE;
use crate::algebra::number::{bits, gcd, order, residue};
use crate::analysis::best_bch;
use crate::error::{Error, Result};
use crate::family::roth_zeh;
use crate::inner::Inner;
use crate::structure::{MAX_LENGTH, MAX_SEARCHED_ERRORS};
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
        ("--correct", t, MAX_SEARCHED_ERRORS),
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
        need.hsiao(),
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
        self.fields().flat_map(|(m, size)| self.lengths_in(m, size))
    }

    fn lengths_in(&self, m: usize, size: usize) -> impl Iterator<Item = usize> {
        let divisors =
            (self.k + 2 * self.t..=MAX_LENGTH).filter(move |n| (size - 1).is_multiple_of(*n));
        divisors.filter(move |&n| order(self.q, n) == m).take(2 * TRIED)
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

    /// The best run of zeros at each length, primitive or not, in the smallest few fields.
    fn bch(&self) -> Proposals {
        let Self { q, k, t } = *self;
        let mut best = BTreeMap::new();
        for (m, size) in self.fields().take(TRIED) {
            for n in [size - 1].into_iter().chain(self.lengths_in(m, size)) {
                let ((checks, first), step) = (best_bch(q, n, 2 * t + 1), (size - 1) / n);
                let keys = [
                    ("q", q, 2),
                    ("k", k, 0),
                    ("t", t, 0),
                    ("m", m, 0),
                    ("first", first, 1),
                    ("step", step, 1),
                ];
                let keys: Vec<String> = keys
                    .iter()
                    .filter(|key| key.1 != key.2)
                    .map(|(key, value, _)| format!("{key}={value}"))
                    .collect();
                if k + checks <= n {
                    best.entry((checks, m)).or_insert(format!("bch:{}", keys.join(",")));
                }
            }
        }
        best.into_iter().map(|((checks, m), name)| (checks, m, name)).collect()
    }

    /// Runs of zeros with a gap at every third exponent, which weights bridge.
    fn cyclic(&self) -> Proposals {
        let (q, t) = (self.q, self.t as i64);
        let mut proposals = Proposals::new();
        for n in self.lengths().filter(|n| n % 3 != 0) {
            let zeros =
                Zeros::new(q, n, (-2 * t..2 * t).filter(|z| z % 3 != 0).map(|z| residue(z, n)));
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

    /// A check more than Hamming's codes have buys the detection of two errors.
    fn hsiao(&self) -> Proposals {
        let name = format!("hsiao:k={}", self.k);
        Proposals::from_iter((self.q == 2 && self.t == 1).then_some((0, 0, name)))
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
