//! Where the beats of a message wait for check symbols that are found all at once.

use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, bit, bus, slice};
use crate::parts::delay;
use crate::stream::facts::{Invariant, condition};
use crate::stream::stage::Stage;

/// The check symbols come `wait` clocks after the frame's last beat.
pub(crate) fn stage(frame: &FrameShape, wait: usize) -> Stage {
    let header = "Delays the beats of a frame until its check symbols are known. The beats that are to hold those \
                  follow one another without a gap, so each is in a known register then, with zeros in their lanes.";
    let (mut module, beat) =
        (Module::clocked("codeword", header), bus("beat_data", frame.bus.bits()));
    let parity = bus("parity", frame.checks() * frame.bus.symbol_bits);
    module.ports([bit("beat_valid"), bit("beat_last"), beat.clone()].map(|it| it.input()));
    module.ports([bit("parity_valid"), parity.clone()].map(|it| it.input()));
    module.ports(
        [bit("result_valid"), bit("result_last"), beat.renamed("result_data")]
            .map(|it| it.output()),
    );

    let (last, first) = (frame.beats() - 1, frame.message / frame.lanes);
    let latency = wait + last - first + 1;
    let mut data = delay::add(&mut module, &beat, wait, "");
    let checks = parity.renamed(
        module
            .define(parity.renamed("checks"), format!("parity_valid ? parity : {}", parity.zero())),
    );
    for index in (first..=last).rev() {
        let (low, start) = (index * beat.bits, frame.message * frame.bus.symbol_bits);
        let own = match start.saturating_sub(low) {
            0 => slice(&checks, low - start, beat.bits),
            below => format!("{{{}, {below}'d0}}", slice(&checks, 0, beat.bits - below)),
        };
        let name = if index == first { "result_data".into() } else { format!("joined{index}") };
        module.registers([beat.renamed(&name).takes(format!("{data} | {own}"))]);
        data = name;
    }

    module.comment("Bit i of each is a flag of a beat, i clocks later.");
    for flag in ["valid", "last"] {
        module.history(&format!("{flag}_after"), &format!("beat_{flag}"), latency);
    }
    ["valid", "last"].into_iter().for_each(|flag| {
        module.assign(format!("result_{flag}"), format!("{flag}_after[{latency}]"))
    });
    let register = |bit: usize| Invariant::Register {
        valid: condition([&format!("valid_after[{bit}]")]),
        last: condition([&format!("last_after[{bit}]")]),
    };
    Stage::new("Codeword", Instance::of(module), latency, "from a beat in to that beat out")
        .keeps((0..latency).map(register))
}
