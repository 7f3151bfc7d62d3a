//! A plain binary count of a frame's beats, for logic that compares it with several places.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::hex;
use cyclotome_rtl_templates::modules::BEAT_INDEX;

use crate::hdl::{Instance, Module};

pub(crate) struct Beats {
    name: &'static str,
    count: usize,
}

impl Beats {
    /// Counts on `step` to `count` − 1, and starts again after a step with `last`.
    pub fn add(
        module: &mut Module,
        name: &'static str,
        count: usize,
        step: &str,
        last: &str,
    ) -> Self {
        if count > 1 {
            let index =
                Instance::library(BEAT_INDEX, &[("BEATS", count), ("WIDTH", bits(count - 1))]);
            module.instantiate(index.labelled(name).wired([
                ("step", step),
                ("last", last),
                ("index", name),
            ]));
        }
        Self { name, count }
    }

    fn literal(&self, value: usize) -> String {
        format!("{}'d{value}", bits(self.count - 1))
    }

    fn below(&self, beat: usize) -> String {
        match beat {
            0 => "1'b0".into(),
            _ if beat >= self.count => "1'b1".into(),
            _ => format!("{} < {}", self.name, self.literal(beat)),
        }
    }

    /// Chooses among values, each of which holds until before its beat.
    pub fn select(&self, choices: &[(usize, String)]) -> String {
        let (mut text, mut from) = (String::new(), 0);
        for (until, value) in choices {
            if *until >= self.count {
                return text + value;
            }
            if std::mem::replace(&mut from, *until) < *until {
                text += &format!("{} ? {value} : ", self.below(*until));
            }
        }
        unreachable!("the last choice holds to the end")
    }

    /// A mask with `lane` in each of a frame's first `symbols`, and with `other` after them.
    pub fn leading(&self, symbols: usize, lanes: usize, lane: &[bool], other: &[bool]) -> String {
        let mask = |first: usize| hex(&[lane.repeat(first), other.repeat(lanes - first)].concat());
        let (whole, rest) = (symbols / lanes, symbols % lanes);
        self.select(&[
            (whole, mask(lanes)),
            (symbols.div_ceil(lanes), mask(rest)),
            (self.count, mask(0)),
        ])
    }
}
