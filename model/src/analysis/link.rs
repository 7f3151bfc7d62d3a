//! Bit error rates and coding gain, as optical and radio links state them.

use crate::Decoder;

/// A decoder on a channel whose bits are wrong independently.
///
/// A word with too many errors is taken to leave as it came, as in ITU-T G.975.1. Eb/N0 is that of
/// antipodal signals in white noise, with hard decisions.
///
/// ```
/// # use cyclotome_model::{Decoder, Link};
/// let link = Link::new(&Decoder::new(&"g709".parse()?)?);
/// assert_eq!(format!("{:.1}", link.net_coding_gain_db(1e-12)), "5.6");
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Link {
    n: usize,
    k: usize,
    t: usize,
    symbol_bits: usize,
}

/// Where a function that rises on this range reaches a value.
fn bisect((low, high): (f64, f64), value: f64, rising: impl Fn(f64) -> f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| match (low + high) / 2.0 {
        middle if rising(middle) < value => (middle, high),
        middle => (low, middle),
    };
    (0..50).fold((low, high), halve).1
}

/// The Eb/N0 in decibels at which bits without a code have this error rate.
fn uncoded_db(rate: f64) -> f64 {
    20.0 * bisect((0.0, 30.0), -rate, |x| -libm::erfc(x) / 2.0).log10()
}

impl Link {
    /// That of a decoder.
    pub fn new(decoder: &Decoder) -> Self {
        let code = decoder.code();
        Self::of(code.n(), code.k(), decoder.t(), code.symbol_bits())
    }

    #[doc(hidden)]
    pub fn of(n: usize, k: usize, t: usize, symbol_bits: usize) -> Self {
        Self { n, k, t, symbol_bits }
    }

    /// The share of wrong symbols at a raw bit error rate.
    pub fn symbol_error_rate(&self, raw: f64) -> f64 {
        -(self.symbol_bits as f64 * (-raw).ln_1p()).exp_m1()
    }

    /// The bit error rate after decoding.
    pub fn output_ber(&self, raw: f64) -> f64 {
        // A wrong bit stays if the other n − 1 symbols have t errors or more.
        let stays =
            |most| super::channel::frame_error_rate(self.n - 1, most, self.symbol_error_rate(raw));
        raw * self.t.checked_sub(1).map_or(1.0, stays)
    }

    /// The raw bit error rate at which the output has the `target`, which is from 1e-300 to 0.5.
    pub fn raw_ber(&self, target: f64) -> f64 {
        bisect((target.ln(), 0.5f64.ln()), target, |log| self.output_ber(log.exp())).exp()
    }

    /// The energy of a message bit over the noise's density that gives a raw bit error rate.
    pub fn ebn0_db(&self, raw: f64) -> f64 {
        uncoded_db(raw) + 10.0 * (self.n as f64 / self.k as f64).log10()
    }

    /// How much less Eb/N0 reaches the `target` with the code than without.
    pub fn net_coding_gain_db(&self, target: f64) -> f64 {
        uncoded_db(target) - self.ebn0_db(self.raw_ber(target))
    }
}
