//! The input stage of both streaming cores.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::parts::Counter;
use cyclotome_rtl_templates::shared::{Framer, VariableFramer};

use crate::architecture::Architecture;
use crate::modules::{self, Modules};
use crate::ports::Side;

/// Whether the decoder must know the lane where a frame ends, to find the masked check symbols.
pub(crate) fn marks_end(design: &Architecture) -> bool {
    design.options.variable_length && design.layout().offset.iter().any(|&offset| offset != 0)
}

pub(crate) fn build(design: &Architecture, modules: &mut Modules, side: Side) {
    let (frame, bus, module) =
        (&design.frame, design.frame.bus, format!("{}_framer", design.top(side)));
    let (encoder, longest) = (side == Side::Encoder, design.symbols(side).0);
    let erasures = !encoder && design.options.decoding.erasures;
    if let Some(min_beats) = frame.min_beats {
        let (ends, checks) = (!encoder && marks_end(design), frame.checks());
        let (count_bits, shift_bits) = (frame.length_bits(), bits(frame.lanes));
        return modules.add(
            &module.clone(),
            VariableFramer {
                module,
                bus,
                encoder,
                erasures,
                ends,
                longest,
                checks,
                min_beats,
                count_bits,
                shift_bits,
            },
        );
    }
    let counter = counter(design, side);
    let shows_step = !encoder && design.code().generator().is_none();
    let split = counter.marks.len() > 1;
    modules.add(
        &module.clone(),
        Framer {
            module,
            bus,
            encoder,
            erasures,
            shows_step,
            counter,
            split,
            last_lanes: frame.last_lanes(longest),
        },
    );
}

/// The counter of a frame's beats, with a mark at the message's last beat if more follow.
pub fn counter(design: &Architecture, side: Side) -> Counter {
    let frame = &design.frame;
    let message = frame.beats_of(if side == Side::Encoder { frame.message } else { frame.output });
    let marks = &[("at_message_last", message - 1)][..usize::from(message < frame.beats())];
    modules::counter("beat", "step", frame.beats(), "at_last", marks)
}
