//! Frames whose length follows from their mode.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::framer::{InMessage, Padding};

use super::input::{begin_with, finish_encoder, last_beat};
use crate::codec::frame::FrameShape;
use crate::codec::shared_modes::{Member, Sharing};
use crate::hdl::{Instance, Module, Signal, bit, bus};
use crate::stream::facts::{BeatCounter, Invariant, Place};
use crate::stream::stage::Stage;

fn begin(frame: &FrameShape, sharing: &Sharing, erasures: bool, outputs: &[Signal]) -> Module {
    let header = "Cuts the input into frames as long as their modes say. After an early tlast, and in place of check \
        symbols that are yet to be made, it sends zeros and holds the input off.";
    let outputs =
        outputs.iter().cloned().chain([sharing.table.mode("beat_mode")]).map(Signal::output);
    begin_with(header.into(), frame, erasures, sharing.table.mode("s_axis_mode"), outputs.collect())
}

/// An input with zeros for padding, and past the last of so many `symbols`.
fn masked(
    module: &mut Module,
    sharing: &Sharing,
    port: Signal,
    at_end: &str,
    symbols: fn(&Member) -> usize,
) -> String {
    let all = port.renamed(port.name.replace("s_axis_t", "last_"));
    let mask = sharing.filled(module, &all, at_end, symbols).map(|mask| format!(" & ({mask})"));
    format!("padding ? {} : {}{}", port.zero(), port.name, mask.unwrap_or_default())
}

fn invariants(counter: BeatCounter) -> [Invariant; 2] {
    [
        Invariant::Counted { place: Place::Input, counter },
        Invariant::Held { signal: "held_mode".into() },
    ]
}

pub(crate) fn encoder(frame: &FrameShape, sharing: &Sharing) -> Stage {
    let (lanes, table) = (frame.lanes, &sharing.table);
    let symbols = bus("beat_symbols", bits(lanes)).about("how many lanes hold message symbols");
    let (keep, message_last) =
        (bus("beat_keep", lanes).about("the lanes of the codeword"), bit("beat_message_last"));
    let mut module =
        begin(frame, sharing, false, &[symbols.clone(), message_last.clone(), keep.clone()]);
    let ends = [
        ("last", sharing.column(|it| it.frame.beats() - 1)),
        ("message_last", sharing.column(|it| it.frame.beats_of(it.frame.message) - 1)),
    ];
    let counter = table.count_input(&mut module, "at_last", &ends);
    module.reg(bit("in_message"));
    module.logic(InMessage {});
    module.logic(Padding { ends: "s_axis_tlast || at_message_last" });
    let data = masked(
        &mut module,
        sharing,
        bus("s_axis_tdata", frame.bus.bits()),
        "at_message_last",
        |it| it.frame.message,
    );
    let last = sharing.column(|it| it.frame.last_lanes(it.frame.message));
    let last = table.numbers(&mut module, &symbols.renamed("last_symbols"), "mode", &last);
    let count = format!(
        "at_message_last ? {last} : in_message ? {}'d{lanes} : {}",
        symbols.bits,
        symbols.zero()
    );
    let kept =
        sharing.filled(&mut module, &keep.renamed("last_keep"), "at_last", |it| it.frame.symbols);
    let registers = [
        bit("beat_valid").takes("step").reset(),
        bit("beat_last").takes("at_last"),
        bus("beat_data", frame.bus.bits()).takes(data),
        table.mode("beat_mode").takes("mode"),
        symbols.takes(count),
        message_last.takes("at_message_last"),
        keep.takes(kept.unwrap_or(format!("~{lanes}'d0"))),
    ];
    module.registers(registers.map(|register| register.when("room")));
    finish_encoder(module, frame, None).keeps(invariants(counter))
}

pub(crate) fn decoder(frame: &FrameShape, sharing: &Sharing, erasures: bool) -> Stage {
    let table = &sharing.table;
    let aborted = bit("beat_aborted").about("with beat_last: the frame ended early");
    let outputs = [aborted.clone(), bit("step").about("a beat enters")];
    let mut module = begin(frame, sharing, erasures, &outputs);
    let counter = table.count_input(
        &mut module,
        "at_last",
        &[("last", sharing.column(|it| it.frame.beats() - 1))],
    );
    module.logic(Padding { ends: "s_axis_tlast" });
    let (data, erased) =
        (bus("beat_data", frame.bus.bits()), bus("beat_erased", frame.lanes).only_if(erasures));
    let [symbols, flags] = [data.renamed("s_axis_tdata"), erased.renamed("s_axis_tuser")]
        .map(|port| masked(&mut module, sharing, port, "at_last", |it| it.frame.symbols));
    module.registers([
        bit("beat_valid").takes("step").reset(),
        bit("beat_last").takes("step && at_last").reset(),
        data.takes(symbols),
        erased.takes(flags),
        aborted.takes("padding"),
        table.mode("beat_mode").takes("mode"),
    ]);
    let span = "from the first beat of the longest frame in to its last beat out";
    Stage::new("Framing", Instance::of(module), frame.beats(), span)
        .every(frame.beats())
        .provides("reserve", "step")
        .keeps(invariants(counter))
        .keeps(last_beat(frame, "beat_mode"))
}
