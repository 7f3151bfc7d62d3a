//! The words that pass between Rust and `harness/harness.cpp`.

use std::collections::BTreeMap;

use crate::beats::Bits;

/// What happens between one reset and the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub decoder: bool,
    /// Each beat, after so many clocks of junk with `tvalid` low.
    pub beats: Vec<(u32, Bits)>,
    /// The beats that must come out.
    pub outputs: usize,
    /// The clock at which the next reset cuts the run short; 0 for never.
    pub cut: usize,
    /// In how many of 256 clocks the output is ready.
    pub readiness: u32,
    /// Whether the output is ready only after it has seen `tvalid`.
    pub lazy: bool,
    /// The mean length of a long stall; 0 for none.
    pub stall: usize,
    /// The clocks without a beat after which a core has hung, and those that end a run that is done.
    pub patience: usize,
    pub silence: usize,
    /// The clocks of the reset before it.
    pub reset: usize,
}

impl Script {
    pub fn write(&self, bytes: &mut Vec<u8>) {
        let head = [
            self.decoder.into(),
            self.beats.len(),
            self.outputs,
            self.cut,
            self.readiness as usize,
            self.lazy.into(),
            self.stall,
            self.patience,
            self.silence,
            self.reset,
        ];
        let beats =
            self.beats.iter().flat_map(|(idle, bits)| [idle].into_iter().chain(&bits.0).copied());
        bytes.extend(
            head.map(|word| word as u32).into_iter().chain(beats).flat_map(u32::to_ne_bytes),
        );
    }
}

/// What the harness saw in one run, each with its clock.
#[derive(Debug, Default)]
pub(crate) struct Log {
    pub accepted: Vec<usize>,
    pub emitted: Vec<(usize, Bits)>,
    /// The inner signals whenever they were valid, by their index in the bench.
    pub taps: BTreeMap<usize, Vec<(usize, Bits)>>,
    /// The output changed while it was stalled.
    pub unstable: Option<usize>,
    pub hung: Option<usize>,
    /// `tready` or `tvalid` was high in the reset that began the run.
    pub active_in_reset: bool,
    pub clocks: usize,
}

/// The log of every run that ended.
pub(crate) fn read_logs(bytes: &[u8]) -> Vec<Log> {
    let mut words = bytes.as_chunks().0.iter().map(|&word| u32::from_ne_bytes(word));
    let (mut logs, mut log) = (Vec::new(), Log::default());
    while let (Some(event), Some(clock), Some(length)) = (words.next(), words.next(), words.next())
    {
        let (clock, payload) =
            (clock as usize, Bits(words.by_ref().take(length as usize).collect()));
        match event {
            0 => log.accepted.push(clock),
            1 => log.emitted.push((clock, payload)),
            2 => log.unstable = Some(clock),
            3 => log.hung = Some(clock),
            4 => log.active_in_reset = true,
            5 => logs.push(Log { clocks: clock, ..std::mem::take(&mut log) }),
            _ => log.taps.entry(event as usize - 6).or_default().push((clock, payload)),
        }
    }
    logs
}
