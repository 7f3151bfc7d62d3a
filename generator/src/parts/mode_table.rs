//! Constants that depend on the mode of a frame, and a counter of its beats.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::mode_table::Table;
use cyclotome_rtl_templates::modules::MODE_COUNTER;
use cyclotome_rtl_templates::wrap;

use crate::hdl::{Instance, Module, Record, Signal, bit, bus, concatenation};
use crate::stream::facts::{BeatCounter, Invariant, Mark};

/// The modes that some tables have a row for.
#[derive(Debug)]
pub(crate) struct ModeTable {
    /// The width of a mode's number.
    pub bits: usize,
    pub numbers: Vec<usize>,
    /// The row that any other number gets.
    pub default: usize,
}

impl ModeTable {
    pub fn mode(&self, name: &str) -> Signal {
        bus(name, self.bits)
    }

    /// The labels and the value of each item of a `case`, with the default last.
    pub fn cases(&self, column: &[String]) -> Vec<(String, String)> {
        let (default, mut rows) = (&column[self.default], Vec::<(String, String)>::new());
        for (number, value) in self.numbers.iter().zip(column).filter(|row| row.1 != default) {
            let number = format!("{}'d{number}", self.bits);
            match rows.iter_mut().find(|row| row.1 == *value) {
                Some(row) => row.0 += &format!(", {number}"),
                None => rows.push((number, value.clone())),
            }
        }
        rows.iter_mut().for_each(|row| row.0 = wrap(&row.0, ", "));
        rows.push(("default".into(), default.clone()));
        rows
    }

    /// The expression for the literal of `mode`'s row, which has the shape of `signal`.
    pub fn literals(
        &self,
        module: &mut Module,
        signal: &Signal,
        mode: &str,
        column: &[String],
    ) -> String {
        let rows = self.cases(column);
        if rows.len() == 1 || signal.bits == 0 {
            return column[self.default].clone();
        }
        module.function(Table {
            name: signal.name.clone(),
            bits: signal.bits,
            mode_bits: self.bits,
            rows,
        });
        format!("{}_of({mode})", signal.name)
    }

    /// The same for numbers.
    pub fn numbers(
        &self,
        module: &mut Module,
        signal: &Signal,
        mode: &str,
        column: &[usize],
    ) -> String {
        let column =
            Vec::from_iter(column.iter().map(|number| format!("{}'d{number}", signal.bits)));
        self.literals(module, signal, mode, &column)
    }

    /// Declares `mode`, which holds `s_axis_mode` for the whole of a frame that [`count`](Self::count) follows.
    pub fn hold(&self, module: &mut Module) -> Option<Invariant> {
        let held = self.mode("held_mode");
        module.wire(bit("first"));
        module.reg(held.clone());
        module.define(self.mode("mode"), "first ? s_axis_mode : held_mode");
        module.registers([held.takes("mode").when("step")]);
        (self.bits > 0).then(|| Invariant::Held { signal: "held_mode".into() })
    }

    /// Counts the beats of a frame in `mode`, up to the first of these marks or a `step` that is `cut_short`.
    /// It drives `first`, `leading` and each mark's flag, as `mode_counter.v` says.
    pub fn count(
        &self,
        module: &mut Module,
        step: &str,
        cut_short: &str,
        marks: &[ModeMark],
    ) -> BeatCounter {
        let most = marks[0].beats.iter().copied().max().unwrap_or(0);
        let mut table = |name: &str, bits: usize, value: &dyn Fn(usize) -> usize| {
            let column = |mark: &ModeMark| {
                let values = Vec::from_iter(mark.beats.iter().map(|&beat| value(beat)));
                self.numbers(module, &bus(format!("{name}_{}", mark.flag), bits), "mode", &values)
            };
            concatenation(marks.iter().rev().map(column))
        };
        let at_once = table("first", 1, &|beat| (beat == 0).into());
        // Beat 0 has no beat before it, and gets a count that ends every frame.
        let previous = table("before", bits(most), &|beat| beat.checked_sub(1).unwrap_or(most));
        let flags = Record::new(marks.iter().rev().map(|mark| bit(mark.flag)));
        flags.fields().iter().for_each(|flag| module.wire(flag.clone()));
        let counter =
            Instance::library(MODE_COUNTER, &[("WIDTH", bits(most)), ("MARKS", marks.len())])
                .labelled("beat")
                .wired([
                    ("step", step),
                    ("cut_short", cut_short),
                    ("at_once", &at_once),
                    ("previous", &previous),
                    ("at", &flags.names()),
                ]);
        module.instantiate(counter);
        module.ignore(
            "beat",
            &Vec::from_iter(
                ["first", "leading"]
                    .into_iter()
                    .chain(marks.iter().map(|mark| mark.flag))
                    .map(String::from),
            ),
        );
        let later = marks
            .iter()
            .zip(0..)
            .filter_map(|(mark, index)| Some((format!("u_beat.later[{index}]"), mark.role?)));
        let flags = later.chain([("first".into(), Mark::First)]).collect();
        BeatCounter { signal: "u_beat.beat".into(), width: bits(most), stride: 1, flags }
    }
}

/// A flag that is set on one beat of each frame.
pub(crate) struct ModeMark {
    pub flag: &'static str,
    /// That beat, in each mode.
    pub beats: Vec<usize>,
    /// What it is to the proofs, if they need it.
    pub role: Option<Mark>,
}
