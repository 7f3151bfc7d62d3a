//! Frames that `tlast` and `tkeep` end at any length.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::framer::{Lanes, Places};

use super::input::{begin, finish_encoder, last_beat};
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, bit, bus, slice};
use crate::stream::facts::{BeatCounter, Invariant, Place};
use crate::stream::stage::Stage;

/// Finds the lanes of a beat that count, in an input of at most `longest` symbols.
fn scan_lanes(module: &mut Module, frame: &FrameShape, longest: usize) {
    let (bits, lanes) = (frame.length_bits(), frame.lanes);
    module.literal(bus("LANES", bits), format!("{bits}'d{lanes}"));
    module.literal(bus("CHECKS", bits), format!("{bits}'d{}", frame.checks()));
    let (each, symbol_bits) = (Loop::new("lane", lanes), frame.bus.symbol_bits);
    module.logic(Lanes { lanes, each, symbol_bits, bits, longest });
}

fn invariants(frame: &FrameShape) -> [Invariant; 2] {
    let counter = BeatCounter {
        signal: "position".into(),
        width: frame.length_bits(),
        stride: frame.lanes,
        flags: Vec::new(),
    };
    let [padding, ending, count, received] =
        ["padding", "ending", "count", "received"].map(String::from);
    [
        Invariant::Counted { place: Place::Input, counter },
        Invariant::Lengths { padding, ending, count, received },
    ]
}

pub(crate) fn encoder(frame: &FrameShape) -> Stage {
    let header = format!(
        "Cuts the input into messages that end with tlast, or else after {} symbols. It then sends zeros, \
         and holds the input off, until the check symbols have had their turn.",
        frame.message
    );
    let (places, lanes) = (frame.length_bits(), frame.lanes);
    let symbols = bus("beat_symbols", bits(lanes)).about("how many lanes hold message symbols");
    let (keep, message_last) =
        (bus("beat_keep", lanes).about("the lanes of the codeword"), bit("beat_message_last"));
    let mut module = begin(
        header,
        frame,
        false,
        [&symbols, &message_last, &keep].map(|it| it.clone().output()).into(),
    );
    scan_lanes(&mut module, frame, frame.message);
    module.define(bus("left", places).about("of the codeword"), "total + CHECKS - position");
    module.define(bit("closing"), "(ending || padding) && left <= LANES");
    module.ignore("present", &["present".into()]);
    module.logic(Places { bits: places });
    let count = slice(&bus("count", places), 0, symbols.bits);
    let registers = [
        bit("beat_valid").takes("step").reset(),
        bit("beat_last").takes("closing"),
        bus("beat_data", frame.bus.bits()).takes("masked"),
        symbols.takes(count),
        message_last.takes("ending"),
        keep.takes(format!("closing ? ~(~{lanes}'d0 << left) : ~{lanes}'d0")),
    ];
    module.registers(registers.map(|register| register.when("room")));
    finish_encoder(module, frame, None).keeps(invariants(frame))
}

/// `marks_end` adds `beat_ends`, the lane of the last symbol.
pub(crate) fn decoder(frame: &FrameShape, erasures: bool, marks_end: bool) -> Stage {
    let (places, lanes, least) = (frame.length_bits(), frame.lanes, frame.spacing());
    let header = format!(
        "Cuts the input into frames that end with tlast, or else after {} symbols. It then sends zeros, and \
         holds the input off, until the frame has lasted the {least} beats that the solver needs.",
        frame.symbols
    );
    let ends =
        bus("beat_ends", lanes).about("the lane of the frame's last symbol").only_if(marks_end);
    let length = bus("beat_length", places).about("with beat_last: the symbols to decode");
    let aborted = bit("beat_aborted").about("with beat_last: they did not include a message");
    let step = bit("step").about("a beat enters");
    let mut module = begin(
        header,
        frame,
        erasures,
        [&ends, &length, &aborted, &step].map(|it| it.clone().output()).into(),
    );
    scan_lanes(&mut module, frame, frame.symbols);
    let mut closing = "(ending || padding)".to_owned();
    if least > 1 {
        let earliest = bus("EARLIEST_END", places)
            .about("the position of the last beat of the shortest frame");
        module.literal(earliest, format!("{places}'d{}", (least - 1) * lanes));
        closing += " && position >= EARLIEST_END";
    }
    module.define(bit("closing"), closing);
    module.ignore("present", &Vec::from_iter((!marks_end && !erasures).then(|| "present".into())));
    module.define(aborted, "received <= CHECKS");
    module.define(length, format!("beat_aborted ? CHECKS + {places}'d1 : received"));
    module.logic(Places { bits: places });
    module.registers([
        bit("beat_valid").takes("step").reset(),
        bit("beat_last").takes("step && closing").reset(),
        bus("beat_data", frame.bus.bits()).takes("masked"),
        bus("beat_erased", lanes).only_if(erasures).takes("s_axis_tuser & present"),
        ends.takes(format!("ending ? present & ~(present >> 1) : {lanes}'d0")),
    ]);
    Stage::new(
        "Framing",
        Instance::of(module),
        frame.beats(),
        "from a full frame's first beat in to its last beat out",
    )
    .every(frame.beats())
    .provides("reserve", "step")
    .keeps(invariants(frame))
    .keeps(last_beat(frame, "beat_length"))
}
