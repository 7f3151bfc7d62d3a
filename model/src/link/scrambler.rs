//! The additive scrambler.

use std::collections::VecDeque;

use super::model::{Model, Running};
use crate::Symbol;
use crate::error::{Error, Result, excerpt};

/// The largest tap.
const MAX_TAP: usize = 256;

/// XORs a fixed sequence of bits onto each frame, from the frame's start. Bit n of the sequence is
/// the XOR of its bits n − tap. Scrambling twice gives the frame back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scrambler {
    taps: Vec<usize>,
    start: Vec<bool>,
}

impl Scrambler {
    /// `start` has the first bits of the sequence as ones and zeros, as many as the largest tap.
    pub fn new(taps: &[usize], start: &str) -> Result<Self> {
        let refuse = |reason: String| Err(Error::Input(format!("a scrambler {reason}")));
        let mut taps = taps.to_vec();
        taps.sort_unstable();
        match taps[..] {
            _ if taps.is_empty() || taps.iter().any(|tap| !(1..=MAX_TAP).contains(tap)) => {
                refuse(format!("needs taps from 1 to {MAX_TAP}"))
            }
            _ if taps.windows(2).any(|pair| pair[0] == pair[1]) => {
                refuse("has each tap once".into())
            }
            [.., length] if start.len() != length || start.contains(|bit| !"01".contains(bit)) => {
                refuse(format!(
                    "with a tap at {length} starts with {length} ones and zeros, not `{}`",
                    excerpt(start)
                ))
            }
            _ if !start.contains('1') => {
                refuse("that starts with zeros alone would change nothing".into())
            }
            _ => Ok(Self { taps, start: start.bytes().map(|bit| bit == b'1').collect() }),
        }
    }

    /// The two randomisers of CCSDS telemetry: that of 255 bits, and that of 131,071.
    pub fn ccsds() -> [Self; 2] {
        [(&[1, 3, 5, 8][..], "11111111"), (&[3, 17], "00011100011100011")]
            .map(|(taps, start)| Self::new(taps, start).expect("the standard's are valid"))
    }

    /// Its taps, the smallest first.
    pub fn taps(&self) -> &[usize] {
        &self.taps
    }

    /// The first bits of the sequence, as many as the largest tap.
    pub fn first_bits(&self) -> &[bool] {
        &self.start
    }

    /// The sequence, without end.
    pub fn bits(&self) -> impl Iterator<Item = bool> {
        let mut window = VecDeque::from(self.start.clone());
        std::iter::from_fn(move || {
            window.push_back(
                self.taps.iter().fold(false, |sum, tap| sum ^ window[window.len() - tap]),
            );
            window.pop_front()
        })
    }

    /// The same in bytes, the earliest bit highest.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        let mut bits = self.bits();
        std::iter::repeat_with(move || {
            bits.by_ref().take(8).fold(0, |byte, bit| byte << 1 | u8::from(bit))
        })
    }
}

impl Model for Scrambler {
    /// The highest bit of a symbol is its earliest.
    fn start(&self, symbol_bits: usize) -> Running<'_> {
        Box::new(move |frame| {
            let mut bits = self.bits();
            let mut mask = || {
                bits.by_ref().take(symbol_bits).fold(0, |mask, bit| mask << 1 | Symbol::from(bit))
            };
            frame.into_iter().map(|symbol| symbol ^ mask()).collect()
        })
    }
}
