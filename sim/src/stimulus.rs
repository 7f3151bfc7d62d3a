//! Seeded frames that reach the corners of a decoder.

use std::cmp::Reverse;

use cyclotome_generator::internal::{Architecture, Side};
use cyclotome_model::algebra::poly;
use cyclotome_model::internal::Layout;
use cyclotome_model::structure::Structure;
use cyclotome_model::{Code, Symbol, interleave};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom, index};
use rand_chacha::ChaCha8Rng;

use crate::error::Result;
use crate::mode_order::ModeOrder;
use crate::rules::{HouseRule, Rules};
use crate::transaction::Stimulus;

/// The ways in which a codeword is damaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Damage {
    /// As many errors as can be corrected.
    Full,
    /// Each weight in turn, on each position in turn.
    Sweep,
    /// The first and the last symbols.
    Ends,
    TrafficRun,
    /// A few errors too many.
    Beyond,
    Noise,
    /// Within reach of another codeword.
    Neighbour,
    /// The syndrome of an error just outside the frame.
    Outside,
    /// An error that only one syndrome shows, on top of correctable ones.
    Hidden,
}

const DAMAGES: [Damage; 12] = {
    use Damage::*;
    [Full, Full, Sweep, Beyond, Ends, Neighbour, Sweep, Outside, TrafficRun, Hidden, Sweep, Noise]
};

/// Damage that is asked for.
#[derive(Clone, Copy)]
pub(crate) enum Pattern {
    /// So many symbols of a codeword, chosen to have as many `ones` (or else zeros) as can be, lose all
    /// of those. It stops when the frame has a `total` of them.
    Flip { ones: bool, symbols: usize, total: usize },
    /// So many symbols in a row of each codeword get errors, with every bit set that can be.
    Run { first: usize, symbols: usize },
}

pub(crate) struct Source<'a> {
    top: &'a Architecture,
    rules: Rules,
    pub modes: ModeOrder,
    /// What takes the place of the damage whose turn it is.
    pub pattern: Option<Pattern>,
    /// That of the mode of the frame that is being made.
    design: &'a Architecture,
    /// Words are made and damaged in this code, and then put into the order of the wire.
    plain: Code,
    pub rng: ChaCha8Rng,
    /// The codewords made so far, counted over all batches.
    index: usize,
}

impl<'a> Source<'a> {
    /// The source whose first frame has this number.
    pub fn new(design: &'a Architecture, rules: Rules, rng: ChaCha8Rng, first: usize) -> Self {
        Self {
            rules,
            top: design,
            modes: ModeOrder::new(design),
            pattern: None,
            design,
            plain: Layout::plain(design.code()),
            rng,
            index: first * design.frame.depth,
        }
    }

    /// The next frame. Only an `unruly` one may end early; a `full` one has the greatest length.
    pub fn frame(&mut self, side: Side, unruly: bool, full: bool) -> Result<Stimulus> {
        let unruly = unruly && self.rules.has(HouseRule::Malformed);
        let mode = self.modes.next(unruly, &mut self.rng);
        if self.top.is_switched() {
            self.design = self.top.mode(mode);
            self.plain = Layout::plain(self.design.code());
        }
        let id = (0..self.top.options.sideband.div_ceil(32)).map(|_| self.rng.random()).collect();
        Ok(Stimulus { mode, id, ..self.frame_of_mode(side, unruly, full)? })
    }

    fn frame_of_mode(&mut self, side: Side, unruly: bool, full: bool) -> Result<Stimulus> {
        let (design, code) = (self.design, self.design.code());
        let length =
            match (design.shortest_gapless().filter(|_| !full), self.rng.random_range(0..4)) {
                (None, _) | (_, 0) => code.k(),
                (Some(shortest), 1) => shortest - design.frame.checks(),
                _ => self.rng.random_range(1..=code.k()),
            };
        // Bytes tell a length only if narrow symbols fill them.
        let step = design.options.bus_bytes.map_or(1, |_| (8 / code.symbol_bits()).max(1));
        let length = length.next_multiple_of(step).min(code.k());
        let mut stimulus = match side {
            Side::Encoder => Stimulus {
                symbols: self.message(length * design.frame.depth, !0),
                ..Stimulus::default()
            },
            Side::Decoder => self.received(length)?,
        };
        let (beats, lanes) = (design.port_beats(design.parts(side).0), design.port_lanes().0);
        stimulus.pad =
            design.options.bus_bytes.is_some() && code.q().is_power_of_two() && self.rng.random();
        if unruly && self.rng.random_ratio(1, 8) {
            if design.options.variable_length {
                let keep = self.rng.random_range(1..=design.frame.checks());
                stimulus.symbols.truncate(keep);
                stimulus.erasures.retain(|&index| index < keep);
            } else {
                let choices = [1, beats - 1, self.rng.random_range(1..=beats)];
                stimulus.cut = choices.choose(&mut self.rng).map(|&beats| lanes * beats.max(1));
            }
        }
        let outside = self.rules.has(HouseRule::Malformed) && !code.q().is_power_of_two();
        if side == Side::Decoder
            && outside
            && self.pattern.is_none()
            && self.rng.random_ratio(1, 16)
        {
            let index = self.rng.random_range(0..stimulus.symbols.len());
            stimulus.symbols[index] =
                self.rng.random_range(code.q()..1 << code.symbol_bits()) as Symbol;
        }
        Ok(stimulus)
    }

    fn message(&mut self, length: usize, mask: Symbol) -> Vec<Symbol> {
        let q = self.design.code().q();
        let kind = match self.pattern {
            // A short message may do better with a mix, for the sake of its check symbols.
            Some(Pattern::Flip { ones, symbols, .. }) if symbols <= length || self.rng.random() => {
                ones.into()
            }
            _ => self.rng.random_range(0..16),
        };
        match kind {
            0 => vec![0; length],
            1 => vec![(q - 1) as Symbol & mask; length],
            _ => (0..length).map(|_| self.rng.random_range(0..q) as Symbol & mask).collect(),
        }
    }

    fn received(&mut self, length: usize) -> Result<Stimulus> {
        let (depth, wire) = (self.design.frame.depth, Layout::of(self.design.code()).wire);
        let (mut sent, mut received, mut erasures) = (Vec::new(), Vec::new(), Vec::new());
        for slot in 0..depth {
            let message = self.message(length, wire.message_mask());
            sent.push(self.plain.encode_shortened(&message)?);
            let (word, erased) = match self.pattern {
                Some(pattern) => self.apply(pattern, slot, &sent[slot]),
                None => self.damage(&sent[slot])?,
            };
            received.push(word);
            erasures.extend(erased.iter().map(|index| index * depth + slot));
        }
        // Else a slot would meet the same few kinds of damage in every frame.
        let turn = self.rng.random_range(0..depth);
        sent.rotate_right(turn);
        received.rotate_right(turn);
        erasures
            .iter_mut()
            .for_each(|index| *index = *index / depth * depth + (*index + turn) % depth);
        let (mut symbols, mut sent) = (interleave::merge(&received), interleave::merge(&sent));
        let mut erased = vec![false; symbols.len()];
        erasures.into_iter().for_each(|index| erased[index] = true);
        let checks = self.design.frame.checks();
        wire.order.arrange(&mut symbols, checks);
        wire.order.arrange(&mut sent, checks);
        wire.order.arrange(&mut erased, checks);
        let erasures = (0..erased.len()).filter(|&index| erased[index]).collect();
        Ok(Stimulus { symbols, erasures, sent: Some(sent), ..Stimulus::default() })
    }

    fn apply(
        &mut self,
        pattern: Pattern,
        slot: usize,
        sent: &[Symbol],
    ) -> (Vec<Symbol>, Vec<usize>) {
        let (code, n, mut word) = (self.design.code(), sent.len(), sent.to_vec());
        let (checks, wire, top) =
            (code.n() - code.k(), &Layout::of(code).wire, (code.q() - 1) as Symbol);
        let all = |index: usize| if index < n - checks { top & wire.message_mask() } else { top };
        let places = match pattern {
            Pattern::Flip { ones, symbols, total } => {
                let wrong = |index: usize| if ones { 0 } else { all(index) };
                let mut places = Vec::from_iter(0..n);
                if self.design.plan().burst().is_none() {
                    places.sort_by_key(|&index| Reverse((sent[index] ^ wrong(index)).count_ones()));
                }
                places.truncate(total.saturating_sub(slot * symbols).min(symbols));
                for &index in &places {
                    word[index] = if wrong(index) == sent[index] {
                        Symbol::from(sent[index] == 0)
                    } else {
                        wrong(index)
                    };
                }
                places
            }
            Pattern::Run { first, symbols } => {
                // A run that starts before the word reaches its first symbols, as one that ends after it does its last.
                let end = first % (n + symbols);
                let places = Vec::from_iter(end.saturating_sub(symbols)..end.min(n));
                for &index in &places {
                    let halved = !code.q().is_power_of_two() && self.rng.random();
                    let error =
                        if halved { (1 << (code.symbol_bits() - 1)) - 1 } else { all(index) };
                    word[index] = code.field().add(sent[index].into(), error.into()) as Symbol;
                }
                places
            }
        };
        let erased = places.len() > self.design.plan().burst().unwrap_or(self.design.model.t());
        (word, if erased { places } else { Vec::new() })
    }

    fn damage(&mut self, sent: &[Symbol]) -> Result<(Vec<Symbol>, Vec<usize>)> {
        let (code, n, distance) = (self.plain.clone(), sent.len(), self.design.model.distance());
        let (damage, round) = (DAMAGES[self.index % DAMAGES.len()], self.index / 4);
        self.index += 1;

        // An erased byte takes its other symbols with it.
        let spread = match self.design.options.bus_bytes.map(|_| code.symbol_bits()) {
            None | Some(8 | 16) => 1,
            Some(bits @ (1 | 2 | 4)) => 8 / bits,
            Some(bits) => 16usize.div_ceil(bits) + 1,
        };
        let mut erased = Vec::new();
        if self.design.options.decoding.erasures {
            let count = match self.rng.random_range(0..16) {
                0 => self.rng.random_range(distance.min(n)..=n),
                1..4 => 0,
                _ => self.rng.random_range(0..=distance).min(n),
            };
            erased = self.positions(n, count.div_ceil(spread));
        }
        let t = self.design.model.t().min((distance - 1).saturating_sub(erased.len() * spread) / 2);
        let (some, more) = (
            self.rng.random_range(0..=t),
            self.rng.random_range(1..=t + 2).min(self.rng.random_range(1..=t + 2)),
        );

        let mut word = sent.to_vec();
        let positions = match damage {
            Damage::Full | Damage::Sweep | Damage::Ends | Damage::Beyond
                if self.design.plan().burst().is_some() =>
            {
                self.burst(n, damage, round)
            }
            Damage::Full => self.positions(n, t),
            Damage::Sweep => {
                // Each burst starts where the one before ended.
                let weight = round % (t + 1);
                let first =
                    round / (t + 1) * (t * (t + 1) / 2) + weight * weight.saturating_sub(1) / 2;
                (first..first + weight).map(|index| index % n).collect()
            }
            Damage::Ends => {
                let k = n - (code.n() - code.k());
                let mut ends = vec![0, n - 1, k - 1, k, n - 2];
                ends.shuffle(&mut self.rng);
                ends.into_iter().take(t.max(1)).collect()
            }
            Damage::TrafficRun => (self.rng.random_range(0..n)..n).take(t + some % 2).collect(),
            Damage::Beyond => self.positions(n, t + more),
            Damage::Noise => self.positions(n, n / 2 + 1),
            Damage::Neighbour => {
                let mut message = sent[..n - (code.n() - code.k())].to_vec();
                let index = self.rng.random_range(0..message.len());
                message[index] = self.other(message[index]) & Layout::of(&code).wire.message_mask();
                word = code.encode_shortened(&message)?;
                let mut differing: Vec<usize> = (0..n).filter(|&i| word[i] != sent[i]).collect();
                differing.shuffle(&mut self.rng);
                differing.iter().take(t + some % 2).for_each(|&i| word[i] = sent[i]);
                Vec::new()
            }
            Damage::Outside | Damage::Hidden => {
                self.add_remainder(&mut word, damage);
                self.positions(
                    n,
                    if damage == Damage::Outside { some.saturating_sub(1) } else { some },
                )
            }
        };
        for index in positions {
            word[index] = self.other(sent[index]);
        }
        // Some erased symbols were right after all.
        for &index in &erased {
            word[index] =
                if self.rng.random_ratio(1, 4) { sent[index] } else { self.other(sent[index]) };
        }
        Ok((word, erased))
    }

    /// The places of a burst. At the ends of the frame, it may wrap round them.
    fn burst(&mut self, n: usize, damage: Damage, round: usize) -> Vec<usize> {
        let longest = self.design.plan().burst().unwrap_or(1);
        let (first, length) = match damage {
            Damage::Sweep => (round % n, self.rng.random_range(0..=longest).min(n - round % n)),
            Damage::Ends => (n - self.rng.random_range(0..=longest), longest),
            Damage::Beyond => (self.rng.random_range(0..n - longest), longest + 1),
            _ => (self.rng.random_range(0..=n - longest), longest),
        };
        let density = self.rng.random_range(0..=4);
        (0..length)
            .filter(|&i| i == 0 || i + 1 == length || self.rng.random_ratio(density, 4))
            .map(|i| (first + i) % n)
            .collect()
    }

    fn positions(&mut self, n: usize, count: usize) -> Vec<usize> {
        index::sample(&mut self.rng, n, count.min(n)).into_vec()
    }

    fn other(&mut self, symbol: Symbol) -> Symbol {
        let q = self.design.code().q();
        ((usize::from(symbol) + self.rng.random_range(1..q)) % q) as Symbol
    }

    /// Adds to the check symbols a polynomial that stands for the damage.
    fn add_remainder(&mut self, word: &mut [Symbol], damage: Damage) {
        let (layout, field) = (Layout::of(self.design.code()), self.design.code().field());
        let (length, checks) =
            (word.len() - usize::from(layout.extended), layout.structure.checks());
        let message = length + layout.wire.punctured - checks;
        let reach = self.rng.random_range(0..self.design.frame.lanes + 2);
        let row = |structure: &Structure, index| {
            Vec::from_iter(structure.unit_parities().nth(index).into_iter().flatten().rev())
        };
        let remainder = match (&layout.structure, damage) {
            (Structure::Cyclic(code), Damage::Hidden) => {
                let zero = *code.zeros.leaders().choose(&mut self.rng).unwrap_or(&0);
                let minimal = code.minimal_polynomial(zero);
                let factor: Vec<u32> = (1..minimal.len())
                    .map(|_| self.rng.random_range(0..field.size() as u32))
                    .collect();
                poly::mul(field, &factor, &poly::div_rem(field, &code.generator, &minimal).0)
            }
            // An error in the message, which may need a bit that is not sent.
            (structure, _) if layout.wire.message_bits.is_some() && self.rng.random() => {
                row(structure, self.rng.random_range(0..message))
            }
            // The spare lanes of the last beat are the positions below zero.
            (structure, _) if structure.generator().is_some() && self.rng.random() => {
                let mut remainder = Vec::from_iter((0..checks).map(|i| u32::from(i == 0)));
                (0..=reach).for_each(|_| {
                    poly::divide_by_x(
                        field,
                        &mut remainder,
                        structure.generator().unwrap_or_default(),
                    )
                });
                remainder
            }

            (structure, _) => row(structure, message + reach),
        };
        let factor = self.other(0).into();
        for (symbol, &coefficient) in
            word[..length].iter_mut().rev().zip(remainder.iter().skip(layout.wire.punctured))
        {
            *symbol = field
                .add((*symbol).into(), layout.symbol(field.mul(factor, coefficient)).into())
                as Symbol;
        }
    }
}
