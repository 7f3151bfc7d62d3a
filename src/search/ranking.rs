//! The few proposals that are worth a look, or the demand that is too much.

use cyclotome_generator::Options;
use cyclotome_generator::internal::units::{rate_text, time_text};
use cyclotome_model::Error;
use rayon::prelude::*;

use super::candidates::{self, Candidate};
use super::demand::LinkNeed;
use super::proposal::{self, Proposal};

const MAX_PROPOSALS: usize = 5;
/// The largest pair of cores, which is about what a large ECP5 can route.
const MAX_LUTS: usize = 40_000;
/// The codes that are tried in vain before the search gives up. Each is built several times.
const PATIENCE: usize = 12;
/// A larger code is only proposed if it saves so much of the overhead.
const SAVING: f64 = 0.25;
/// A code with more overhead is only proposed if none has less: it saves few LUTs, and costs much line rate.
const MODEST_OVERHEAD: f64 = 0.25;
/// The shares of the latency that a frame's arrival may take. The rest is for decoding.
const SHARES: [f64; 3] = [0.35, 0.6, 0.8];
/// The fastest clock that is proposed, in Hz, and the clocks that any pair of cores adds.
const FASTEST: f64 = 150e6;
const LEAST_CLOCKS: usize = 6;

impl LinkNeed {
    /// A few pairs of cores that meet the need. The first is the smallest, and each later one is larger
    /// but has less overhead. If there are none, the error says which demand is too much.
    pub fn search(&self) -> Result<Vec<Proposal>, Error> {
        self.check()?;
        Some(self.proposals(MAX_PROPOSALS))
            .filter(|found| !found.is_empty())
            .ok_or_else(|| Error::Input(self.obstacle()))
    }

    /// The seconds that a code takes at least: its frame must arrive, and the solver do its iterations.
    fn least_time(&self, code: &Candidate) -> f64 {
        let arriving = self
            .throughput
            .map_or(code.n() as f64 / FASTEST, |rate| (code.k * code.bits) as f64 / rate);
        let iterations = if code.t <= 2 { 0 } else { code.t * code.bits.min(2) };
        arriving + (iterations + LEAST_CLOCKS) as f64 / FASTEST
    }

    fn candidates(&self) -> Vec<Candidate> {
        let bits = |share: f64| {
            self.latency
                .map_or(f64::INFINITY, |time| share * time * self.throughput.unwrap_or(FASTEST))
        };
        let limits = if self.latency.is_some() && self.data_bits.is_none() {
            SHARES.map(bits).to_vec()
        } else {
            vec![f64::INFINITY]
        };
        let mut all = limits
            .into_par_iter()
            .flat_map(|bits| candidates::within(self, bits))
            .collect::<Vec<_>>();
        all.retain(|code| self.latency.is_none_or(|time| self.least_time(code) <= time));
        // The work of a decoder grows with these, so a code is not worth building if another beats it in both.
        let work = |code: &Candidate| code.t * code.m * code.bits.min(3);
        all.sort_by(|a, b| work(a).cmp(&work(b)).then(a.overhead().total_cmp(&b.overhead())));
        all.dedup_by_key(|code| code.name());
        let beaten = |index: usize| {
            let (code, mut earlier) = (
                &all[index],
                all[..index].iter().filter(|other| other.overhead() <= all[index].overhead()),
            );
            earlier.any(|other| {
                self.latency.is_none() || self.least_time(other) <= self.least_time(code)
            })
        };
        (0..all.len()).filter(|&index| !beaten(index)).map(|index| all[index]).collect()
    }

    fn proposals(&self, most: usize) -> Vec<Proposal> {
        let (modest, costly) =
            self.candidates().into_iter().partition(|code| code.overhead() <= MODEST_OVERHEAD);
        let mut tries = [modest, costly].into_iter().map(|codes| self.best_of(codes, most));
        tries.find(|found| !found.is_empty()).unwrap_or_default()
    }

    fn best_of(&self, candidates: Vec<Candidate>, most: usize) -> Vec<Proposal> {
        let (mut found, mut failures) = (Vec::<Proposal>::new(), 0);
        for candidate in candidates {
            if found.len() == most || failures == PATIENCE {
                break;
            }
            if found
                .last()
                .is_some_and(|last| candidate.overhead() > (1.0 - SAVING) * last.overhead())
            {
                continue;
            }
            let design = candidate
                .name()
                .parse()
                .ok()
                .and_then(|code| proposal::narrowest(&code, &Options::default(), self));
            let Some(design) = design.filter(|design| proposal::luts(design) <= MAX_LUTS) else {
                continue;
            };
            match proposal::of(&design, self).filter(|it| size(it) <= MAX_LUTS) {
                Some(proposal) => {
                    found.retain(|earlier| size(earlier) < size(&proposal));
                    found.push(proposal);
                }
                None => failures += 1,
            }
        }
        found
    }

    /// Relaxes one demand after another, until something fits.
    fn obstacle(&self) -> String {
        let first = |need: Self| need.proposals(1).pop();
        let unhurried = Self { latency: None, ..self.clone() };
        if let Some(time) = self.latency.filter(|_| first(unhurried.clone()).is_some()) {
            let least = unhurried
                .candidates()
                .iter()
                .map(|code| self.least_time(code))
                .fold(f64::INFINITY, f64::min);
            let times =
                std::iter::successors(Some(time.max(least / 8.0) * 1.25), |time| Some(time * 1.25))
                    .take_while(|&time| time < 1e3);
            let quickest = times
                .into_iter()
                .find_map(|time| first(Self { latency: Some(time), ..self.clone() }));
            let remedy = quickest.map_or(String::new(), |it| format!(" The quickest cores that were found take {}, so allow a little more than that.", time_text(it.latency)));
            return format!(
                "--latency {} is too short. A whole codeword must arrive and be decoded before any of it can leave.{remedy}",
                time_text(time)
            );
        }
        let slow = Self { throughput: None, ..unhurried.clone() };
        if let Some(rate) = self.throughput.filter(|_| first(slow.clone()).is_some()) {
            let rates = std::iter::successors(Some(rate / 2.0), |rate| Some(rate / 2.0))
                .take_while(|&rate| rate >= 1.0);
            let mut rates = rates.filter(|&rate| {
                first(Self { throughput: Some(rate), ..unhurried.clone() }).is_some()
            });
            let remedy = rates.next().map_or(String::new(), |less| {
                format!(" {} fits, so split the link over {} pairs.", rate_text(less), rate / less)
            });
            return format!(
                "--throughput {} is too much for one pair of cores of up to {MAX_LUTS} LUTs.{remedy}",
                rate_text(rate)
            );
        }
        match self.data_bits.filter(|_| first(Self { data_bits: None, ..slow }).is_some()) {
            Some(bits) => format!(
                "--data-bits {bits}: no code with such a message reaches the target. Leave it out to have a length chosen"
            ),
            None => format!(
                "--raw-ber {:e} is too high for --target-ber {:e}: no Reed-Solomon or BCH code gets there with at most two check bits for \
                 each bit of data and {MAX_LUTS} LUTs. Such a link needs an inner code with soft decisions first",
                self.raw_ber, self.target_ber
            ),
        }
    }
}

fn size(proposal: &Proposal) -> usize {
    proposal.encoder_luts + proposal.decoder_luts
}
