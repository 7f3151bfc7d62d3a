//! Encoding from bytes to bytes.

use crate::code::Layout;
use crate::divider::Divider;
use crate::error::Result;
use crate::wire::{Packing, Part};
use crate::{Code, Symbol};

/// Gives what unpacking, encoding and packing give. A binary message of whole bytes is divided as
/// it lies, since a symbol for each of its bits would cost more than the division.
#[derive(Clone, Debug)]
pub struct ByteEncoder {
    code: Code,
    message: Packing,
    word: Packing,
}

impl ByteEncoder {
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
        let word = |bytes: &[u8]| {
            bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(self.message.stream(byte)))
        };
        let (head, eights) = bytes.as_rchunks::<8>();
        let words = [word(head)].into_iter().chain(eights.iter().map(|eight| word(eight)));
        let (layout, remainder) =
            (Layout::of(&self.code), divider.remainder_of_words(words.collect()));
        let masked = remainder.iter().zip(&layout.offset).map(|(&bit, mask)| bit as Symbol ^ mask);
        self.word.pack(&Vec::from_iter(masked.take(layout.checks())))
    }
}
