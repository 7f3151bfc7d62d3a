//! Counters and pointers.

use cyclotome_model::Field;
use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::modules::{COUNTER, POINTER, POPULATION};
use cyclotome_rtl_templates::{Lfsr, hex};

use crate::hdl::{Instance, Module, Record, Signal, bit, within};
use crate::stream::facts::Count;

/// The maximal LFSR of 2 to 24 bits.
pub fn lfsr_of_width(width: usize) -> Lfsr {
    let poly = Field::new(2, width).expect("no counter is wider than a field").poly() as usize;
    Lfsr { width, taps: (0..width).fold(0, |taps, i| taps << 1 | (poly >> i & 1)) }
}

/// The narrowest LFSR with at least this many states.
pub(crate) fn lfsr(states: usize) -> Lfsr {
    lfsr_of_width(bits(states).max(2))
}

/// Adds the pointer NAME, which moves on with `step`.
pub(crate) fn pointer(module: &mut Module, name: &str, step: &str, Lfsr { width, taps }: Lfsr) {
    let pointer = Instance::library(POINTER, &[("WIDTH", width), ("TAPS", taps)]).labelled(name);
    module.instantiate(pointer.wired([("step", step), ("place", name)]).unread(&["next"]));
}

/// Drives `count` with the number of the `flags` that are set.
pub(crate) fn population(module: &mut Module, count: &Signal, flags: &Signal) {
    let counter = Instance::library(POPULATION, &[("FLAGS", flags.bits), ("WIDTH", count.bits)]);
    module.instantiate(
        counter.labelled(&count.name).wired([("flags", &flags.name), ("count", &count.name)]),
    );
}

/// Adds a counter modulo `period` that advances on `step`, with the flag `last` at its last count.
pub(crate) fn counter(
    module: &mut Module,
    name: &str,
    step: &str,
    period: usize,
    last: &str,
) -> Count {
    marked_counter(module, name, step, &[(last, period - 1)], &[])
}

/// The same with a flag at each of these counts, the last count first. `outputs` names those other
/// ports of `counter.v` that are read.
pub(crate) fn marked_counter(
    module: &mut Module,
    name: &str,
    step: &str,
    marks: &[(&str, usize)],
    outputs: &[(&str, &str)],
) -> Count {
    let (period, flags) = (marks[0].1 + 1, Record::new(marks.iter().rev().map(|mark| bit(mark.0))));
    let Lfsr { width, taps } = lfsr(period);
    let before = |&(_, count): &(&str, usize)| {
        let state = lfsr(period).sequence().nth(count.saturating_sub(1)).unwrap_or(0);
        (0..width).map(move |bit| state >> bit & 1 == 1)
    };
    let counter =
        Instance::library(COUNTER, &[("WIDTH", width), ("TAPS", taps), ("MARKS", marks.len())])
            .parameter("BEFORE", hex(&Vec::from_iter(marks.iter().flat_map(before))))
            .parameter("FIRST", hex(&Vec::from_iter(marks.iter().map(|mark| mark.1 == 0))))
            .labelled(name)
            .wired([("step", step), ("at", &flags.names())])
            .unread(&["state", "leading"]);
    let signal = within(&counter.name(), "state");
    if period == 1 {
        flags.fields().iter().for_each(|flag| drop(module.define(flag.clone(), "1'b1")));
    } else {
        marks
            .iter()
            .for_each(|(flag, count)| module.wire(bit(*flag).about(format!("at count {count}"))));
        module.instantiate(
            outputs.iter().fold(counter, |counter, (port, wire)| counter.with(port, *wire)),
        );
    }
    Count {
        signal,
        width,
        period,
        marks: marks.iter().map(|&(flag, count)| (flag.into(), count)).collect(),
    }
}
