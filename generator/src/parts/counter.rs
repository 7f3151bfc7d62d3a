//! Counters of beats and of places.

use cyclotome_model::Field;
use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::counter::{Advance, LastAhead, Lfsr, Position};

use crate::codec::frame::FrameShape;
use crate::hdl::{Module, bit, bus};
use crate::stream::facts::{BeatCounter, Count, Mark};

/// The maximal LFSR of 2 to 24 bits.
pub fn lfsr_of_width(width: usize) -> Lfsr {
    let poly = Field::new(2, width).expect("no counter is wider than a field").poly() as usize;
    Lfsr { width, taps: (0..width).fold(0, |taps, i| taps << 1 | (poly >> i & 1)) }
}

/// The narrowest LFSR with at least this many states.
pub(crate) fn lfsr(states: usize) -> Lfsr {
    lfsr_of_width(bits(states).max(2))
}

/// Adds a counter modulo `period` that advances on `step`, which may be `1'b1`. It has registered flags: the first at
/// its last count, and the others at the counts given.
pub(crate) fn counter(
    module: &mut Module,
    name: &'static str,
    step: &str,
    period: usize,
    last: &str,
    others: &[(&str, usize)],
) -> Count {
    let marks = [(last, period - 1)].into_iter().chain(others.iter().copied());
    let marks: Vec<(String, usize)> = marks.map(|(flag, count)| (flag.into(), count)).collect();
    let lfsr = lfsr(period);
    let count = Count { signal: name.into(), width: lfsr.width, period, marks };
    if period == 1 {
        count.marks.iter().for_each(|(flag, _)| drop(module.define(bit(flag), "1'b1")));
        return count;
    }

    module.function(Advance { name, lfsr });
    module.comment(format!("Counts from 0 to {}. Each flag is decided a count ahead.", period - 1));
    let state = bus(name, lfsr.width);
    let (step, wrap) = match step {
        "1'b1" => ("", format!("rst || {last}")),
        _ => (step, format!("rst || ({step} && {last})")),
    };
    let mut registers = vec![
        state.clone().takes(format!("next_{name}({name})")).when(step).set_by(&wrap, state.zero()),
    ];
    for (flag, index) in &count.marks {
        let next = index.checked_sub(1).map_or(last.into(), |before| {
            let constant = format!("{}_{before}", name.to_uppercase());
            let value = lfsr.sequence().nth(before).unwrap_or(0);
            let about = format!("the LFSR's state at count {before}");
            module.literal(
                state.renamed(&constant).about(about),
                format!("{}'h{value:0digits$x}", lfsr.width, digits = lfsr.width.div_ceil(4)),
            );
            format!("{name} == {constant}")
        });
        let flag = bit(flag).about(format!("at count {index}"));
        registers.push(
            flag.takes(next).when(step).set_by("rst", format!("1'b{}", u8::from(*index == 0))),
        );
    }
    module.registers(registers);
    count
}

/// Adds the counter of a frame whose `length` is a signal: `position`, `at_last`, and `present`,
/// which has the lanes that hold a symbol other than the last `dropped`.
pub(crate) fn position(
    module: &mut Module,
    frame: &FrameShape,
    step: &'static str,
    dropped: usize,
) -> BeatCounter {
    let (bits, lanes, least) = (frame.length_bits(), frame.lanes, frame.spacing());
    if least > 1 {
        module.reg(bit("at_last"))
    } else {
        module.wire(bit("at_last"))
    }
    module.logic(Position { bits, lanes, step });
    match least {
        1 => module.assign("at_last", "position + STRIDE >= length"),
        _ => module.logic(LastAhead { bits, least: least * lanes, step }),
    }
    let mut spent = "position".to_owned();
    if dropped > 0 {
        module.literal(
            bus("DROPPED", bits).about("the check symbols, which never leave"),
            format!("{bits}'d{dropped}"),
        );
        spent = module.define(bus("spent", bits), "position + DROPPED");
    }
    let present = match lanes {
        1 => format!("length > {spent}"),
        _ => format!("length > {spent} ? ~(~{lanes}'d0 << (length - {spent})) : {lanes}'d0"),
    };
    module.define(bus("present", lanes), present);
    let flags = Vec::from_iter((least > 1).then(|| ("at_last".into(), Mark::Last)));
    BeatCounter { signal: "position".into(), width: bits, stride: lanes, flags }
}
