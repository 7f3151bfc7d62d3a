//! What a link must do.

use cyclotome_model::Error;

/// What a link must carry, how clean it must be, and how soon.
///
/// ```
/// let mut need = cyclotome::LinkNeed::new(1e-5, 1e-12);
/// (need.throughput, need.latency) = (Some(1e9), Some(2e-6));
/// let smallest = &need.search()?[0];
/// assert!(smallest.payload_rate >= 1e9 && smallest.latency <= 2e-6);
/// let core = cyclotome::Core::new(&smallest.code, &smallest.options)?;
/// assert_eq!(core.manifest().lanes, smallest.options.lanes);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinkNeed {
    /// The share of bits that arrive wrong, each independently of the others.
    pub raw_ber: f64,
    /// The share that may be wrong after decoding.
    pub target_ber: f64,
    /// The bits of payload a second. Without it, the cores take one symbol a clock.
    pub throughput: Option<f64>,
    /// The seconds that the encoder and the decoder may take together.
    pub latency: Option<f64>,
    /// The bits of a message, if those are fixed.
    pub data_bits: Option<usize>,
    /// The bits that one error can hit; 1 unless set.
    pub symbol_bits: usize,
}

impl LinkNeed {
    /// A link with these bit error rates, and no other demand.
    pub fn new(raw_ber: f64, target_ber: f64) -> Self {
        Self {
            raw_ber,
            target_ber,
            throughput: None,
            latency: None,
            data_bits: None,
            symbol_bits: 1,
        }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        check_rates(self.raw_ber, self.target_ber)?;
        let limits = [
            (
                "--throughput",
                self.throughput.is_none_or(|rate| (1.0..=1e14).contains(&rate)),
                "1 b/s to 100 Tb/s",
            ),
            (
                "--latency",
                self.latency.is_none_or(|time| (1e-12..=1e3).contains(&time)),
                "1 ps to 1000 s",
            ),
            ("--symbol-bits", (1..=16).contains(&self.symbol_bits), "1 to 16"),
            (
                "--data-bits",
                self.data_bits.is_none_or(|bits| (1..=1 << 20).contains(&bits)),
                "1 to 1048576",
            ),
        ];
        limits.iter().find(|limit| !limit.1).map_or(Ok(()), |(flag, _, range)| {
            Err(Error::Input(format!("{flag}: expected {range}")))
        })
    }
}

pub(super) fn check_rates(raw: f64, target: f64) -> Result<(), Error> {
    match 1e-30 <= target && target < raw && raw < 0.5 {
        true => Ok(()),
        false => Err(Error::Input(format!(
            "--raw-ber {raw} --target-ber {target}: expected 1e-30 <= target < raw < 0.5"
        ))),
    }
}
