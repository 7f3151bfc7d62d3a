//! The signals inside a core that a wrapper reads, and the lemmas about its counters.

use std::collections::BTreeMap;

use cyclotome_generator::internal::{Count, StageFacts, lfsr_of_width};
use cyclotome_rtl_templates::Lfsr;

use crate::error::{Error, Result};

#[derive(Default)]
pub(super) struct Signals {
    /// The width of each, by its path below the top.
    pub widths: BTreeMap<String, usize>,
    /// The LFSRs whose states the lemmas compute.
    pub lfsrs: BTreeMap<usize, Lfsr>,
}

/// The wrapper's own name for a path.
pub(super) fn local(path: &str) -> String {
    format!("inner_{}", path.replace(['.', '[', ']'], "_"))
}

pub(super) fn unfit(what: &str) -> Error {
    Error::Input(format!("the stages in the manifest {what}; generate the folder again"))
}

impl Signals {
    pub fn vector(&mut self, stage: &StageFacts, name: &str, bits: usize) -> String {
        let path = stage.path(name);
        let width = self.widths.entry(path.clone()).or_insert(1);
        *width = bits.max(*width);
        local(&path)
    }

    /// A signal or one bit of one, perhaps with a `!`.
    pub fn term(&mut self, stage: &StageFacts, term: &str) -> String {
        let (sign, name) = term.split_at(usize::from(term.starts_with('!')));
        let (name, index) =
            name.strip_suffix(']').and_then(|name| name.split_once('[')).unwrap_or((name, "0"));
        let index = index.parse::<u16>().map_or(0, usize::from);
        format!("{sign}{}[{index}]", self.vector(stage, name, index + 1))
    }

    pub fn condition(&mut self, stage: &StageFacts, terms: &[String]) -> String {
        let terms = Vec::from_iter(terms.iter().map(|term| self.term(stage, term)));
        if terms.is_empty() { "1'b1".into() } else { format!("({})", terms.join(" && ")) }
    }

    /// The LFSR of this width, whose state after some steps `stateWIDTH` then gives.
    pub fn lfsr(&mut self, width: usize) -> Result<Lfsr> {
        if !(2..=24).contains(&width) {
            return Err(unfit(&format!("have an LFSR of {width} bits")));
        }
        Ok(*self.lfsrs.entry(width).or_insert_with(|| lfsr_of_width(width)))
    }

    /// The lemma that a counter stands at `index`.
    pub fn counts(&mut self, stage: &StageFacts, counter: &Count, index: &str) -> Result<String> {
        if counter.period <= 1 {
            return Ok("1'b1".into());
        }
        let width = self.lfsr(counter.width)?.width;
        let mut lemma =
            format!("{} == state{width}({index})", self.vector(stage, &counter.signal, width));
        for (flag, count) in &counter.marks {
            lemma += &format!(" && {} == ({index} == {count})", self.term(stage, flag));
        }
        Ok(lemma)
    }

    /// The lemmas show that pointers follow their LFSRs. This shows that those do not repeat early.
    pub fn check_periods(&self) -> std::result::Result<(), String> {
        let period =
            |lfsr: &Lfsr| lfsr.sequence().skip(1).take(lfsr.states()).position(|state| state == 0);
        match self.lfsrs.values().find(|lfsr| period(lfsr) != Some(lfsr.states() - 1)) {
            Some(lfsr) => {
                Err(format!("the LFSR of {} bits does not pass through all its states", lfsr.width))
            }
            None => Ok(()),
        }
    }
}

/// The rows of the matrices that jump 1, 2, 4, ... steps, the highest row first.
pub(super) fn jumps(lfsr: &Lfsr) -> Vec<Vec<usize>> {
    // On the complement of its state, an XNOR register is linear.
    let step = Vec::from_iter(
        (0..lfsr.width).map(|bit| if bit == 0 { lfsr.taps } else { 1 << (bit - 1) }),
    );
    let square = |rows: &Vec<usize>| {
        let times = |row: &usize| {
            (0..lfsr.width).filter(|bit| row >> bit & 1 == 1).fold(0, |sum, bit| sum ^ rows[bit])
        };
        Some(rows.iter().map(times).collect())
    };
    let all = std::iter::successors(Some(step), square).take(lfsr.width);
    all.map(|rows| rows.into_iter().rev().collect()).collect()
}
