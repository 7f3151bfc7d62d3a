//! Frames whose length follows from their mode.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::framer::{InMessage, Padding};
use cyclotome_rtl_templates::hex;

use super::input::{begin_with, finish_encoder};
use crate::frame::FrameShape;
use crate::hdl::{Instance, Module, Signal, bit, bus};
use crate::sharing::{Member, Sharing};
use crate::stage::Stage;

fn begin(frame: &FrameShape, sharing: &Sharing, erasures: bool, outputs: &[Signal]) -> Module {
    let header = "Cuts the input into frames as long as their modes say. After an early tlast, and in place of check \
        symbols that are yet to be made, it sends zeros and holds the input off.";
    let outputs =
        outputs.iter().cloned().chain([sharing.table.mode("beat_mode")]).map(Signal::output);
    begin_with(header.into(), frame, erasures, sharing.table.mode("s_axis_mode"), outputs.collect())
}

/// The mask, of the shape of `all`, of the lanes that hold one of so many `symbols` on a beat with `at_end`.
fn filled(
    module: &mut Module,
    sharing: &Sharing,
    all: &Signal,
    at_end: &str,
    symbols: fn(&Member) -> usize,
) -> Option<String> {
    let used = sharing.column(|it| it.frame.last_lanes(symbols(it)) * all.bits / it.frame.lanes);
    used.iter().any(|&used| used < all.bits).then(|| {
        let masks = Vec::from_iter(
            used.iter().map(|&used| hex(&Vec::from_iter((0..all.bits).map(|bit| bit < used)))),
        );
        format!(
            "{at_end} ? {} : ~{}",
            sharing.table.literals(module, all, "mode", &masks),
            all.zero()
        )
    })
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
    let mask = filled(module, sharing, &all, at_end, symbols).map(|mask| format!(" & ({mask})"));
    format!("padding ? {} : {}{}", port.zero(), port.name, mask.unwrap_or_default())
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
    table.count_beats(&mut module, "at_last", &ends);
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
        filled(&mut module, sharing, &keep.renamed("last_keep"), "at_last", |it| it.frame.symbols);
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
    finish_encoder(module, frame, None)
}

pub(crate) fn decoder(frame: &FrameShape, sharing: &Sharing, erasures: bool) -> Stage {
    let (table, length) =
        (&sharing.table, bus("beat_length", frame.length_bits()).about("the symbols of the frame"));
    let dropped = length
        .renamed("beat_dropped")
        .about("those that will not leave")
        .only_if(frame.output < frame.symbols);
    let aborted = bit("beat_aborted").about("with beat_last: the frame ended early");
    let outputs =
        [length.clone(), dropped.clone(), aborted.clone(), bit("step").about("a beat enters")];
    let mut module = begin(frame, sharing, erasures, &outputs);
    table.count_beats(
        &mut module,
        "at_last",
        &[("last", sharing.column(|it| it.frame.beats() - 1))],
    );
    module.logic(Padding { ends: "s_axis_tlast" });
    let (data, erased) =
        (bus("beat_data", frame.bus.bits()), bus("beat_erased", frame.lanes).only_if(erasures));
    let [symbols, flags] = [data.renamed("s_axis_tdata"), erased.renamed("s_axis_tuser")]
        .map(|port| masked(&mut module, sharing, port, "at_last", |it| it.frame.symbols));
    let lengths = sharing.column(|it| it.frame.symbols);
    let lengths = table.numbers(&mut module, &length.renamed("length"), "mode", &lengths);
    let drops = sharing.column(|it| it.frame.symbols - it.frame.output);
    let drops = table.numbers(&mut module, &dropped.renamed("dropped"), "mode", &drops);
    module.registers([
        bit("beat_valid").takes("step").reset(),
        bit("beat_last").takes("step && at_last").reset(),
        data.takes(symbols),
        erased.takes(flags),
        aborted.takes("padding"),
        table.mode("beat_mode").takes("mode"),
        length.takes(lengths),
        dropped.takes(drops),
    ]);
    let span = "from the first beat of the longest frame in to its last beat out";
    Stage::new("Framing", Instance::of(module), frame.beats(), span)
        .every(frame.beats())
        .provides("reserve", "step")
        .opaque()
}
