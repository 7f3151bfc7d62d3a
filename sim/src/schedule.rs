//! Splits a cosimulation into batches, each a process of its own with a random power-up state,
//! and each batch into runs with different traffic.

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Architecture, Side, architecture};
use cyclotome_model::input::frames::Frame;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::beats::Wiring;
use crate::error::{Error, Result};
use crate::extremes;
use crate::levels::Levels;
use crate::protocol::Script;
use crate::rules::{HouseRule, Rules};
use crate::stimulus::Source;
use crate::transaction::{Stimulus, Transaction};
use crate::verilator::input_words;

/// How the ports are driven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Traffic {
    /// A beat on every clock, and no stall. Only here is timing checked.
    LineRate,
    /// A reset strikes with frames in the core.
    Cut,
    Idles,
    /// Stalls long enough to fill every buffer, the first from reset on.
    Stalls,
    /// Idles, and a sink that waits for `tvalid`.
    Mixed,
}

pub(crate) struct TrafficRun {
    pub side: Side,
    pub traffic: Traffic,
    /// The number of its first frame in the whole cosimulation.
    pub first: usize,
    pub transactions: Vec<Transaction>,
    pub script: Script,
    /// Whether its frames are besides those that were asked for.
    pub extra: bool,
}

/// The most resets that interrupt the mixed traffic of a batch.
const MAX_RESETS: usize = 64;
/// The clocks of reset that AXI4-Stream cores commonly ask for.
const LONG_RESET: usize = 16;

/// The frames in a batch: enough to fill the core, and few enough to share the work out.
pub(crate) fn batch_size(design: &Architecture) -> usize {
    let frame = &design.longest().frame;
    (200_000 / frame.beats().max(frame.symbols / 8)).clamp(24, 2_000)
}

/// The cores in the harness, and what they are held to.
#[derive(Clone)]
pub(crate) struct Subject<'a> {
    pub core: &'a Core,
    pub sides: Vec<Side>,
    pub rules: Rules,
    /// For each side, the most clocks from a frame's first beat in to its last beat out.
    pub spans: [usize; 2],
}

impl<'a> Subject<'a> {
    pub fn ours(core: &'a Core) -> Self {
        let beats = architecture(core).longest().beats();
        // A manifest on disk may claim any latency, and a wrong one must not make a run endless.
        let span = |side| {
            core.manifest()
                .timings(side)
                .iter()
                .map(|it| it.latency)
                .max()
                .unwrap_or(0)
                .min(6 * beats + 4_000)
                + beats
        };
        Self {
            core,
            sides: vec![Side::Decoder, Side::Encoder],
            rules: Rules::OURS,
            spans: Side::BOTH.map(span),
        }
    }
}

pub(crate) struct Batch<'a> {
    subject: &'a Subject<'a>,
    core: &'a Core,
    wirings: [Wiring; 2],
    source: Source<'a>,
    first: usize,
    /// Seeds the harness.
    pub seed: u32,
}

impl<'a> Batch<'a> {
    /// The batch that starts with frame number `first`.
    pub fn new(subject: &'a Subject, seed: u64, first: usize) -> Self {
        let core = subject.core;
        let (design, mut rng) = (architecture(core), ChaCha8Rng::seed_from_u64(seed));
        rng.set_stream(first as u64);
        Self {
            subject,
            core,
            wirings: Side::BOTH.map(|side| Wiring::new(design, side)),
            seed: rng.random(),
            source: Source::new(design, subject.rules, rng, first),
            first,
        }
    }

    /// Runs of `frames` seeded frames through each core.
    pub fn random(&mut self, frames: usize) -> Result<Vec<TrafficRun>> {
        let mut runs = Vec::new();
        for &side in &self.subject.sides {
            let timings = self.core.manifest().timings(side);
            let in_core = timings
                .iter()
                .map(|it| it.latency / it.cycles_per_frame.max(1) + 2)
                .max()
                .unwrap_or(2);
            if timings.len() > 1 {
                runs.extend(self.steady_modes(side, frames)?);
                runs.extend(self.blocked_modes(side, frames / 64, in_core + 2)?);
            }
            let line_rate = (frames / 3).max(in_core).min(frames);
            let rest = frames - line_rate;
            let mut first = self.first;
            let steady = [
                (Traffic::LineRate, line_rate),
                (Traffic::Cut, in_core),
                (Traffic::Stalls, rest - rest / 4 * 2),
                (Traffic::Cut, in_core),
                (Traffic::Idles, rest / 4),
            ];
            // A register that misses its reset may only show if the reset strikes on the right clock.
            let (mixed, resets) = (rest / 4, (rest / 16).clamp(1, MAX_RESETS));
            let interrupted = (0..resets)
                .flat_map(|i| [(Traffic::Cut, in_core), (Traffic::Mixed, (mixed + i) / resets)]);
            for (traffic, count) in steady.into_iter().chain(interrupted) {
                // Frames that a reset may swallow are extra, and must not use up a place in a sweep.
                let mut spare = Source::new(
                    architecture(self.core),
                    self.subject.rules,
                    ChaCha8Rng::from_rng(&mut self.source.rng),
                    first,
                );
                let source = if traffic == Traffic::Cut { &mut spare } else { &mut self.source };
                let frame = |i: usize| {
                    source.frame(
                        side,
                        traffic != Traffic::LineRate,
                        traffic == Traffic::LineRate && i < 2,
                    )
                };
                let stimuli = (0..count).map(frame).collect::<Result<_>>()?;
                runs.push(self.run(side, traffic, first, stimuli)?);
                first += if traffic == Traffic::Cut { 0 } else { count };
            }
        }
        Ok(runs)
    }

    /// For each mode, or for as many as the batch has time for, a run of that mode alone. Their
    /// frames are extra.
    fn steady_modes(&mut self, side: Side, frames: usize) -> Result<Vec<TrafficRun>> {
        let (design, rng) = (architecture(self.core), ChaCha8Rng::from_rng(&mut self.source.rng));
        let (mut source, some) =
            (Source::new(design, self.subject.rules, rng, self.first), frames.div_ceil(8));
        let start = self.first / batch_size(design) * batch_size(design).div_ceil(8);
        let run = |number: usize| {
            source.modes.only = Some(number % design.modes.len());
            let stimuli = (0..2).map(|_| source.frame(side, false, true)).collect::<Result<_>>()?;
            Ok(TrafficRun {
                extra: true,
                ..self.run(side, Traffic::LineRate, self.first, stimuli)?
            })
        };
        (start..start + some.min(design.modes.len())).map(run).collect()
    }

    /// Short runs that fill the core from reset. How many frames it then holds depends on the order
    /// of their modes, so one run is not enough. Their frames are extra.
    fn blocked_modes(&mut self, side: Side, runs: usize, frames: usize) -> Result<Vec<TrafficRun>> {
        let (design, rng) = (architecture(self.core), ChaCha8Rng::from_rng(&mut self.source.rng));
        let mut source = Source::new(design, self.subject.rules, rng, self.first);
        let run = |_| {
            let stimuli =
                (0..frames).map(|_| source.frame(side, true, false)).collect::<Result<_>>()?;
            Ok(TrafficRun { extra: true, ..self.run(side, Traffic::Stalls, self.first, stimuli)? })
        };
        (0..runs).map(run).collect()
    }

    /// Runs of the frames that take the outputs to whatever `levels` still lack. They are extra.
    pub fn extremes(&mut self, levels: &[Levels; 2]) -> Result<Vec<TrafficRun>> {
        let (subject, design) = (self.subject, architecture(self.core));
        let run = |&side: &Side| {
            let frames = extremes::frames(
                design,
                side,
                subject.rules,
                levels[side as usize].clone(),
                self.source.rng.random(),
            )?;
            Ok(TrafficRun { extra: true, ..self.run(side, Traffic::Idles, self.first, frames)? })
        };
        subject.sides.iter().map(run).collect()
    }

    /// Runs of captured frames: received words for the decoder, or messages for the encoder.
    pub fn replay(&mut self, frames: &[(Side, &Frame)]) -> Result<Vec<TrafficRun>> {
        if let Some((side, frame)) =
            frames.iter().find(|frame| !self.subject.sides.contains(&frame.0))
        {
            return Err(Error::Input(format!(
                "{}: it is a frame for the {}, and no such top was named",
                frame.place,
                side.name()
            )));
        }
        let mut runs = Vec::new();
        for side in Side::BOTH.into_iter().filter(|side| self.subject.sides.contains(side)) {
            let stimulus = |&(_, frame): &(Side, &Frame)| Stimulus {
                symbols: frame.symbols.clone(),
                erasures: frame.erasures.clone(),
                mode: frame.mode,
                ..Stimulus::default()
            };
            runs.push(self.run(
                side,
                Traffic::LineRate,
                self.first,
                frames.iter().filter(|frame| frame.0 == side).map(stimulus).collect(),
            )?);
        }
        Ok(runs)
    }

    /// Frames at line rate that need not end early, as a stimulus for one side.
    pub fn frames(&mut self, side: Side, count: usize) -> Result<Vec<Stimulus>> {
        (0..count).map(|_| self.source.frame(side, false, true)).collect()
    }

    pub fn run(
        &mut self,
        side: Side,
        traffic: Traffic,
        first: usize,
        stimuli: Vec<Stimulus>,
    ) -> Result<TrafficRun> {
        let (design, rng) = (architecture(self.core), &mut self.source.rng);
        let transactions = stimuli
            .into_iter()
            .map(|stimulus| Transaction::new(design, side, stimulus))
            .collect::<Result<Vec<_>>>()?;
        let (span, rules) = (self.subject.spans[side as usize], self.subject.rules);
        let (wiring, words) = (&self.wirings[side as usize], input_words(&self.wirings));
        let mut script = Script {
            decoder: side == Side::Decoder,
            readiness: 256,
            // Only our own cores are known to take the same time on any data.
            patience: if rules.timing { 2 * span + 256 } else { 16 * span + 4_096 },
            silence: 2 * span + 256,
            reset: if rules.has(HouseRule::ShortReset) { 1 } else { LONG_RESET },
            ..Script::default()
        };
        for transaction in &transactions {
            let mark_last = rng.random::<bool>() || !rules.has(HouseRule::TiedLast);
            for bits in transaction.input_beats(design, wiring, words, mark_last, rng) {
                let idle = match traffic {
                    Traffic::Idles | Traffic::Mixed if rng.random_ratio(1, 4 * span as u32) => {
                        span as u32
                    }
                    Traffic::Idles | Traffic::Mixed if rng.random_ratio(1, 4) => {
                        rng.random_range(1..4)
                    }
                    _ => 0,
                };
                script.beats.push((idle, bits));
            }
            script.outputs += wiring.beats(&transaction.output);
        }
        match traffic {
            Traffic::Cut => {
                (script.cut, script.readiness) =
                    (rng.random_range(1..=2 * span), rng.random_range(64..=256))
            }
            Traffic::Stalls => (script.stall, script.readiness) = (3 * span + 16, 240),
            Traffic::Mixed => (script.lazy, script.readiness) = (true, 192),
            Traffic::LineRate | Traffic::Idles => {}
        }
        if !rules.backpressure {
            (script.stall, script.lazy, script.readiness) = (0, false, 256);
        }
        Ok(TrafficRun {
            side,
            traffic,
            first,
            transactions,
            script,
            extra: traffic == Traffic::Cut,
        })
    }
}
