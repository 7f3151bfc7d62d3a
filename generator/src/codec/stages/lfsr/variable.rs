//! The divider for messages of any length.

use cyclotome_model::Code;
use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::lfsr::{VariableIn, VariableOut};

use super::division::{EQUATION, begin, checks, division, finish, literal, masks, step};
use crate::codec::frame::FrameShape;
use crate::hdl::{bit, bus};
use crate::parts::symbols;
use crate::stream::stage::Stage;

/// The code must be cyclic.
pub(crate) fn variable(code: &Code, frame: &FrameShape) -> Stage {
    let header = "Divides a message of any length by the generator polynomial, then shifts the remainder out \
                  from the lane after the last message symbol.";
    let (beat, shift_bits) = (frame.bus.elements(), bits(frame.lanes));
    let flags = [bus("beat_symbols", shift_bits), bit("beat_message_last"), bit("beat_last")];
    let (mut module, data) =
        begin(format!("{header}{EQUATION}"), frame, flags.map(|flag| flag.input()));
    let checks = checks(code, frame) * frame.bus.element_bits();
    let front =
        symbols::difference(&mut module, frame.bus, &format!("current[{}:0]", beat - 1), &data);
    module.logic(VariableIn { bus: frame.bus, checks, shift_bits, front });
    module.instantiate(step(division(&[code], frame, 0)).with("remainder", "staying"));
    let (masks, mut masked) = (masks(code, frame), "remainder".to_owned());
    if masks.iter().any(|&mask| mask != 0) {
        module.literal(bus("MASK", checks).about("parity_xor"), literal(code, frame, &masks));
        masked += " ^ MASK";
    }
    let sent = frame.checks() * frame.bus.element_bits();
    if sent < checks {
        module.literal(
            bus("SENT", checks).about("the rest is punctured"),
            format!("~(~{checks}'d0 << {sent})"),
        );
        masked = format!("({masked}) & SENT");
    }
    module.logic(VariableOut { beat, checks, shift_bits, masked });
    finish(module)
}
