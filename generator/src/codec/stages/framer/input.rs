//! What all framers share: the stream's handshake.

use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Port, Signal, bit, bus};
use crate::stream::facts::{Count, Invariant, condition};
use crate::stream::stage::Stage;

/// A framer with the stream's ports, these outputs, `padding` and `step`.
pub(super) fn begin(
    header: String,
    frame: &FrameShape,
    erasures: bool,
    outputs: Vec<Port>,
) -> Module {
    begin_with(
        header,
        frame,
        erasures,
        bus("s_axis_tkeep", frame.lanes).only_if(frame.min_beats.is_some()),
        outputs,
    )
}

/// The same, with another input that tells the length of a frame.
pub(super) fn begin_with(
    header: String,
    frame: &FrameShape,
    erasures: bool,
    length: Signal,
    outputs: Vec<Port>,
) -> Module {
    let mut module = Module::clocked("framer", header);
    module.ports([
        bus("s_axis_tdata", frame.bus.bits()).input(),
        length.input(),
        bus("s_axis_tuser", frame.lanes).only_if(erasures).input(),
        bit("s_axis_tvalid").input(),
        bit("s_axis_tready").output(),
        bit("s_axis_tlast").input(),
    ]);
    module.ports([bit("room").about("the core can take a beat").input()]);
    let beat = [bit("beat_valid"), bit("beat_last"), bus("beat_data", frame.bus.bits())];
    let erased = bus("beat_erased", frame.lanes).only_if(erasures);
    module.ports(beat.into_iter().chain([erased]).map(|signal| signal.output()).chain(outputs));

    module.reg(bit("padding").about("zeros stand in for the input"));
    module.define(bit("step"), "room && (s_axis_tvalid || padding)");
    module.assign("s_axis_tready", "room && !padding");
    module
}

/// The stage of an encoder's framer, which counts its beats in `counter` if frames have one length.
pub(super) fn finish_encoder(module: Module, frame: &FrameShape, counter: Option<Count>) -> Stage {
    let instance = Instance::of(module).with("room", "moving");
    Stage::new("Framing", instance, 1, "from a beat in to that beat out")
        .every(frame.beats())
        .keeps([
            Invariant::Output { step: condition(["step"]), counter },
            Invariant::Register {
                valid: condition(["beat_valid"]),
                last: condition(["beat_last"]),
            },
        ])
}

/// When a decoder's framer gives the last beat of a frame of any length, with its length or mode in `key`.
pub(super) fn last_beat(frame: &FrameShape, key: &str) -> [Invariant; 2] {
    let from = frame.beats() as i64;
    [
        Invariant::window("beat_last", from, 1),
        Invariant::Keyed { signal: key.into(), low: 0, from, clocks: 1 },
    ]
}
