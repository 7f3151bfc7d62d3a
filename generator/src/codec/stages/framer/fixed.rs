//! Frames that all have one length.

use cyclotome_rtl_templates::framer::{InMessage, Padding};

use super::input::{begin, finish_encoder};
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Register, Signal, bit, bus, slice};
use crate::parts::counter::counter;
use crate::stream::facts::{Count, Invariant, condition};
use crate::stream::stage::Stage;

/// What a decoder is told besides the symbols.
#[derive(Clone, Copy)]
pub(crate) struct Marks {
    pub erasures: bool,
    /// That an adapter has filled a frame which ended early.
    pub aborted: bool,
}

/// Counts the beats, and returns the counter. If the frame goes on after `marked` beats, it has
/// `at_message_last`, and if it `follows` the message also `in_message`.
fn count_beats(module: &mut Module, frame: &FrameShape, marked: usize, follows: bool) -> Count {
    let marks = &[("at_message_last", marked - 1)][..usize::from(marked < frame.beats())];
    let count = counter(module, "beat", "step", frame.beats(), "at_last", marks);
    if follows && !marks.is_empty() {
        module.reg(bit("in_message"));
        module.logic(InMessage {});
    }
    count
}

/// A port of `width` bits a lane, with zeros for padding and in the lanes past the last symbol.
fn masked(port: &str, width: usize, frame: &FrameShape, symbols: usize, at_end: &str) -> String {
    let (all, used) = (bus(port, frame.lanes * width), frame.last_lanes(symbols) * width);
    let always = format!("padding ? {used}'d0 : {}", slice(&all, 0, used));
    match all.bits - used {
        0 => always,
        spare => {
            format!("{{padding || {at_end} ? {spare}'d0 : {}, {always}}}", slice(&all, used, spare))
        }
    }
}

/// For an LFSR, which is told of the message. `marks_end` adds `beat_message_last`.
pub(crate) fn encoder(frame: &FrameShape, marks_end: bool) -> Stage {
    of_messages(frame, true, marks_end)
}

/// For an encoder that only needs zeros in place of the check symbols.
pub(crate) fn zero_checks(frame: &FrameShape) -> Stage {
    of_messages(frame, false, false)
}

fn of_messages(frame: &FrameShape, marks_message: bool, marks_end: bool) -> Stage {
    let header = format!(
        "Cuts the input into messages, and passes each on as a frame of {} beats. After an early tlast, \
         and while the check symbols leave, it sends zeros and holds the input off.",
        frame.beats()
    );
    let message =
        bit("beat_message").about("the beat holds message symbols").only_if(marks_message);
    let message_last = bit("beat_message_last").only_if(marks_end);
    let mut module =
        begin(header, frame, false, vec![message.clone().output(), message_last.clone().output()]);
    let count = count_beats(&mut module, frame, frame.beats_of(frame.message), marks_message);
    let (at_end, in_message, ends) = match count.marks.len() {
        1 => ("at_last", "1'b1", "s_axis_tlast"),
        _ => ("at_message_last", "in_message", "s_axis_tlast || at_message_last"),
    };
    module.logic(Padding { ends });
    let data = masked("s_axis_tdata", frame.bus.symbol_bits, frame, frame.message, at_end);
    let registers = [
        bit("beat_valid").takes("step").reset(),
        bit("beat_last").takes("step && at_last").reset(),
        bus("beat_data", frame.bus.bits()).takes(data),
        message.takes(in_message),
        message_last.takes(at_end),
    ];
    module.registers(registers.map(|register| register.when("room")));
    finish_encoder(module, frame, Some(count))
}

/// For a frame buffer that must be asked for room. `shows_step` is for a ROM that must keep in step.
pub(crate) fn decoder(frame: &FrameShape, marks: Marks, shows_step: bool) -> Stage {
    let split = frame.beats_of(frame.output) < frame.beats();
    let reserve =
        bit("reserve").about("a beat enters that the frame buffer will store").only_if(split);
    let step = bit("step").about("a beat enters").only_if(shows_step || !split);
    let (mut module, input) = of_codewords(frame, marks, split, &[step, reserve.clone()]);
    module.define(reserve, "step && in_message");
    module.registers(beat_registers(frame, marks));
    finish_decoder(Instance::of(module), frame, input)
        .provides("reserve", if split { "reserve" } else { "step" })
}

/// For stages that stall with it. If they store beats, `beat_stored` marks those that will leave.
pub(crate) fn in_lockstep(frame: &FrameShape, marks: Marks, stores: bool) -> Stage {
    let split = stores && frame.beats_of(frame.output) < frame.beats();
    let stored = bit("beat_stored").about("the frame buffer is to store it").only_if(split);
    let (mut module, input) = of_codewords(frame, marks, split, std::slice::from_ref(&stored));
    let registers = [stored.takes("step && in_message").reset()]
        .into_iter()
        .chain(beat_registers(frame, marks));
    module.registers(registers.map(|register| register.when("room")));
    finish_decoder(Instance::of(module).with("room", "moving"), frame, input)
        .provides("beat_stored", if split { "beat_stored" } else { "beat_valid" })
}

/// A decoder's framer with these further outputs, and its count. If it is `split`, it has `in_message`.
fn of_codewords(
    frame: &FrameShape,
    marks: Marks,
    split: bool,
    outputs: &[Signal],
) -> (Module, Invariant) {
    let header = format!(
        "Cuts the input into frames of {} beats, and passes each beat on a clock later. After an early \
         tlast it sends zeros and holds the input off.",
        frame.beats()
    );
    let aborted = bit("beat_aborted").about("with beat_last: the frame ended early");
    let outputs = [&aborted].into_iter().chain(outputs).map(|it| it.clone().output());
    let mut module = begin(header, frame, marks.erasures, outputs.collect());
    module.ports([bit("s_axis_aborted").only_if(marks.aborted).input()]);
    let stored = if split { frame.beats_of(frame.output) } else { frame.beats() };
    let counter = count_beats(&mut module, frame, stored, true);
    module.logic(Padding { ends: "s_axis_tlast" });
    (
        module,
        Invariant::Input {
            step: "step".into(),
            counter,
            stored: split.then(|| "in_message".into()),
        },
    )
}

fn beat_registers(frame: &FrameShape, marks: Marks) -> [Register; 5] {
    let masked = |port, width| masked(port, width, frame, frame.symbols, "at_last");
    [
        bit("beat_valid").takes("step").reset(),
        bit("beat_last").takes("step && at_last").reset(),
        bus("beat_data", frame.bus.bits()).takes(masked("s_axis_tdata", frame.bus.symbol_bits)),
        bus("beat_erased", frame.lanes).only_if(marks.erasures).takes(masked("s_axis_tuser", 1)),
        bit("beat_aborted").takes(if marks.aborted {
            "padding || s_axis_aborted"
        } else {
            "padding"
        }),
    ]
}

fn finish_decoder(instance: Instance, frame: &FrameShape, input: Invariant) -> Stage {
    let (signal, from) = (condition(["beat_last"]), frame.beats() as i64);
    Stage::new(
        "Framing",
        instance,
        frame.beats(),
        "from a frame's first beat in to its last beat out",
    )
    .every(frame.beats())
    .keeps([input, Invariant::Window { signal, from, clocks: 1, given: Vec::new() }])
}
