//! The additive scrambler.

use std::collections::VecDeque;

/// XORs a fixed sequence of bits onto each frame, from the frame's start. Bit n of the sequence is
/// the XOR of its bits n − tap. Scrambling twice gives the frame back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scrambler {
    taps: Vec<usize>,
    start: Vec<bool>,
}

impl Scrambler {
    /// The two randomisers of CCSDS telemetry: that of 255 bits, and that of 131,071.
    pub fn ccsds() -> [Self; 2] {
        let of = |taps: &[usize], start: &str| Self {
            taps: taps.into(),
            start: start.bytes().map(|bit| bit == b'1').collect(),
        };
        [of(&[1, 3, 5, 8], "11111111"), of(&[3, 17], "00011100011100011")]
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
