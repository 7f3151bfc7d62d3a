//! Bounded-distance decoding: the behaviour that the hardware must match bit for bit.

mod algebraic;
mod bitwise;
mod bytewise;
mod chien;
mod norm;
mod syndromes;

use std::sync::OnceLock;

use self::bitwise::Bitwise;
use self::bytewise::Bytewise;
use self::chien::ChienSearch;
use self::syndromes::Syndromes;
use crate::algebra::poly;
use crate::code::Layout;
use crate::divider::pack_all;
use crate::error::{Error, Result};
use crate::matrix::ParityCheck;
use crate::plan::{DecodingPlan, Evaluations, KeyEquation, Method};
use crate::structure::Structure;
use crate::vector::Vectors;
use crate::wire::Order;
use crate::{Code, DecoderOptions, Solver, Symbol};

/// A decoder that returns the codeword within t symbols of a word if there is one, and otherwise
/// reports failure. There is no third outcome.
///
/// ```
/// # use cyclotome_model::{Code, Decoder};
/// let code: Code = "rs:n=15,k=11".parse()?;
/// let mut word = code.encode(&[7; 11])?;
/// word[3] ^= 5;
/// let decoded = Decoder::new(&code)?.decode(&word)?;
/// assert_eq!((decoded.message(), decoded.corrected()), (&[7; 11][..], 1));
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Debug)]
pub struct Decoder {
    code: Code,
    options: DecoderOptions,
    plan: DecodingPlan,
    /// For a cyclic code.
    syndromes: Option<Syndromes>,
    vectors: Option<Vectors>,
    search: OnceLock<ChienSearch>,
    shortcut: OnceLock<Option<Shortcut>>,
}

/// A way with vector instructions from a word without erasures to its errors.
#[derive(Debug)]
enum Shortcut {
    Bytewise(Box<Bytewise>),
    Bitwise(Box<Bitwise>),
}

/// The outcome for one word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    word: Vec<Symbol>,
    message: Message,
    corrected: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Message {
    /// So many symbols at the start of the word.
    Leading(usize),
    Apart(Vec<Symbol>),
}

impl Decoded {
    /// Whether no codeword lay within reach. The word is then as it came.
    pub fn failed(&self) -> bool {
        self.corrected.is_none()
    }

    /// The symbols changed, check symbols included; 0 when failed.
    pub fn corrected(&self) -> usize {
        self.corrected.unwrap_or(0)
    }

    /// The bits of the `received` word that were changed from 0 to 1, and from 1 to 0.
    pub fn bit_errors(&self, received: &[Symbol]) -> (usize, usize) {
        let gained = |from: &[Symbol], to: &[Symbol]| {
            from.iter().zip(to).map(|(from, to)| (to & !from).count_ones() as usize).sum()
        };
        (gained(received, &self.word), gained(&self.word, received))
    }

    /// The whole word after correction.
    pub fn codeword(&self) -> &[Symbol] {
        &self.word
    }

    /// Its message symbols.
    pub fn message(&self) -> &[Symbol] {
        match &self.message {
            Message::Leading(length) => &self.word[..*length],
            Message::Apart(message) => message,
        }
    }
}

impl Decoder {
    /// The decoder that corrects the most errors.
    pub fn new(code: &Code) -> Result<Self> {
        Self::with_options(code, &DecoderOptions::default())
    }

    /// The decoder for the given choices.
    pub fn with_options(code: &Code, options: &DecoderOptions) -> Result<Self> {
        let plan = DecodingPlan::new(code, options)?;
        let evaluations = match (&plan.method, &Layout::of(code).structure) {
            (Method::Algebraic(key), _) => Some(key.evaluations.clone()),
            (Method::Table(_), Structure::Cyclic(cyclic)) => Some(Evaluations::of(cyclic)),
            _ => None,
        };
        Ok(Self {
            code: code.clone(),
            options: options.clone(),
            plan,
            syndromes: evaluations.map(Syndromes::new),
            vectors: Vectors::detect(),
            search: OnceLock::new(),
            shortcut: OnceLock::new(),
        })
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The errors corrected wherever they lie: 1, if it is bursts that it corrects.
    pub fn t(&self) -> usize {
        self.plan.t()
    }

    /// The distance d that the decoder works to: it corrects e ≤ t errors and f erasures if 2e + f < d.
    pub fn distance(&self) -> usize {
        self.plan.distance
    }

    /// Decodes a word of n symbols.
    pub fn decode(&self, word: &[Symbol]) -> Result<Decoded> {
        self.decode_with_erasures(word, &[])
    }

    /// Decodes a word of n symbols, of which those at the indices `erasures` are unreliable.
    pub fn decode_with_erasures(&self, word: &[Symbol], erasures: &[usize]) -> Result<Decoded> {
        self.run(word, self.code.n(), erasures)
    }

    /// Decodes a word from [`Code::encode_shortened`], in the code shortened to fit it.
    pub fn decode_shortened(&self, word: &[Symbol], erasures: &[usize]) -> Result<Decoded> {
        self.run(word, self.code.n() - self.code.k() + 1, erasures)
    }

    fn run(&self, word: &[Symbol], shortest: usize, erasures: &[usize]) -> Result<Decoded> {
        // The copy comes first, as it is the fastest way to bring a long word into the cache.
        let mut word = word.to_vec();
        self.code.check(&word, shortest, self.code.n())?;
        if !erasures.is_empty() && !self.options.erasures {
            return Err(Error::Input("this decoder was built without erasures".into()));
        }
        let mut erasures = erasures.to_vec();
        erasures.sort_unstable();
        erasures.dedup();
        if let Some(index) = erasures.last().filter(|&&index| index >= word.len()) {
            return Err(Error::Input(format!(
                "erasure {index} lies outside the {} symbols of the word",
                word.len()
            )));
        }
        let layout = Layout::of(&self.code);
        let (wire, checks) = (&layout.wire, layout.checks());
        let corrected = match wire.order == Order::MessageFirst
            && wire.punctured == 0
            && wire.message_bits.is_none()
        {
            true => self.correct(&mut word, &erasures, usize::MAX),
            false => self.correct_as_sent(&mut word, &erasures),
        };
        let message = match wire.is_plain() {
            true => Message::Leading(word.len() - checks),
            false => Message::Apart(layout.message_of(&word)),
        };
        Ok(Decoded { word, message, corrected })
    }

    /// Corrects a word of all the structure's symbols in the plain order, unless it fails. Returns
    /// how many of the first `counted` were changed.
    fn correct(&self, word: &mut [Symbol], erasures: &[usize], counted: usize) -> Option<usize> {
        let errors = self.errors(word, erasures)?;
        for &(index, error) in &errors {
            word[index] = self.code.field().sub(word[index].into(), error.into()) as Symbol;
        }
        Some(errors.iter().filter(|error| error.0 < counted).count())
    }

    /// The same for a word of the wire.
    fn correct_as_sent(&self, word: &mut [Symbol], erasures: &[usize]) -> Option<usize> {
        let layout = Layout::of(&self.code);
        let (mut whole, erased) = restored(layout, word, erasures);
        let corrected = self.correct(&mut whole, &erased, word.len())?;
        let (message, mask) = (word.len() - layout.checks(), layout.wire.message_mask());
        if whole[..message].iter().any(|symbol| symbol & !mask != 0) {
            return None;
        }
        word.copy_from_slice(&whole[..word.len()]);
        layout.wire.order.arrange(word, layout.checks());
        Some(corrected)
    }

    /// The index and wire value of each error, if they lie within the decoder's distance.
    fn errors(&self, word: &[Symbol], erasures: &[usize]) -> Option<Vec<(usize, Symbol)>> {
        let (layout, field) = (Layout::of(&self.code), self.code.field());
        if self.plan.parity_check().is_some() {
            return self.errors_by_matrix(&word[..word.len() - layout.wire.punctured]);
        }
        let spare = (self.distance() - 1 + layout.wire.punctured).checked_sub(erasures.len())?;
        let length = word.len() - usize::from(layout.extended);
        let found = match self.shortcut().filter(|_| erasures.is_empty()) {
            Some((_, Shortcut::Bytewise(bytewise))) => bytewise.errors(&word[..length])?,
            Some((key, Shortcut::Bitwise(bitwise))) => {
                let words = pack_all(&word[..length], 1, self.vectors);
                let positions = bitwise.errors(key, self.search(key), words, length)?;
                positions.into_iter().map(|position| (position, 1)).collect()
            }
            None => match self.remainder(word) {
                remainder if remainder.iter().all(|&c| c == 0) => Vec::new(),
                remainder => self.locate(remainder, &positions(erasures, length), length)?,
            },
        };
        let on_wire = |(position, value)| (length - 1 - position, layout.symbol(value));
        let mut errors = Vec::from_iter(found.into_iter().map(on_wire));
        if layout.extended {
            let [received, explained] =
                [word, &errors.iter().map(|error| error.1).collect::<Vec<_>>()]
                    .map(|symbols| field.sum(symbols.iter().map(|&symbol| symbol.into())));
            errors.extend(
                (received != explained).then(|| (length, field.sub(received, explained) as Symbol)),
            );
        }
        let unmarked = errors.iter().filter(|error| !erasures.contains(&error.0)).count();
        (unmarked <= self.t().min(spare / 2)).then_some(errors)
    }

    /// The same for a plan that knows only the matrix of the symbols that are sent.
    fn errors_by_matrix(&self, word: &[Symbol]) -> Option<Vec<(usize, Symbol)>> {
        let (layout, syndrome) =
            (Layout::of(&self.code), ParityCheck::syndrome(Layout::of(&self.code), word));
        let found = match &self.plan.method {
            _ if syndrome.iter().all(|&symbol| symbol == 0) => Vec::new(),
            Method::Lookup(lookup) => lookup.errors(&syndrome)?,
            Method::Burst(bursts) => bursts.errors(&syndrome, word.len())?,
            _ => unreachable!("the other plans have no matrix"),
        };
        found
            .into_iter()
            .map(|(position, value)| {
                Some(((word.len() - 1).checked_sub(position)?, layout.symbol(value)))
            })
            .collect()
    }

    /// What finds the positions of the errors in a word whose bits are one number, the highest 64
    /// first. `None` unless the word is one of a binary BCH code, as it is.
    pub(crate) fn for_packed_bits(&self) -> Option<impl Fn(Vec<u64>) -> Option<Vec<usize>>> {
        let layout = Layout::of(&self.code);
        let plain = layout.wire.order == Order::MessageFirst
            && layout.wire.punctured == 0
            && !layout.extended;
        let (key, Shortcut::Bitwise(bitwise)) = self.shortcut().filter(|_| plain)? else {
            return None;
        };
        let locate = move |words| bitwise.errors(key, self.search(key), words, layout.length);
        Some(move |words| {
            locate(words).filter(|positions: &Vec<usize>| positions.len() <= self.t())
        })
    }

    fn shortcut(&self) -> Option<(&KeyEquation, &Shortcut)> {
        // Who names a solver gets that one.
        let key = self.plan.key_equation().filter(|_| self.options.solver == Solver::Auto)?;
        let shortcut = self.shortcut.get_or_init(|| {
            let (vectors, layout) = (self.vectors?, Layout::of(&self.code));
            let bytewise =
                Bytewise::new(vectors, layout, key).map(|it| Shortcut::Bytewise(it.into()));
            bytewise.or_else(|| Some(Shortcut::Bitwise(Bitwise::new(vectors, layout, key)?.into())))
        });
        Some((key, shortcut.as_ref()?))
    }

    fn search(&self, key: &KeyEquation) -> &ChienSearch {
        self.search
            .get_or_init(|| ChienSearch::new(key, Layout::of(&self.code).length, self.vectors))
    }

    /// The received check symbols less those that the received message calls for, lowest
    /// position first. As a word it has the same syndromes as the whole.
    fn remainder(&self, word: &[Symbol]) -> Vec<u32> {
        let (layout, field) = (Layout::of(&self.code), self.code.field());
        let (message, checks) = word.split_at(word.len() - layout.checks() - layout.wire.punctured);
        let difference =
            |(due, &got): (Symbol, &Symbol)| field.sub(layout.element(got), layout.element(due));
        let mut remainder: Vec<u32> = layout.parity(message).zip(checks).map(difference).collect();
        remainder.reverse();
        remainder
    }

    fn syndromes(&self, remainder: &[u32]) -> Vec<u32> {
        match (&self.syndromes, &Layout::of(&self.code).structure) {
            (Some(syndromes), _) => syndromes.of(remainder),
            (None, Structure::Norm(code)) => code.syndrome(remainder.iter().rev().copied(), 0),
            (None, _) => unreachable!("a cyclic code has evaluations"),
        }
    }

    fn locate(
        &self,
        remainder: Vec<u32>,
        erased: &[usize],
        length: usize,
    ) -> Option<Vec<(usize, u32)>> {
        let (layout, values) = (Layout::of(&self.code), self.syndromes(&remainder));
        match (&self.plan.method, &layout.structure) {
            (Method::Algebraic(key), _) => {
                let search = self.search(key);
                let attempt = |values: &[u32]| {
                    algebraic::errors(key, search, self.options.solver, values, erased, length)
                };
                if !key.multipliers {
                    return attempt(&values);
                }
                // Some multiple of the errors has no more than the mean inner weight.
                (1..self.code.q() as u32).find_map(|factor| {
                    let errors = attempt(&poly::scale(
                        key.field(),
                        &values,
                        key.evaluations.embedding.up(factor),
                    ))?;
                    let unscale = |&(position, value): &(usize, u32)| {
                        (position, self.code.field().div(value, factor))
                    };
                    (errors.len() <= self.t()).then(|| errors.iter().map(unscale).collect())
                })
            }
            (Method::Table(table), _) => {
                let (errors, evaluations) =
                    (table.errors(&remainder, length), &self.syndromes.as_ref()?.evaluations);
                let matches = |(i, &value)| algebraic::reproduces(evaluations, i, value, &errors);
                values.iter().enumerate().all(matches).then_some(errors)
            }
            (_, Structure::Norm(code)) => norm::errors(code, &values, self.t(), length),
            _ => unreachable!("the other plans use the matrix alone"),
        }
    }
}

/// A word of the wire and its erasures in the plain order. What is not sent is zero, and the
/// punctured symbols are erased.
fn restored(layout: &Layout, word: &[Symbol], erasures: &[usize]) -> (Vec<Symbol>, Vec<usize>) {
    let (wire, checks, mut whole) = (&layout.wire, layout.checks(), word.to_vec());
    wire.order.restore(&mut whole, checks);
    whole[..word.len() - checks].iter_mut().for_each(|symbol| *symbol &= wire.message_mask());
    whole.resize(word.len() + wire.punctured, 0);
    let erased = erasures.iter().map(|&index| wire.order.plain_index(index, word.len(), checks));
    let erased = erased.chain(word.len()..whole.len()).collect();
    (whole, erased)
}

/// The positions of the erased indices that lie in the first `length` symbols.
fn positions(erasures: &[usize], length: usize) -> Vec<usize> {
    erasures.iter().filter_map(|&index| (length - 1).checked_sub(index)).collect()
}

/// The plan that a decoder follows.
pub fn plan(decoder: &Decoder) -> &DecodingPlan {
    &decoder.plan
}

/// The same decoder without vector instructions in its search and its solver; `None` if it has none.
pub fn portable(decoder: Decoder) -> Option<Decoder> {
    decoder.vectors?;
    Some(Decoder { vectors: None, search: OnceLock::new(), shortcut: OnceLock::new(), ..decoder })
}

/// What the stages of a decoder compute for one word, to hold the hardware's stages against.
#[derive(Clone, Debug)]
pub struct Trace {
    /// The value of each evaluation; for any other code, each symbol of the syndrome.
    pub syndromes: Vec<u32>,
    /// Λ, with Λ(0) = 1, if there is a key equation and its solution is unique.
    pub locator: Option<Vec<u32>>,
}

impl Trace {
    /// The trace of a word that [`Decoder::decode_shortened`] accepts.
    pub fn new(decoder: &Decoder, word: &[Symbol], erasures: &[usize]) -> Self {
        let layout = Layout::of(&decoder.code);
        let key = decoder.plan.key_equation().filter(|_| erasures.len() < decoder.distance());
        let (word, erasures) = restored(layout, word, erasures);
        let syndromes = match decoder.plan.parity_check() {
            Some(_) => ParityCheck::syndrome(layout, &word[..word.len() - layout.wire.punctured]),
            None => decoder.syndromes(&decoder.remainder(&word)),
        };
        let erased = positions(&erasures, word.len() - usize::from(layout.extended));
        let solved = key.and_then(|key| {
            algebraic::solve(key, decoder.options.solver, &key.sequence(&syndromes), &erased)
        });
        Self { syndromes, locator: solved.map(|(locator, _)| locator) }
    }
}
