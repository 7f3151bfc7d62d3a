//! The divider for several codes.

use cyclotome_model::Code;
use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::hex;
use cyclotome_rtl_templates::lfsr::{Registers, VariableIn, VariableOut};

use super::cascade::Cascade;
use super::division::{EQUATION, begin, checks, division, finish, literal, masks, step};
use crate::codec::frame::FrameShape;
use crate::codec::shared_modes::{Member, Sharing};
use crate::hdl::{Module, Signal, bit, bus, slice};
use crate::parts::lane_mask;
use crate::stream::stage::Stage;

/// The codes that differ in their division, and which of them each mode has.
struct Generators<'a> {
    codes: Vec<&'a Code>,
    chosen: Vec<usize>,
}

impl<'a> Generators<'a> {
    fn new(frame: &FrameShape, sharing: &'a Sharing) -> Self {
        let (mut known, mut codes) = (Vec::new(), Vec::new());
        let index = |member: &'a Member| {
            let masks = division(&[&member.code], frame, frame.lanes).masks();
            known.iter().position(|known| *known == masks).unwrap_or_else(|| {
                known.push(masks);
                codes.push(&member.code);
                codes.len() - 1
            })
        };
        let chosen = sharing.members.iter().map(index).collect();
        Self { codes, chosen }
    }

    /// Drives `feedbacks` with a copy of `feedback` for each generator, which is zero unless that is the mode's.
    fn gate(&self, module: &mut Module, sharing: &Sharing, feedback: &Signal) -> Signal {
        module.comment("Only the generator of the mode gets the feedback. That is cheaper than to choose among their results.");
        let (count, all) =
            (self.codes.len(), feedback.renamed("feedbacks").times(self.codes.len()));
        let marks = Vec::from_iter(
            self.chosen.iter().map(|&own| hex(&Vec::from_iter((0..count).map(|i| i == own)))),
        );
        let marks = sharing.table.literals(module, &bus("generator", count), "beat_mode", &marks);
        lane_mask::add(module, count, &all, &format!("{{{count}{{{}}}}}", feedback.name), &marks);
        module.ignore("mode", &["beat_mode".into()]);
        all
    }
}

pub(crate) fn modal(frame: &FrameShape, sharing: &Sharing) -> Stage {
    let generators = Generators::new(frame, sharing);
    let is_plain = |it: &Member| {
        it.frame.message.is_multiple_of(frame.lanes)
            && it.punctured() == 0
            && masks(&it.code, frame).iter().all(|&mask| mask == 0)
    };
    if !sharing.members.iter().all(is_plain) {
        return shifting(frame, sharing, &generators);
    }
    match Cascade::new(frame, &generators.codes) {
        Some(cascade) => cascade.stage(sharing),
        None => draining(frame, sharing, &generators),
    }
}

/// For messages that end on a whole beat, and check symbols that leave as they are.
fn draining(frame: &FrameShape, sharing: &Sharing, generators: &Generators) -> Stage {
    let header =
        "Divides a message by the generator polynomial of its mode, then shifts the remainder out.";
    let flags = [bus("beat_symbols", bits(frame.lanes)), sharing.table.mode("beat_mode")];
    let (mut module, data) =
        begin(format!("{header}{EQUATION}"), frame, flags.map(|flag| flag.input()));
    let (network, beat) =
        (division(&generators.codes, frame, frame.lanes), bus("leaving", frame.bus.elements()));
    let remainder = bus("remainder", network.output_bits());
    module.define(bit("beat_message"), "|beat_symbols");
    module.comment("The check symbols, the first to leave lowest. Their true value is `next`.");
    let feedback = beat.renamed("feedback").times(generators.codes.len());
    [remainder.clone(), feedback.clone(), bit("draining")]
        .into_iter()
        .for_each(|it| module.reg(it));
    module.kept_wire(remainder.renamed("next"));
    module.instantiate(step(network));
    module.define(
        beat.clone(),
        format!("{} ^ {data}", slice(&remainder.renamed("next"), 0, beat.bits)),
    );
    let entering = generators.gate(&mut module, sharing, &beat).name;
    module.logic(Registers {
        checks: remainder.bits,
        beat: feedback.bits,
        current: "next",
        entering,
    });
    module.assign(
        "parity",
        format!("draining ? {} : {}", slice(&remainder, 0, beat.bits), beat.zero()),
    );
    finish(module)
}

/// For any modes.
fn shifting(frame: &FrameShape, sharing: &Sharing, generators: &Generators) -> Stage {
    let header = "Divides a message by the generator polynomial of its mode, then shifts the remainder out \
                  from the lane after the last message symbol.";
    let (beat, shift_bits, table) = (frame.bus.elements(), bits(frame.lanes), &sharing.table);
    let flags = [bus("beat_symbols", shift_bits), bit("beat_message_last"), bit("beat_last")];
    let (mut module, data) =
        begin(format!("{header}{EQUATION}"), frame, flags.map(|flag| flag.input()));
    module.ports([table.mode("beat_mode").input()]);
    let most = sharing.column(|it| checks(&it.code, frame)).into_iter().max().unwrap_or(0);
    let remainder = bus("next", most * frame.bus.element_bits());
    let front = format!("current[{}:0] ^ {data}", beat - 1);
    module.logic(VariableIn { bus: frame.bus, checks: remainder.bits, shift_bits, front });

    generators.gate(&mut module, sharing, &bus("feedback", beat));
    let network = step(division(&generators.codes, frame, 0));
    module.instantiate(network.wired([("remainder", "staying"), ("feedback", "feedbacks")]));
    module.registers([table.mode("mode").takes("beat_mode").when("step")]);
    module.ignore("mode", &["mode".into()]);
    let mut column = |name: &str, neutral: bool, symbols: &dyn Fn(&Member) -> Vec<u32>| {
        let column = sharing
            .column(|it| literal(&it.code, frame, &[symbols(it), vec![0; most]].concat()[..most]));
        (!neutral).then(|| table.literals(&mut module, &remainder.renamed(name), "mode", &column))
    };
    let unmasked =
        sharing.members.iter().all(|it| masks(&it.code, frame).iter().all(|&mask| mask == 0));
    let mask = column("mask", unmasked, &|it| masks(&it.code, frame));
    let whole = sharing.members.iter().all(|it| it.punctured() == 0);
    let sent = column("sent", whole, &|it| vec![it.code.q() as u32 - 1; it.frame.checks()]);
    let kept = sent.map_or("remainder".into(), |sent| format!("(remainder & {sent})"));
    let masked = mask.map_or(kept.clone(), |mask| format!("{kept} ^ {mask}"));
    module.logic(VariableOut { beat, checks: remainder.bits, shift_bits, masked });
    finish(module)
}
