//! Constants that depend on the mode of a frame, and a counter of its beats.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::mode_table::Table;
use cyclotome_rtl_templates::wrap;

use crate::hdl::{Module, Signal, bit, bus};
use crate::stream::facts::{BeatCounter, Mark};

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

    /// Adds `mode`, which holds `s_axis_mode` for a whole frame, and counts its beats on `step`.
    pub fn count_input(
        &self,
        module: &mut Module,
        ends: &str,
        flags: &[(&str, Vec<usize>)],
    ) -> BeatCounter {
        let held = self.mode("held_mode");
        [bit("first"), held.clone()].into_iter().for_each(|it| module.reg(it));
        module.define(self.mode("mode"), "first ? s_axis_mode : held_mode");
        module.registers([held.takes("mode").when("step")]);
        self.count(module, "step", ends, flags)
    }

    /// Counts the beats of a frame in `mode`, which is over after a `step` with `ends`. Each flag
    /// `at_NAME` is set on its beat.
    pub fn count(
        &self,
        module: &mut Module,
        step: &str,
        ends: &str,
        flags: &[(&str, Vec<usize>)],
    ) -> BeatCounter {
        let most = flags.iter().flat_map(|flag| &flag.1).copied().max().unwrap_or(0);
        let beat = bus("beat", bits(most)).only_if(most > 0);
        let at_once = flags.iter().any(|flag| flag.1.contains(&0));
        let first = bit("first").only_if(at_once || module.is_declared("first"));
        [first.clone(), beat.clone()].into_iter().for_each(|it| module.reg(it));
        let (over, mut registers) = (format!("rst || ({step} && {ends})"), Vec::new());
        let mut marks = Vec::from_iter((first.bits > 0).then(|| ("first".into(), Mark::First)));
        for (flag, beats) in flags {
            let mut terms = Vec::new();
            if beats.contains(&0) {
                let column = Vec::from_iter(beats.iter().map(|&beat| usize::from(beat == 0)));
                let at_once = self.numbers(module, &bit(format!("first_{flag}")), "mode", &column);
                terms.push(format!("(first && {at_once})"));
            }
            if beats.iter().any(|&beat| beat > 0) {
                // Beat 0 has no beat before it, and gets a count that ends every frame.
                let column =
                    Vec::from_iter(beats.iter().map(|beat| beat.checked_sub(1).unwrap_or(most)));
                let before =
                    self.numbers(module, &beat.renamed(format!("before_{flag}")), "mode", &column);
                let later = bit(format!("later_{flag}")).about("decided a beat ahead");
                module.reg(later.clone());
                terms.push(later.name.clone());
                let known = [
                    ("last", Mark::Last),
                    ("readout", Mark::Readout),
                    ("kept_last", Mark::KeptLast),
                ];
                marks.extend(
                    known
                        .into_iter()
                        .filter(|it| it.0 == *flag)
                        .map(|it| (later.name.clone(), it.1)),
                );
                registers.push(
                    later.takes(format!("beat == {before}")).when(step).set_by(&over, "1'b0"),
                );
            }
            module.wire(bit(format!("at_{flag}")));
            module.assign(format!("at_{flag}"), terms.join(" || "));
        }
        let next = format!("beat + {}'d1", beat.bits);
        registers.push(beat.clone().takes(next).when(step).set_by(&over, beat.zero()));
        registers.push(first.takes("1'b0").when(step).set_by(&over, "1'b1"));
        module.registers(registers);
        BeatCounter { signal: beat.name, width: beat.bits, stride: 1, flags: marks }
    }
}
