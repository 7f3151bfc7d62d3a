//! Several codewords in one frame, symbol by symbol: symbol i belongs to word i modulo the depth.

use crate::error::{Error, Result};
use crate::{Code, Decoded, Decoder, Symbol};

/// The most codewords in a frame.
pub const MAX_DEPTH: usize = 64;

/// The symbols of one word of a frame.
pub fn word<T: Copy>(frame: &[T], depth: usize, index: usize) -> Vec<T> {
    if depth == 1 {
        return frame.to_vec();
    }
    frame.iter().skip(index).step_by(depth).copied().collect()
}

/// The indices within one word of those erasures of a frame that fall in it.
pub fn erasures(erasures: &[usize], depth: usize, index: usize) -> Vec<usize> {
    erasures.iter().filter(|&&i| i % depth == index).map(|i| i / depth).collect()
}

/// The frame of words of equal length.
pub fn merge<T: Copy>(words: &[impl AsRef<[T]>]) -> Vec<T> {
    if let [only] = words {
        return only.as_ref().to_vec();
    }
    let length = words.first().map_or(0, |word| word.as_ref().len());
    (0..length).flat_map(|i| words.iter().map(move |word| word.as_ref()[i])).collect()
}

fn check(frame: &[Symbol], depth: usize, length: usize) -> Result<()> {
    if !(1..=MAX_DEPTH).contains(&depth) {
        return Err(Error::Input(format!("--interleave {depth}: expected 1 to {MAX_DEPTH}")));
    }
    match frame.len() == depth * length {
        true => Ok(()),
        false => {
            Err(Error::Input(format!("expected {} symbols, found {}", depth * length, frame.len())))
        }
    }
}

/// Encodes `depth` interleaved messages into as many interleaved codewords.
pub fn encode(code: &Code, depth: usize, frame: &[Symbol]) -> Result<Vec<Symbol>> {
    check(frame, depth, code.k())?;
    Ok(merge(&(0..depth).map(|i| code.encode(&word(frame, depth, i))).collect::<Result<Vec<_>>>()?))
}

/// Decodes each of `depth` interleaved words. `erased` holds indices into the frame.
pub fn decode(
    decoder: &Decoder,
    depth: usize,
    frame: &[Symbol],
    erased: &[usize],
) -> Result<Vec<Decoded>> {
    check(frame, depth, decoder.code().n())?;
    (0..depth)
        .map(|i| decoder.decode_with_erasures(&word(frame, depth, i), &erasures(erased, depth, i)))
        .collect()
}
