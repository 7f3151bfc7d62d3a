//! The output bits that never change, which the manifest lists. A bench must see every other bit
//! both high and low.

use std::collections::BTreeMap;

use cyclotome_model::algebra::number::sphere;
use cyclotome_model::internal::Layout;
use cyclotome_model::wire::Part;
use cyclotome_model::{Symbol, interleave};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;
use crate::options::Output;

/// A bit of a linear code that so many random codewords agree in is the same in all, but for a chance of 2^-47.
const SAMPLES: usize = 48;

/// For each lane, the bits that can be low and those that can be high.
type Levels = Vec<[Symbol; 2]>;

fn add(all: &mut [[Symbol; 2]], more: impl IntoIterator<Item = [Symbol; 2]>) {
    all.iter_mut().zip(more).for_each(|(all, more)| *all = [all[0] | more[0], all[1] | more[1]]);
}

impl Architecture {
    /// For each output port that has any, its constant bits. In data and errors, failed frames do not count.
    pub fn constant_bits(&self, side: Side) -> BTreeMap<String, Vec<usize>> {
        let modes = Vec::from_iter((0..self.modes.len().max(1)).map(|number| self.mode(number)));
        let (lanes, width) = self.port_lanes();
        let in_lanes = |bits: usize, width: usize, levels: &dyn Fn(&Self) -> Levels| {
            let mut all = vec![[0; 2]; lanes.min(bits / width)];
            modes.iter().for_each(|mode| add(&mut all, levels(mode)));
            if self.options.msb_first {
                all.reverse();
            }
            let varies = |bit: usize| {
                all.get(bit / width).is_some_and(|it| (it[0] & it[1]) >> (bit % width) & 1 == 1)
            };
            Vec::from_iter((0..bits).filter(|&bit| !varies(bit)))
        };
        let part = self.parts(side).1;
        let can_fail = modes.iter().any(|mode| mode.can_fail()) || !modes.len().is_power_of_two();
        let in_verdicts =
            |bits: usize, each: usize| {
                Vec::from_iter((0..bits).filter(|bit| {
                    if bit % each == 0 { !can_fail } else { self.most_changes() == 0 }
                }))
            };
        let errors = side == Side::Decoder && self.options.output == Output::Errors;
        let ports = self.ports(side).into_iter().filter(|port| !port.input);
        let constant = ports.map(|port| {
            let bits = match port.name {
                "m_axis_tdata" | "data_out" if !errors => {
                    in_lanes(port.bits, width, &|it| it.data_levels(part))
                }
                "m_axis_tdata" | "data_out" | "m_axis_error" | "error" => {
                    in_lanes(port.bits, width, &|it| it.error_levels(part))
                }
                "m_axis_tkeep" => in_lanes(port.bits, 1, &|it| it.keep_levels(part)),
                "m_axis_tlast" if modes.iter().all(|mode| mode.port_beats(part) == 1) => vec![0],
                "m_axis_tuser" | "failed" => in_verdicts(port.bits, port.bits),
                "m_axis_verdicts" => in_verdicts(port.bits, 1 + self.count_bits()),
                "m_axis_bit_errors" | "bit_errors" | "corrected" if self.most_changes() == 0 => {
                    (0..port.bits).collect()
                }
                _ => Vec::new(),
            };
            (port.name.to_owned(), bits)
        });
        constant.filter(|port| !port.1.is_empty()).collect()
    }

    /// Whether any frame fails. None does if it cannot end early, and every word is within reach of a codeword.
    fn can_fail(&self) -> bool {
        let (code, q) = (self.code(), self.code().q());
        let syndromes = sphere(q, code.n() - code.k(), code.n() - code.k());
        let corrected = match self.plan().burst() {
            None => sphere(q, code.n(), self.model.t()),
            Some(length) => {
                let from = |first: usize| (length - 1).min(code.n() - 1 - first);
                (0..code.n())
                    .map(from)
                    .fold(sphere(q, 0, 0), |sum, rest| sum + sphere(q, rest, rest) * (q - 1))
            }
        };
        self.beats() > 1
            || self.options.variable_length
            || self.options.decoding.erasures
            || !q.is_power_of_two()
            || Layout::of(code).wire.message_bits.is_some_and(|bits| bits < code.symbol_bits())
            || corrected < syndromes
    }

    /// The symbols of this part of a frame, for each length that a frame can have; the longest first.
    fn lengths_of(&self, part: Part) -> impl Iterator<Item = usize> {
        let (k, checks) = (self.frame.message, self.length(part) - self.frame.message);
        let step = self.options.bus_bytes.map_or(1, |_| (8 / self.code().symbol_bits()).max(1));
        let shortest = if self.options.variable_length { 1 } else { k };
        (shortest..=k).rev().step_by(step).map(move |message| message + checks)
    }

    /// The levels on the port, from those of the symbols of a frame.
    fn on_port(&self, part: Part, symbols: &[[Symbol; 2]], pads: bool) -> Levels {
        let mut lanes = symbols.to_vec();
        if self.options.bus_bytes.is_some() {
            let mut packing = self.packing(part);
            let ones = pads && packing.pad_ones;
            let [low, high] = [0, 1].map(|level| {
                packing.pad_ones = ones == (level == 1);
                packing.pack(&Vec::from_iter(symbols.iter().map(|it| it[level])))
            });
            lanes =
                low.into_iter().zip(high).map(|(low, high)| [low.into(), high.into()]).collect();
        }
        let mut all = vec![[0; 2]; self.port_lanes().0];
        lanes.resize(lanes.len().next_multiple_of(all.len()), [!0, 0]);
        lanes.chunks(all.len()).for_each(|beat| add(&mut all, beat.iter().copied()));
        all
    }

    fn data_levels(&self, part: Part) -> Levels {
        let (code, mask) = (self.code(), Layout::of(self.code()).wire.message_mask());
        let (mut rng, mut all) = (ChaCha8Rng::seed_from_u64(0), vec![[0; 2]; self.port_lanes().0]);
        // Behind a message of a few beats, the check symbols add nothing.
        let covered =
            self.port_beats(Part::Message) > 2 && mask.count_ones() as usize >= code.symbol_bits();
        for length in self.lengths_of(part).take(if covered { 1 } else { SAMPLES }) {
            let mut symbols = vec![[!0, mask]; length];
            if part == Part::Word && !covered {
                symbols.fill([0; 2]);
                for _ in 0..SAMPLES {
                    let symbol = |_| rng.random_range(0..code.q()) as Symbol & mask;
                    let message = Vec::from_iter((0..length - self.frame.checks()).map(symbol));
                    let word = match self.frame.depth {
                        1 => code.encode_shortened(&message),
                        depth => interleave::encode(code, depth, &message),
                    };
                    add(&mut symbols, word.into_iter().flatten().map(|symbol| [!symbol, symbol]));
                }
            }
            if !code.q().is_power_of_two() {
                // A symbol that varies takes every value, if some only seldom.
                symbols.iter_mut().filter(|it| it[0] & it[1] != 0).for_each(|it| *it = [!0; 2]);
            }
            add(&mut all, self.on_port(part, &symbols, true));
        }
        all
    }

    fn error_levels(&self, part: Part) -> Levels {
        let (wire, corrects) = (
            &Layout::of(self.code()).wire,
            self.plan().burst().is_some() || self.model.t() > 0 || self.most_erasures() > 0,
        );
        let mut symbols = vec![[!0; 2]; self.length(part)];
        let first =
            if part == Part::Word { wire.order.message_start(self.frame.checks()) } else { 0 };
        symbols[first..][..self.frame.message]
            .iter_mut()
            .for_each(|it| it[1] = wire.message_mask());
        symbols.iter_mut().filter(|_| !corrects).for_each(|it| it[1] = 0);
        self.on_port(part, &symbols, false)
    }

    fn keep_levels(&self, part: Part) -> Levels {
        let (lanes, packing) = (self.port_lanes().0, self.packing(part));
        let used = Vec::from_iter(
            self.lengths_of(part)
                .map(|it| self.options.bus_bytes.map_or(it, |_| packing.bytes(it))),
        );
        let fewest = used.iter().map(|used| (used - 1) % lanes + 1).min().unwrap_or(lanes);
        (0..lanes).map(|lane| [(lane >= fewest).into(), (lane < used[0]).into()]).collect()
    }
}
