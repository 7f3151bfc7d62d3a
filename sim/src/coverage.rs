//! What a cosimulation exercised in the decoder.

use cyclotome_generator::internal::{Architecture, Side};
use cyclotome_model::interleave;
use serde::Serialize;

use crate::levels::Levels;
use crate::protocol::Log;
use crate::schedule::{Traffic, TrafficRun};

/// Counts of codewords, frames and clocks.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The codewords that were corrected in 0, 1, ... symbols.
    pub weights: Vec<usize>,
    /// The corrections at each index of a codeword.
    pub positions: Vec<usize>,
    /// The codewords with 0, 1, ... d or more erasures; empty without `--erasures`.
    pub erasures: Vec<usize>,
    /// The codewords that failed.
    pub failures: usize,
    /// The codewords that were corrected to another than the one sent.
    pub miscorrections: usize,
    /// The frames that ended early or held a value outside the field.
    pub flawed_frames: usize,
    /// The clocks with junk on an idle input.
    pub idles: usize,
    /// The runs in which back-pressure reached the input.
    pub stalls: usize,
    /// The resets with a frame in the core.
    pub resets: usize,
    /// For each mode, the frames of each mode that followed one of it; empty without modes.
    pub mode_pairs: Vec<Vec<usize>>,
    /// The frames with the number of no mode; `None` if there is no such number.
    pub unknown_modes: Option<usize>,
    /// The output bits that were compared at one level only, and that the manifest does not call constant.
    pub unmoved_bits: Vec<String>,
    #[serde(skip)]
    pub(crate) levels: [Levels; 2],
}

impl Coverage {
    pub(crate) fn new(design: &Architecture) -> Self {
        let most = |size: fn(&Architecture) -> usize| {
            design.modes.iter().map(size).max().unwrap_or(size(design))
        };
        let erasures =
            if design.options.decoding.erasures { most(|it| it.model.distance()) + 1 } else { 0 };
        let modes = Some(design.modes.len()).filter(|&count| count > 1).unwrap_or(0);
        Self {
            weights: vec![0; most(|it| it.plan().burst().unwrap_or(it.model.t())) + 1],
            positions: vec![0; most(|it| it.code().n())],
            erasures: vec![0; erasures],
            mode_pairs: vec![vec![0; modes]; modes],
            unknown_modes: (modes > 0 && !modes.is_power_of_two()).then_some(0),
            ..Self::default()
        }
    }

    pub(crate) fn record(&mut self, design: &Architecture, run: &TrafficRun, log: &Log) {
        if run.side == Side::Encoder {
            return;
        }
        if run.traffic == Traffic::Cut {
            self.resets += usize::from(log.emitted.len() < run.script.outputs);
            return;
        }
        self.idles += run.script.beats.iter().map(|beat| beat.0 as usize).sum::<usize>();
        // The core holds its input off by itself too, but never for a whole frame.
        let held_off =
            log.accepted.windows(2).any(|pair| pair[1] - pair[0] > design.longest().beats());
        self.stalls += usize::from(run.traffic == Traffic::Stalls && held_off);
        for pair in run.transactions.windows(2) {
            let followers = self.mode_pairs.get_mut(pair[0].stimulus.mode);
            followers
                .and_then(|it| it.get_mut(pair[1].stimulus.mode))
                .into_iter()
                .for_each(|count| *count += 1);
        }
        for transaction in &run.transactions {
            let unknown = transaction.stimulus.mode >= design.modes.len();
            self.unknown_modes = self.unknown_modes.map(|count| count + usize::from(unknown));
            let design = design.mode(transaction.stimulus.mode);
            self.flawed_frames += usize::from(transaction.flawed);
            for (index, word) in
                transaction.words.iter().enumerate().filter(|_| !transaction.flawed)
            {
                let erased = word.erasures.len().min(design.model.distance());
                self.erasures.get_mut(erased).into_iter().for_each(|count| *count += 1);
                let Some(corrected) = word.corrected else {
                    self.failures += 1;
                    continue;
                };
                self.weights.get_mut(corrected).into_iter().for_each(|count| *count += 1);
                (0..word.decoded.len()).for_each(|i| {
                    self.positions[i] += usize::from(word.decoded[i] != word.received[i])
                });
                let sent = transaction
                    .stimulus
                    .sent
                    .as_ref()
                    .map(|sent| interleave::word(sent, design.frame.depth, index));
                self.miscorrections += usize::from(sent.is_some_and(|sent| sent != word.decoded));
            }
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        for (ours, theirs) in [
            (&mut self.weights, &other.weights),
            (&mut self.positions, &other.positions),
            (&mut self.erasures, &other.erasures),
        ]
        .into_iter()
        .chain(self.mode_pairs.iter_mut().zip(&other.mode_pairs))
        {
            ours.iter_mut().zip(theirs).for_each(|(ours, theirs)| *ours += theirs);
        }
        self.levels.iter_mut().zip(&other.levels).for_each(|(ours, theirs)| ours.merge(theirs));
        self.failures += other.failures;
        self.miscorrections += other.miscorrections;
        self.flawed_frames += other.flawed_frames;
        self.idles += other.idles;
        self.stalls += other.stalls;
        self.resets += other.resets;
        self.unknown_modes =
            self.unknown_modes.zip(other.unknown_modes).map(|(ours, theirs)| ours + theirs);
    }

    /// The bins that were never hit. Some cannot be: a perfect code has no failures.
    pub fn empty_bins(&self) -> Vec<String> {
        let zeros =
            |counts: &[usize]| Vec::from_iter((0..counts.len()).filter(|&i| counts[i] == 0));
        let mut bins: Vec<String> =
            zeros(&self.weights).iter().map(|weight| format!("weight {weight}")).collect();
        bins.extend(zeros(&self.erasures).iter().map(|count| format!("{count} erasures")));
        let missed = zeros(&self.positions).len();
        bins.extend(
            (missed > 0 && self.weights.len() > 1)
                .then(|| format!("{missed} of {} positions", self.positions.len())),
        );
        let pairs = self.mode_pairs.concat();
        bins.extend(
            Some(zeros(&pairs).len())
                .filter(|&missed| missed > 0)
                .map(|missed| format!("{missed} of {} pairs of modes", pairs.len())),
        );
        let counts = [
            ("unknown modes", self.unknown_modes.unwrap_or(1)),
            ("failures", self.failures),
            ("miscorrections", self.miscorrections),
            ("idles", self.idles),
            ("stalls", self.stalls),
            ("resets", self.resets),
        ];
        bins.extend(counts.iter().filter(|count| count.1 == 0).map(|count| count.0.to_owned()));
        bins.extend(self.unmoved_bits.iter().map(|bit| format!("one level of {bit}")));
        bins
    }
}
