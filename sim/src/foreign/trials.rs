//! What is found out about the user's cores besides their verdict: their pace, their conventions,
//! and the smallest frame that they get wrong.

use std::path::{Path, PathBuf};
use std::time::Instant;

use cyclotome_generator::Core;
use cyclotome_generator::internal::{Side, architecture};
use cyclotome_model::{Symbol, interleave};

use super::sources::{Rtl, refused};
use crate::beats::Wiring;
use crate::error::Result;
use crate::report::{Convention, Measured, Report};
use crate::rules::{HouseRule, Rules};
use crate::run::{Outcome, simulate};
use crate::schedule::{Batch, Subject, Traffic, TrafficRun};
use crate::transaction::Stimulus;
use crate::verilator;

/// The most clocks for which a core may be silent before its pace is known.
const MAX_LATENCY: usize = 1 << 20;
/// The frames by which its pace is measured, and each convention is tried: a round of all damage.
const MEASURED_FRAMES: usize = 24;
const CONVENTION_FRAMES: usize = 96;
/// The most runs that shrinking one frame takes.
const MAX_TRIALS: usize = 600;

pub(crate) struct Foreign<'a> {
    core: &'a Core,
    rtl: &'a Rtl,
    text: String,
    bench: String,
    deadline: Instant,
}

impl<'a> Foreign<'a> {
    pub fn new(core: &'a Core, rtl: &'a Rtl, deadline: Instant) -> Result<Self> {
        let (design, text) = (architecture(core), rtl.preprocessed(deadline)?);
        let [encoder, decoder] = Side::BOTH.map(|side| rtl.instance(design, side, &text, deadline));
        Ok(Self {
            core,
            rtl,
            bench: verilator::bench(design, [encoder?, decoder?], Vec::new()),
            text,
            deadline,
        })
    }

    pub fn build(&self, trace: bool) -> Result<PathBuf> {
        let built = verilator::compile(
            vec![("rtl.sv", &self.text)],
            &self.bench,
            &["--default-language", "1800-2017"],
            trace,
            self.deadline,
        )?;
        built.map_err(|complaint| refused(&complaint))
    }

    fn at_line_rate(
        &self,
        subject: &Subject,
        program: &Path,
        side: Side,
        stimuli: Vec<Stimulus>,
    ) -> Result<(TrafficRun, Outcome)> {
        let mut batch = Batch::new(subject, 1, 0);
        let mut runs = vec![batch.run(side, Traffic::LineRate, 0, stimuli)?];
        runs[0].script.silence = runs[0].script.silence.min(4_096);
        let outcome = simulate(subject, &[], program, &runs, batch.seed, self.deadline)?;
        Ok((runs.remove(0), outcome))
    }

    /// Adds the pace of each core to the report, and returns the cores with spans to match.
    pub fn measure(&self, program: &Path, seed: u64, report: &mut Report) -> Result<Subject<'a>> {
        let mut subject = Subject::ours(self.core);
        subject.sides.retain(|&side| self.rtl.top(side).is_some());
        subject.rules = Rules::essential(!self.rtl.no_backpressure, !self.rtl.no_error_count);
        let patient = Subject { spans: [MAX_LATENCY / 16; 2], ..subject.clone() };
        for &side in &patient.sides {
            let stimuli = Batch::new(&patient, seed, 0).frames(side, MEASURED_FRAMES)?;
            let (run, outcome) = self.at_line_rate(&patient, program, side, stimuli)?;
            let (Some(log), wiring) =
                (outcome.logs.first(), Wiring::new(architecture(self.core), side))
            else {
                continue;
            };
            let (mut taken, mut given, mut times) = (0, 0, Vec::new());
            for frame in &run.transactions {
                let ends = log
                    .emitted
                    .get(given)
                    .zip(log.emitted.get(given + wiring.beats(&frame.output) - 1));
                times.extend(
                    log.accepted
                        .get(taken)
                        .zip(ends)
                        .map(|(&start, (first, last))| [start, first.0, last.0]),
                );
                (taken, given) =
                    (taken + wiring.beats(&frame.input), given + wiring.beats(&frame.output));
            }
            let [first, .., last] = times[..] else { continue };
            let since =
                |index: usize| times.iter().map(move |time| time[index].saturating_sub(time[0]));
            let cycles_per_frame = (last[1] - first[1]) as f64 / (times.len() - 1) as f64;
            subject.spans[side as usize] =
                since(2).max().unwrap_or(0).max(first[2]) + cycles_per_frame as usize;
            let (least_latency, most_latency) =
                (since(1).min().unwrap_or(0), since(1).max().unwrap_or(0));
            report.measured.push(Measured {
                core: side.name(),
                least_latency,
                most_latency,
                cycles_per_frame,
            });
        }
        Ok(subject)
    }

    /// Tries cores that are right on each of our house_rules that could show.
    pub fn conventions(
        &self,
        subject: &Subject,
        program: &Path,
        seed: u64,
    ) -> Result<Vec<Convention>> {
        let (design, mut all) = (architecture(self.core), Vec::new());
        let shows = |&(side, rule): &(Side, HouseRule)| match rule {
            _ if design.options.combinational => {
                rule == HouseRule::FailedFrames && side == Side::Decoder
            }
            HouseRule::Malformed | HouseRule::TiedLast => design.beats() > 1,
            HouseRule::ShortReset => true,
            HouseRule::FailedFrames | HouseRule::VerdictOnEveryBeat => side == Side::Decoder,
            HouseRule::SpareLanes => {
                design.port_length(design.parts(side).1) % design.port_lanes().0 > 0
            }
        };
        for (side, rule) in subject
            .sides
            .iter()
            .flat_map(|&side| HouseRule::ALL.map(|rule| (side, rule)))
            .filter(shows)
        {
            let stricter =
                Subject { sides: vec![side], rules: subject.rules.with(rule), ..subject.clone() };
            let mut batch = Batch::new(&stricter, seed, 0);
            let runs = batch.random(CONVENTION_FRAMES)?;
            let followed = simulate(&stricter, &[], program, &runs, batch.seed, self.deadline)?
                .report
                .passed();
            all.push(Convention { core: side.name(), behaviour: rule.describe(), followed });
        }
        Ok(all)
    }

    /// If a frame failed and also does so alone, puts the simplest that still does in its place.
    pub fn shrink(
        &self,
        subject: &Subject,
        program: &Path,
        runs: &[TrafficRun],
        mut outcome: Outcome,
    ) -> Result<Outcome> {
        outcome.logs.clear();
        let failed = outcome
            .replay
            .as_ref()
            .and_then(|it| Some((runs[it.run].side, runs[it.run].transactions.get(it.frame)?)));
        let (Some((side, frame)), Some(found)) = (failed, &mut outcome.report.mismatch) else {
            return Ok(outcome);
        };
        let mut trials = 0..MAX_TRIALS;
        let mut fails = |stimulus: &Stimulus| {
            let tried = trials
                .next()
                .map(|_| self.at_line_rate(subject, program, side, vec![stimulus.clone()]));
            tried.transpose().map(|tried| tried.map(|it| it.1).filter(|it| it.replay.is_some()))
        };
        let Some(mut smallest) = fails(&frame.stimulus)? else {
            found.detail += "; alone and without idles or stalls this frame passes, so the traffic before it matters";
            return Ok(outcome);
        };
        let mut best = frame.stimulus.clone();
        // Noise may have brought the word nearer to another codeword than the one that was sent.
        if frame.full
            && side == Side::Decoder
            && frame.words.iter().all(|word| word.corrected.is_some())
        {
            best.sent = Some(interleave::merge(&Vec::from_iter(
                frame.words.iter().map(|word| word.decoded.clone()),
            )));
        }
        let mut attempt = |best: &mut Stimulus, change: &dyn Fn(&mut Stimulus)| {
            let mut simpler = best.clone();
            change(&mut simpler);
            let differs = (&simpler.symbols, &simpler.erasures) != (&best.symbols, &best.erasures);
            if let Some(worse) = differs.then(|| fails(&simpler)).transpose()?.flatten() {
                (*best, smallest) = (simpler, worse);
            }
            Result::Ok(())
        };
        attempt(&mut best, &|it| self.move_to_zero(it))?;
        let right = |it: &Stimulus, index: usize| {
            it.sent.as_ref().and_then(|sent| sent.get(index).copied()).unwrap_or(0)
        };
        let sizes = std::iter::successors(Some(best.symbols.len()), |size| {
            (*size > 1).then(|| size.div_ceil(2))
        });
        for (size, first) in
            Vec::from_iter(sizes.flat_map(|size| {
                (0..best.symbols.len()).step_by(size).map(move |first| (size, first))
            }))
        {
            attempt(&mut best, &|it| {
                it.erasures.retain(|index| !(first..first + size).contains(index));
                (first..it.symbols.len().min(first + size))
                    .for_each(|index| it.symbols[index] = right(it, index));
            })?;
        }
        let wrong = |it: &Stimulus| {
            Vec::from_iter(
                (0..it.symbols.len()).filter(|&index| it.symbols[index] != right(it, index)),
            )
        };
        for index in wrong(&best) {
            attempt(&mut best, &|it| it.symbols[index] = Symbol::from(right(it, index) == 0))?;
        }
        if let Some(mut shrunk) = smallest.report.mismatch {
            let what = if best.sent.is_some() { "errors" } else { "symbols that are not zero" };
            shrunk.detail += &format!("; shrunk to a lone frame with {what} at {:?}", wrong(&best));
            shrunk.frame = found.frame;
            (*found, outcome.replay) = (shrunk, smallest.replay);
        }
        Ok(outcome)
    }

    /// Puts the same errors on the codeword of the zero message.
    fn move_to_zero(&self, stimulus: &mut Stimulus) {
        let design = architecture(self.core).mode(stimulus.mode);
        let (code, field) = (design.code(), design.code().field());
        let zero =
            interleave::encode(code, design.frame.depth, &vec![0; design.frame.message]).ok();
        if let Some((sent, zero)) =
            stimulus.sent.as_mut().zip(zero).filter(|(sent, zero)| sent.len() == zero.len())
        {
            for ((symbol, &was), &base) in stimulus.symbols.iter_mut().zip(&*sent).zip(&zero) {
                *symbol = field.add(field.sub((*symbol).into(), was.into()), base.into()) as Symbol;
            }
            *sent = zero;
        }
    }
}
