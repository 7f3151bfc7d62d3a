//! One frame through one core: what goes in, and what the model says must come out.

use std::cmp::Ordering;

use cyclotome_generator::Output;
use cyclotome_generator::internal::{Architecture, Side};
use cyclotome_model::{Symbol, interleave};
use rand::Rng;

use crate::beats::{Bits, Wiring};
use crate::error::Result;

/// A frame on the input of a core.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stimulus {
    /// Fewer than a full frame mean an early `tlast`.
    pub symbols: Vec<Symbol>,
    pub erasures: Vec<usize>,
    /// The frame before it was damaged, if that is known.
    pub sent: Option<Vec<Symbol>>,
}

/// The model's view of one codeword of a frame.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub received: Vec<Symbol>,
    pub erasures: Vec<usize>,
    /// The codeword, or what was received if there is none.
    pub decoded: Vec<Symbol>,
    pub corrected: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transaction {
    pub stimulus: Stimulus,
    /// Empty for the encoder.
    pub words: Vec<Word>,
    /// Whether the frame fails for ending early or for a value outside the field.
    pub flawed: bool,
    pub output: Vec<Symbol>,
}

/// A beat that must come out, and the bits of it that are specified.
pub(crate) struct Expected {
    pub bits: Bits,
    pub care: Bits,
}

impl Transaction {
    pub fn new(design: &Architecture, side: Side, stimulus: Stimulus) -> Result<Self> {
        let (code, frame, mut symbols) = (design.code(), &design.frame, stimulus.symbols.clone());
        let variable = design.options.variable_length;
        let least = if !variable {
            design.symbols(side).0
        } else if side == Side::Decoder {
            frame.checks() + 1
        } else {
            1
        };
        let flawed =
            symbols.len() < least || symbols.iter().any(|&symbol| usize::from(symbol) >= code.q());
        symbols.resize(symbols.len().max(least), 0);
        if side == Side::Encoder {
            let output = if variable {
                code.encode_shortened(&symbols)?
            } else {
                interleave::encode(code, frame.depth, &symbols)?
            };
            return Ok(Self { stimulus, words: Vec::new(), flawed, output });
        }

        let word = |index: usize| {
            let received = interleave::word(&symbols, frame.depth, index);
            let erasures = interleave::erasures(&stimulus.erasures, frame.depth, index);
            let decoded = (!flawed)
                .then(|| design.model.decode_shortened(&received, &erasures))
                .transpose()?
                .filter(|decoded| !decoded.failed());
            let corrected = decoded.as_ref().map(|decoded| decoded.corrected());
            Ok(Word {
                decoded: decoded
                    .map_or_else(|| received.clone(), |decoded| decoded.codeword().to_vec()),
                received,
                erasures,
                corrected,
            })
        };
        let words = (0..frame.depth).map(word).collect::<Result<Vec<Word>>>()?;
        let output = interleave::merge(&Vec::from_iter(words.iter().map(|word| &word.decoded)));
        let mut this = Self { stimulus, words, flawed, output };
        if design.options.output == Output::Errors {
            this.output = this.errors(design);
        }
        if design.options.output != Output::Codeword {
            this.output.truncate(this.output.len() - frame.checks());
        }
        Ok(this)
    }

    /// What the decoder subtracts from each symbol of the frame.
    pub fn errors(&self, design: &Architecture) -> Vec<Symbol> {
        let error = |(&got, &right): (&Symbol, &Symbol)| {
            if got == right {
                0
            } else {
                design.code().field().sub(got.into(), right.into()) as Symbol
            }
        };
        interleave::merge(&Vec::from_iter(
            self.words
                .iter()
                .map(|word| Vec::from_iter(word.received.iter().zip(&word.decoded).map(error))),
        ))
    }

    /// The input beats, of `words` words each, with junk wherever the core must not look.
    /// A full frame goes without `tlast` unless `mark_last` is set.
    pub fn input_beats(
        &self,
        design: &Architecture,
        side: Side,
        wiring: &Wiring,
        words: usize,
        mark_last: bool,
        rng: &mut impl Rng,
    ) -> Vec<Bits> {
        let (symbols, input) = (&self.stimulus.symbols, &wiring.input);
        let (full, beats) =
            (symbols.len() == design.symbols(side).0, design.frame.beats_of(symbols.len()));
        let (data, keep, user, last) = (
            &input.fields[0],
            input.field(&["tkeep"]),
            input.field(&["tuser"]),
            input.field(&["tlast"]),
        );
        let beat = |(index, lanes): (usize, &[Symbol])| {
            let mut bits = Bits((0..words).map(|_| rng.random()).collect());
            let ends = index + 1 == beats && (mark_last || !full);
            wiring.put_symbols(&mut bits, data, lanes);
            if let Some(last) = last {
                bits.put(last.offset, 1, ends.into());
            }
            if let Some(user) = user {
                let erased = (0..lanes.len()).map(|lane| {
                    self.stimulus.erasures.contains(&(index * wiring.lanes + lane)).into()
                });
                wiring.put_lanes(&mut bits, user, 1, erased);
            }
            if let Some(keep) = keep.filter(|_| ends) {
                // The first lane always counts, and the frame ends at the first lane after it that is
                // clear, or after a full frame by its count. The other bits mean nothing.
                let kept = (0..wiring.lanes).map(|lane| match lane.cmp(&lanes.len()) {
                    Ordering::Less if lane > 0 => 1,
                    Ordering::Equal if !full => 0,
                    _ => rng.random_range(0..2),
                });
                wiring.put_lanes(&mut bits, keep, 1, kept);
            }
            bits
        };
        symbols.chunks(wiring.lanes).enumerate().map(beat).collect()
    }

    pub fn output_beats(&self, design: &Architecture, wiring: &Wiring) -> Vec<Expected> {
        let (output, beats) = (&wiring.output, design.frame.beats_of(self.output.len()));
        let (keep, last, mask) =
            (output.field(&["tkeep"]), output.field(&["tlast"]), output.field(&["error"]));
        let verdict = |corrected: Option<usize>| corrected.map_or(1, |count| 2 * count as u32);
        let errors = if mask.is_some() { self.errors(design) } else { Vec::new() };
        // Without a clock, `failed` and `corrected` lie side by side as in `tuser`.
        let user = output.field(&["tuser", "failed"]).map(|field| field.offset);
        let unspecified = |index: usize| {
            design.options.cut_through
                && self
                    .words
                    .get(index % design.frame.depth)
                    .is_some_and(|word| word.corrected.is_none())
        };

        let beat = |(index, lanes): (usize, &[Symbol])| {
            let (first, is_last) = (index * wiring.lanes, index + 1 == beats);
            let mut bits = Bits(vec![0; Bits::words(output.bits)]);
            let mut care = bits.clone();
            care.fill(0, output.bits, true);
            let cared: Vec<Symbol> =
                (first..first + lanes.len()).map(|i| if unspecified(i) { 0 } else { !0 }).collect();
            wiring.put_symbols(&mut bits, &output.fields[0], lanes);
            wiring.put_symbols(&mut care, &output.fields[0], &cared);
            if let Some(mask) = mask {
                wiring.put_symbols(&mut bits, mask, &errors[first..first + lanes.len()]);
                wiring.put_symbols(&mut care, mask, &cared);
            }
            if let Some(keep) = keep {
                wiring.put_lanes(&mut bits, keep, 1, lanes.iter().map(|_| 1));
            }
            if let Some(last) = last {
                bits.put(last.offset, 1, is_last.into());
            }
            if let Some(user) = user.filter(|_| is_last || !design.options.cut_through) {
                bits.put(
                    user,
                    design.user_bits(),
                    verdict(self.words.iter().map(|word| word.corrected).sum()),
                );
                let width = 1 + design.count_bits();
                for (i, word) in self.words.iter().enumerate().filter(|_| design.frame.depth > 1) {
                    bits.put(user + design.user_bits() + i * width, width, verdict(word.corrected));
                }
            }
            Expected { bits, care }
        };
        self.output.chunks(wiring.lanes).enumerate().map(beat).collect()
    }
}
