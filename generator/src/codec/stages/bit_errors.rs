//! Counts the bits that the decoder sets, and those that it clears.

use super::count;
use crate::codec::frame::FrameShape;
use crate::codec::last_row;
use crate::hdl::{Module, Signal, bit, bus, choice, concatenation};
use crate::parts::counter::{lfsr, pointer, population};
use crate::parts::memory::{Read, ram};

/// Each count has so many `bits`, and a beat is `waiting` for its errors for at most so many clocks.
pub(super) fn module(frame: &FrameShape, bits: usize, waiting: usize) -> Module {
    let header = "Counts the bits that the errors found change from 0 to 1, and from 1 to 0. The received beats wait for \
        their errors in a ring of their own, as the frame buffer gives them too late, and no check symbols.";
    let (mut module, data) =
        (Module::clocked("bit_errors", header), bus("beat_data", frame.bus.bits()));
    let parity = bus("parity_error", frame.depth * frame.bus.symbol_bits).only_if(frame.extended);
    module.ports([bit("beat_valid").input(), data.clone().input()]);
    let found = [
        bit("soon").about("valid, a clock earlier"),
        bit("valid"),
        bit("last"),
        data.renamed("errors"),
    ];
    module.ports(found.map(|it| it.input()));
    module.ports([
        parity.clone().about("with the counts").input(),
        bus("flipped", 2 * bits).about("{cleared, set}").output(),
    ]);

    let places = lfsr(waiting + 1);
    pointer(&mut module, "write_pointer", "beat_valid", places);
    pointer(&mut module, "read_pointer", "soon", places);
    let ring = ram(data.bits, places.width, Read::Registered)
        .wired([
            ("write", "beat_valid"),
            ("write_address", "write_pointer"),
            ("write_data", "beat_data"),
        ])
        .wired([("read", "soon"), ("read_address", "read_pointer"), ("read_data", "received")]);
    module.instantiate(ring);
    let overall = frame.extended.then(|| {
        let row = last_row::keep(&mut module, frame, &data.renamed("received"), "valid");
        let row = parity.renamed(module.define(parity.renamed("parity"), row));
        module.delayed(&row, count::latency(frame) - 1)
    });
    let [set, cleared] = [("set", "~"), ("cleared", "")].map(|(name, sign)| {
        let counter = count::of_bits(frame, bits).labelled(name);
        module.instantiate(
            counter.with("flags", format!("errors & {sign}received")).with("totals", name),
        );
        let Some(overall) = &overall else { return name.to_owned() };
        let sum = bus(format!("parity_{name}"), bits);
        population(&mut module, &sum, &parity.renamed(format!("parity_error & {sign}{overall}")));
        format!("{name} + {}", sum.name)
    });
    module.assign("flipped", format!("{{{cleared}, {set}}}"));
    module
}

/// The same for a whole word, in a top without a clock: drives its port `bit_errors`, which is zero if it `failed`.
pub(crate) fn of_word(top: &mut Module, bits: usize, errors: &Signal, failed: &str) {
    let (received, both) = (top.resolve("received"), bus("bit_errors", 2 * bits));
    let counts = [("cleared", " & "), ("set", " & ~")].map(|(name, mask)| {
        population(
            top,
            &bus(name, bits),
            &errors.renamed([&errors.name, mask, &received].concat()),
        );
        name.to_owned()
    });
    top.assign(&both.name, choice(failed, &both.zero(), &concatenation(counts)));
}
