//! Error rates on the q-ary symmetric channel, where each symbol is wrong with probability p.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::error::Result;
use crate::{Decoder, Symbol};

/// The probability of more than `t` errors in `n` symbols: the frame error rate of every
/// bounded-distance decoder.
pub fn frame_error_rate(n: usize, t: usize, p: f64) -> f64 {
    // The tail is summed itself, in logarithms, because 1 − head would lose everything below 1e-16.
    let (mut log_term, mut tail) = (n as f64 * (-p).ln_1p(), 0.0);
    for errors in 1..=n {
        log_term += ((n - errors + 1) as f64 / errors as f64 * p / (1.0 - p)).ln();
        tail += if errors > t { log_term.exp() } else { 0.0 };
    }
    tail.min(1.0)
}

/// The outcome of random frames through the model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Trials {
    /// The frames sent.
    pub frames: usize,
    /// Those that did not come back as they were sent.
    pub wrong: usize,
    /// Those of them that the decoder took for good.
    pub undetected: usize,
}

impl Trials {
    /// Sends `frames` frames. `stream` tells apart the points of one seed.
    pub fn run(decoder: &Decoder, p: f64, frames: usize, seed: u64, stream: u64) -> Result<Self> {
        let (code, mut rng) = (decoder.code(), ChaCha8Rng::seed_from_u64(seed));
        rng.set_stream(stream);
        // The code is linear, so one codeword stands for all.
        let (sent, mut trials) =
            (code.encode(&vec![0; code.k()])?, Self { frames, ..Self::default() });
        for _ in 0..frames {
            let (mut word, mut index) = (sent.clone(), 0usize);
            // The gaps between errors are geometric.
            while let Some(hit) = index
                .checked_add(((1.0 - rng.random::<f64>()).ln() / (-p).ln_1p()) as usize)
                .filter(|&hit| hit < word.len())
            {
                word[hit] = code.field().add(word[hit].into(), rng.random_range(1..code.q() as u32))
                    as Symbol;
                index = hit + 1;
            }
            let decoded = decoder.decode(&word)?;
            trials.wrong += usize::from(decoded.codeword() != sent);
            trials.undetected += usize::from(decoded.codeword() != sent && !decoded.failed());
        }
        Ok(trials)
    }

    /// The lower end of Wilson's 95% interval for `count` of the frames, their share, and the upper end.
    pub fn rate(&self, count: usize) -> [f64; 3] {
        let (z2, n, k) = (1.96f64.powi(2), self.frames as f64, count as f64);
        let (centre, spread) =
            ((k + z2 / 2.0) / (n + z2), (z2 * (k * (n - k) / n + z2 / 4.0)).sqrt() / (n + z2));
        [if count == 0 { 0.0 } else { centre - spread }, k / n, (centre + spread).min(1.0)]
    }
}
