//! Remainders modulo a generator polynomial: the software form of the encoder's LFSR.

use crate::Symbol;
use crate::algebra::{Field, poly};
use crate::vector::Vectors;

/// Words that are folded so much further than they must be need not wait for one another.
const FOLD_SLACK: usize = 6;

/// Computes a(x)·x^r modulo a fixed monic polynomial of degree r.
#[derive(Clone, Debug)]
pub(crate) struct Divider {
    field: Field,
    /// The generator without its leading 1, highest power first.
    taps: Vec<u32>,
    /// In characteristic 2 the register is packed into words, first symbol highest, and takes a
    /// word of input at a time. This holds the feedback for each value of each byte of that word.
    feedback: Vec<u64>,
    /// For a binary generator, some distances in words, each with x to that power modulo it.
    folds: Vec<(usize, Vec<u64>)>,
}

impl Divider {
    /// `generator` has its lowest power first.
    pub fn new(field: &Field, generator: &[u32]) -> Self {
        let taps = generator.iter().rev().skip(1).copied().collect();
        let mut divider =
            Self { field: field.clone(), taps, feedback: Vec::new(), folds: Vec::new() };
        if field.characteristic() == 2 {
            divider.feedback = divider.tabulate();
        }
        if field.size() == 2 {
            let distances = [FOLD_SLACK, 1].map(|slack| divider.words() + slack);
            divider.folds = distances.map(|distance| (distance, divider.power(distance))).into();
        }
        divider
    }

    /// x^(64·`words`) modulo a binary generator, the highest word first.
    fn power(&self, words: usize) -> Vec<u64> {
        let mut monomial = vec![0; 64 * words - self.taps.len() + 1];
        monomial[0] = 1;
        let remainder = self.divide(&pack_all(&monomial, 1, None));
        pack_all(&Vec::from_iter(remainder.iter().map(|&bit| bit as Symbol)), 1, None)
    }

    /// A polynomial that has the remainder of the one in these `words`, and at most `folded_words`
    /// words itself. Both have the highest first. The generator must be binary.
    pub fn fold(&self, vectors: Vectors, mut words: Vec<u64>) -> Vec<u64> {
        let mut done = 0;
        for (distance, power) in &self.folds {
            vectors.fold(&mut words[done..], power, *distance);
            done = words.len().saturating_sub(*distance);
        }
        words.drain(..done);
        words
    }

    pub fn folded_words(&self) -> usize {
        self.words() + 1
    }

    /// The remainder, highest power first, for `symbols` with the highest power first.
    pub fn remainder(&self, symbols: &[Symbol]) -> Vec<u32> {
        if self.feedback.is_empty() {
            let mut state = vec![0; self.taps.len()];
            symbols.iter().for_each(|&symbol| self.shift_in(&mut state, symbol.into()));
            return state;
        }
        match self.field.degree() {
            1 => self.remainder_of_words(pack_all(symbols, 1, Vectors::detect())),
            bits => self.divide(&pack_all(symbols, bits, None)),
        }
    }

    /// The same for a binary generator, and bits that are in words already.
    pub fn remainder_of_words(&self, words: Vec<u64>) -> Vec<u32> {
        self.divide(&match Vectors::detect() {
            Some(vectors) => self.fold(vectors, words),
            None => words,
        })
    }

    fn divide(&self, words: &[u64]) -> Vec<u32> {
        // Fixed sizes keep the register of the common codes out of memory.
        match self.words() {
            1 => self.divide_packed(words, [0; 1]),
            2 => self.divide_packed(words, [0; 2]),
            3 => self.divide_packed(words, [0; 3]),
            4 => self.divide_packed(words, [0; 4]),
            size => self.divide_packed(words, vec![0; size]),
        }
    }

    /// One clock of the LFSR.
    pub fn shift_in(&self, state: &mut [u32], symbol: u32) {
        let feedback = self.field.add(std::mem::take(&mut state[0]), symbol);
        state.rotate_left(1);
        poly::add_scaled(&self.field, state, self.field.neg(feedback), &self.taps);
    }

    fn words(&self) -> usize {
        (self.taps.len() * self.field.degree()).div_ceil(64)
    }

    fn tabulate(&self) -> Vec<u64> {
        let (bits, words) = (self.field.degree(), self.words());
        let mut table = vec![0u64; 8 * 256 * words];
        for bit in 0..bits {
            let mut state = vec![0; self.taps.len()];
            for age in 0..64 / bits {
                self.shift_in(&mut state, if age == 0 { 1 << bit } else { 0 });
                let place = age * bits + bit;
                let row = &mut table[(place / 8 * 256 + (1 << (place % 8))) * words..][..words];
                for i in 0..state.len() * bits {
                    let set = u64::from(state[i / bits] >> (bits - 1 - i % bits) & 1);
                    row[i / 64] |= set << (63 - i % 64);
                }
            }
        }
        for byte in table.chunks_mut(256 * words) {
            for (value, w) in (1..256usize).flat_map(|value| (0..words).map(move |w| (value, w))) {
                let rest = value & (value - 1);
                byte[value * words + w] = byte[rest * words + w] ^ byte[(value - rest) * words + w];
            }
        }
        table
    }

    fn divide_packed(&self, inputs: &[u64], mut register: impl AsMut<[u64]>) -> Vec<u32> {
        let (state, bits) = (register.as_mut(), self.field.degree());
        let (words, per_word) = (state.len(), 64 / bits);
        let shift = per_word * bits;
        for input in inputs {
            let input = input ^ (state[0] >> (64 - shift));
            for w in 0..words {
                let pair = u128::from(state[w]) << 64 | u128::from(*state.get(w + 1).unwrap_or(&0));
                state[w] = (pair << shift >> 64) as u64;
            }
            for (byte, value) in input.to_le_bytes().into_iter().enumerate() {
                let row = &self.feedback[(byte * 256 + usize::from(value)) * words..][..words];
                state.iter_mut().zip(row).for_each(|(word, feedback)| *word ^= feedback);
            }
        }
        if bits == 1 {
            return (0..self.taps.len())
                .map(|i| (state[i / 64] << (i % 64) >> 63) as u32)
                .collect();
        }
        let symbol = |i: usize| {
            let (w, offset) = (i * bits / 64, i * bits % 64);
            let pair = u128::from(state[w]) << 64 | u128::from(*state.get(w + 1).unwrap_or(&0));
            (pair << offset >> (128 - bits)) as u32
        };
        (0..self.taps.len()).map(symbol).collect()
    }
}

/// As many symbols to a word as fit. Leading zeros change nothing, so the short word goes first.
pub(crate) fn pack_all(symbols: &[Symbol], bits: usize, vectors: Option<Vectors>) -> Vec<u64> {
    let Some(vectors) = vectors.filter(|_| bits == 1) else {
        return symbols.rchunks(64 / bits).rev().map(|chunk| pack(chunk, bits)).collect();
    };
    let (head, whole) = symbols.as_rchunks();
    let mut words = vectors.pack_bits(whole);
    words.splice(..0, (!head.is_empty()).then(|| pack(head, bits)));
    words
}

/// Symbols side by side, the first highest.
#[inline(always)]
fn pack(symbols: &[Symbol], bits: usize) -> u64 {
    if let (1, Ok(symbols)) = (bits, <&[Symbol; 64]>::try_from(symbols)) {
        // Four symbols load as one word. Four such words interleave, and one multiplication
        // gathers their sixteen bits.
        let load =
            |four: &[Symbol; 4]| four.iter().rev().fold(0u64, |w, &s| w << 16 | u64::from(s));
        let gather = |sixteen: &[Symbol; 16]| {
            // With OR in place of the sum, the compiler takes the loads apart.
            let spread = sixteen.as_chunks().0.iter().fold(0u64, |w, four| (w << 4) + load(four));
            spread.wrapping_mul(0x0008_0004_0002_0001) >> 48
        };
        return symbols.as_chunks().0.iter().fold(0, |word, sixteen| word << 16 | gather(sixteen));
    }
    symbols.iter().fold(0, |word, &symbol| word << bits | u64::from(symbol))
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn vectors_pack_and_divide_bits_as_the_portable_loops_do() {
        let vectors = Vectors::detect().expect("this test needs a processor with AVX2");
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for degree in 1..300 {
            let generator = Vec::from_iter((0..degree).map(|_| rng.random_range(0..2)).chain([1]));
            let divider = Divider::new(&Field::new(2, 1).unwrap(), &generator);
            let bits =
                Vec::from_iter((0..rng.random_range(0..1500)).map(|_| rng.random_range(0..2)));
            let packed = pack_all(&bits, 1, None);
            assert_eq!(pack_all(&bits, 1, Some(vectors)), packed, "{degree}");
            assert_eq!(divider.remainder(&bits), divider.divide(&packed), "{degree}");
        }
    }
}
