//! How the symbols of a frame become bytes.

use crate::Symbol;

/// Symbols become a stream of bits, and that fills one byte after another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitOrder {
    /// Whether a symbol's lowest bit enters the stream first.
    pub lowest_first: bool,
    /// The bit of a byte that each of eight bits of the stream goes to.
    pub places: [u8; 8],
}

impl BitOrder {
    /// The default.
    pub const MSB: Self = Self { lowest_first: false, places: [7, 6, 5, 4, 3, 2, 1, 0] };
    /// Lowest first throughout.
    pub const LSB: Self = Self { lowest_first: true, places: [0, 1, 2, 3, 4, 5, 6, 7] };

    /// That of a value of the key `bit_order`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "msb" => Some(Self::MSB),
            "lsb" => Some(Self::LSB),
            digits => {
                let places = <[u8; 8]>::try_from(digits.as_bytes())
                    .ok()?
                    .map(|digit| digit.wrapping_sub(b'0'));
                (0..8)
                    .all(|bit| places.contains(&bit))
                    .then_some(Self { lowest_first: false, places })
            }
        }
    }

    /// Its value of that key.
    pub fn name(self) -> String {
        match self {
            Self::MSB => "msb".into(),
            Self::LSB => "lsb".into(),
            _ => self.places.iter().map(|&place| char::from(b'0' + place)).collect(),
        }
    }
}

/// What a frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Message symbols alone.
    Message,
    /// Check symbols too.
    Word,
}

/// The bytes of the frames of one kind. A frame starts on a new byte.
#[derive(Clone, Debug)]
pub struct Packing {
    /// The order of the bits.
    pub bit_order: BitOrder,
    /// The check symbols before the message, and after it.
    pub checks: [usize; 2],
    /// The bits of a check symbol.
    pub symbol_bits: usize,
    /// The bits of a message symbol.
    pub message_bits: usize,
    /// Whether the last byte is filled with ones, and not with zeros.
    pub pad_ones: bool,
    /// From eight bits of the stream, the first highest, to their byte; and back.
    tables: Box<[[u8; 256]; 2]>,
}

impl Packing {
    /// For symbols that all have so many bits.
    pub fn new(bits: usize, bit_order: BitOrder) -> Self {
        let mut tables = Box::new([[0; 256]; 2]);
        for stream in 0..=255u8 {
            let byte =
                (0..8).fold(0, |byte, i| byte | (stream >> (7 - i) & 1) << bit_order.places[i]);
            (tables[0][usize::from(stream)], tables[1][usize::from(byte)]) = (byte, stream);
        }
        Self {
            bit_order,
            checks: [0; 2],
            symbol_bits: bits,
            message_bits: bits,
            pad_ones: false,
            tables,
        }
    }

    /// The count and the width of each run of like symbols in a frame of this `length`.
    pub fn runs(&self, length: usize) -> [(usize, usize); 3] {
        let before = self.checks[0].min(length);
        let after = self.checks[1].min(length - before);
        [
            (before, self.symbol_bits),
            (length - before - after, self.message_bits),
            (after, self.symbol_bits),
        ]
    }

    /// The bits of each symbol of such a frame.
    pub fn widths(&self, length: usize) -> impl Iterator<Item = usize> + use<> {
        self.runs(length).into_iter().flat_map(|(count, bits)| std::iter::repeat_n(bits, count))
    }

    /// The bits of all of it, without the padding.
    pub fn bits(&self, length: usize) -> usize {
        self.runs(length).iter().map(|(count, bits)| count * bits).sum()
    }

    /// Its bytes.
    pub fn bytes(&self, length: usize) -> usize {
        self.bits(length).div_ceil(8)
    }

    /// The length of a frame whose message has as many symbols as fit its bytes. Those are what is
    /// left of `bytes` by the check symbols, in whole bytes if a symbol is narrower than one.
    pub fn length_in(&self, bytes: usize) -> usize {
        let checks = self.checks[0] + self.checks[1];
        let spent = match self.message_bits {
            8.. => checks * self.symbol_bits,
            _ => (checks * self.symbol_bits).next_multiple_of(8),
        };
        match (8 * bytes).checked_sub(spent) {
            Some(rest) => checks + rest / self.message_bits,
            None => 8 * bytes / self.symbol_bits,
        }
    }

    /// Whether [`length_in`](Self::length_in) is right for every message of up to `k` symbols that
    /// fills whole bytes, and the longest is such a message.
    pub fn tells_length(&self, k: usize) -> bool {
        let bits = self.message_bits;
        bits >= 8 || (8usize.is_multiple_of(bits) && (k * bits).is_multiple_of(8))
    }

    /// Whether the bits after a frame of this `length` are neither zeros nor what packing puts there.
    pub fn has_stray_padding(&self, bytes: &[u8], length: usize) -> bool {
        let ones = !(0xff << (8 * self.bytes(length) - self.bits(length)));
        let padding = bytes.last().map_or(0, |&byte| self.stream(byte) & ones);
        padding != 0 && !(self.pad_ones && padding == ones)
    }

    /// Why such a message is refused.
    pub fn lost_bits(&self, length: usize) -> String {
        let (bits, bytes) = (self.bits(length), self.bytes(length));
        let spare = (bits % 8..8).fold(0u8, |mask, i| mask | 1 << self.bit_order.places[i]);
        format!(
            "a message is the first {bits} bits of its {bytes} bytes, so the bits {spare:#04x} of its last byte are \
             padding and must be zero; some are set, and would be lost"
        )
    }

    /// A symbol with the bit that enters the stream first highest; and the way back.
    #[inline]
    fn turned(&self, symbol: Symbol, bits: usize) -> Symbol {
        match self.bit_order.lowest_first {
            true => symbol.reverse_bits() >> (16 - bits),
            false => symbol & !0 >> (16 - bits),
        }
    }

    /// The bytes of a frame. Bits beyond a symbol's width are dropped.
    pub fn pack(&self, symbols: &[Symbol]) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.bytes(symbols.len()));
        let (mut rest, mut pending, mut count) = (symbols, 0u32, 0);
        if self.symbol_bits == 1 {
            let eights;
            (eights, rest) = symbols.as_chunks::<8>();
            bytes.extend(eights.iter().map(gathered));
        }
        for (&symbol, bits) in rest.iter().zip(self.widths(symbols.len())) {
            (pending, count) =
                (pending << bits | u32::from(self.turned(symbol, bits)), count + bits);
            while count >= 8 {
                count -= 8;
                bytes.push((pending >> count) as u8);
            }
        }
        let pad = if self.pad_ones { 0xff >> count } else { 0 };
        bytes.extend((count > 0).then(|| (pending << (8 - count)) as u8 | pad));
        bytes.iter_mut().for_each(|byte| *byte = self.tables[0][usize::from(*byte)]);
        bytes
    }

    /// The eight bits of the stream that a byte holds, the first highest.
    pub(crate) fn stream(&self, byte: u8) -> u8 {
        self.tables[1][usize::from(byte)]
    }

    /// Gives the bytes of a frame of this `length` the padding that packing would.
    pub(crate) fn pad(&self, bytes: &mut [u8], length: usize) {
        let spare = self.tables[0][!(0xff << (8 * self.bytes(length) - self.bits(length))) & 0xff];
        if let Some(last) = bytes.last_mut() {
            *last = if self.pad_ones { *last | spare } else { *last & !spare };
        }
    }

    /// The stream of bits in some bytes as one number, the highest word first, less its last `dropped`
    /// bits. Those are fewer than 64.
    pub(crate) fn words(&self, bytes: &[u8], dropped: usize) -> Vec<u64> {
        let slowly = |bytes: &[u8]| {
            bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(self.stream(byte)))
        };
        let (head, eights) = bytes.as_rchunks::<8>();
        let mut words = Vec::with_capacity(eights.len() + 1);
        words.push(slowly(head));
        match self.bit_order {
            BitOrder::MSB => words.extend(eights.iter().map(|&eight| u64::from_be_bytes(eight))),
            BitOrder::LSB => {
                words.extend(eights.iter().map(|&eight| u64::from_le_bytes(eight).reverse_bits()))
            }
            _ => words.extend(eights.iter().map(|eight| slowly(eight))),
        }
        let mut above = 0;
        for word in words.iter_mut().filter(|_| dropped > 0) {
            *word = *word >> dropped | std::mem::replace(&mut above, *word) << (64 - dropped);
        }
        words
    }

    /// The frame of this `length` in some bytes. If those are too few, zeros follow them.
    pub fn unpack(&self, bytes: &[u8], length: usize) -> Vec<Symbol> {
        let mut stream = bytes.iter().map(|&byte| self.stream(byte));
        if self.symbol_bits == 1 {
            let mut eights = vec![[0; 8]; length.div_ceil(8)];
            eights
                .iter_mut()
                .zip(stream)
                .for_each(|(bits, byte)| *bits = SPREAD[usize::from(byte)]);
            let mut symbols = eights.into_flattened();
            symbols.truncate(length);
            return symbols;
        }
        let (mut symbols, mut pending, mut count) = (Vec::with_capacity(length), 0u32, 0);
        for (run, bits) in self.runs(length) {
            symbols.extend((0..run).map(|_| {
                while count < bits {
                    (pending, count) =
                        (pending << 8 | u32::from(stream.next().unwrap_or(0)), count + 8);
                }
                count -= bits;
                self.turned((pending >> count) as Symbol, bits)
            }));
        }
        symbols
    }
}

/// The bits of each byte as symbols, the highest first.
static SPREAD: [[Symbol; 8]; 256] = {
    let (mut table, mut i) = ([[0; 8]; 256], 0);
    while i < 256 * 8 {
        table[i / 8][i % 8] = ((i / 8) >> (7 - i % 8) & 1) as Symbol;
        i += 1;
    }
    table
};

/// The way back. Four symbols load as one word, and one multiplication gathers the bits of two such.
fn gathered(bits: &[Symbol; 8]) -> u8 {
    let [high, low] = bytemuck::cast::<_, [u64; 2]>(bits.map(Symbol::to_le))
        .map(|four| u64::from_le(four) & 0x0001_0001_0001_0001);
    (((high << 4) + low).wrapping_mul(0x0008_0004_0002_0001) >> 48) as u8
}
