//! Encoding and decoding from bytes to bytes.

use crate::code::Layout;
use crate::divider::Divider;
use crate::error::{Error, Result};
use crate::wire::{Packing, Part};
use crate::{Code, Decoder, Symbol};

/// Gives what unpacking, coding and packing give. A binary word is worked on as it lies, since a
/// symbol for each of its bits would cost more than the algebra.
#[derive(Clone, Debug)]
pub struct ByteCodec {
    code: Code,
    message: Packing,
    word: Packing,
}

impl ByteCodec {
    /// For frames of one codeword.
    pub fn new(code: &Code) -> Self {
        let [message, word] =
            [Part::Message, Part::Word].map(|part| Layout::of(code).packing(part, 1));
        Self { code: code.clone(), message, word }
    }

    /// The bytes of the word, from those of its message.
    pub fn encode(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let (layout, k) = (Layout::of(&self.code), self.code.k());
        let whole = self.code.q() == 2 && 8 * bytes.len() == k;
        match layout.structure.divider() {
            Some(divider) if whole && layout.wire.is_plain() && !layout.extended => {
                Ok([bytes, &self.checks(divider, bytes)].concat())
            }
            _ => Ok(self.word.pack(&self.code.encode(&self.code.unpack_message(bytes)?)?)),
        }
    }

    fn checks(&self, divider: &Divider, bytes: &[u8]) -> Vec<u8> {
        let (layout, remainder) =
            (Layout::of(&self.code), divider.remainder_of_words(self.message.words(bytes, 0)));
        let masked = remainder.iter().zip(&layout.offset).map(|(&bit, mask)| bit as Symbol ^ mask);
        self.word.pack(&Vec::from_iter(masked.take(layout.checks())))
    }

    /// How a word lies in its bytes.
    pub fn word(&self) -> &Packing {
        &self.word
    }

    /// Corrects the bytes of a word with a `decoder` of the code, and gives them the padding that
    /// packing would. Returns the symbols changed; `None` if it failed, and they are as they came.
    pub fn correct(&self, decoder: &Decoder, bytes: &mut [u8]) -> Result<Option<usize>> {
        let n = self.code.n();
        if bytes.len() != self.word.bytes(n) {
            return Err(Error::Input(format!(
                "expected {} bytes, found {}",
                self.word.bytes(n),
                bytes.len()
            )));
        }
        let Some(locate) = decoder.for_packed_bits() else {
            let decoded = decoder.decode(&self.word.unpack(bytes, n))?;
            bytes.copy_from_slice(&self.word.pack(decoded.codeword()));
            return Ok((!decoded.failed()).then(|| decoded.corrected()));
        };
        self.word.pad(bytes, n);
        let positions = locate(self.word.words(bytes, 8 * bytes.len() - n));
        for index in positions.iter().flatten().map(|position| n - 1 - position) {
            bytes[index / 8] ^= 1 << self.word.bit_order.places[index % 8];
        }
        Ok(positions.map(|positions| positions.len()))
    }

    /// The bytes of the message, from those of a word.
    pub fn message(&self, word: &[u8]) -> Vec<u8> {
        let (layout, k) = (Layout::of(&self.code), self.code.k());
        if !layout.wire.is_plain() {
            return self.message.pack(&layout.message_of(&self.word.unpack(word, self.code.n())));
        }
        let mut message = word[..self.message.bytes(k)].to_vec();
        self.message.pad(&mut message, k);
        message
    }
}
