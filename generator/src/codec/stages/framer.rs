//! The input stage of both streaming cores.

use cyclotome_rtl_templates::modules::FRAMER;

use crate::codec::framing::{Entering, Framing, Wanted};
use crate::hdl::{Instance, Module, Record, bit, bus, choice};
use crate::stream::facts::{Invariant, condition};
use crate::stream::stage::Stage;

/// It waits with the stages after it, and has the outputs that are `wanted` there.
pub(crate) fn of_encoder(framing: &dyn Framing, wanted: Wanted) -> Stage {
    let mut module = begin(
        "Cuts the input into messages, and passes each on with zeros in place of its check symbols.",
        framing,
        wanted,
    );
    let mut beat = framing.count_messages(&mut module, wanted);
    let counted = Invariant::Output { step: condition(["step"]), counter: beat.counter.take() };
    let lemmas = pass_on(&mut module, framing, beat, wanted, true);
    Stage::new(
        "Framing",
        Instance::of(module).labelled("framer").with("room", "moving"),
        1,
        "from a beat in to that beat out",
    )
    .every(framing.frame().beats())
    .keeps([counted, Invariant::register("beat")])
    .keeps(lemmas)
}

/// Unless it waits in `lockstep` with the stages after it, it asks the frame buffer for room.
pub(crate) fn of_decoder(framing: &dyn Framing, wanted: Wanted, lockstep: bool) -> Stage {
    let (frame, key) = (framing.frame(), framing.key());
    let mut module = begin(
        "Cuts the input into frames, and passes each beat on a clock later.",
        framing,
        wanted,
    );
    let mut beat = framing.count_words(&mut module, wanted);
    let erased = bus("beat_erased", frame.lanes);
    let flags = choice("padding", &erased.zero(), &format!("s_axis_tuser & ({})", beat.present));
    beat.along.push((erased, flags));
    let (lemmas, from) =
        (pass_on(&mut module, framing, beat, wanted, lockstep), frame.beats() as i64);
    let keyed = Invariant::Keyed { signal: format!("beat_{}", key.name), low: 0, from, clocks: 1 };
    let instance = Instance::of(module)
        .labelled("framer")
        .with("room", if lockstep { "moving" } else { "room" });
    Stage::new(
        "Framing",
        instance,
        frame.beats(),
        "from a full frame's first beat in to its last beat out",
    )
    .every(frame.beats())
    .keeps(lemmas)
    .keeps([Invariant::window("beat_last", from, 1)])
    .keeps((key.bits > 0).then_some(keyed))
}

fn begin(header: &str, framing: &dyn Framing, wanted: Wanted) -> Module {
    let (mut module, frame) = (Module::clocked("input", header), framing.frame());
    module.ports([
        bus("s_axis_tdata", frame.bus.bits()).input(),
        framing.port().input(),
        bus("s_axis_tuser", frame.lanes).only_if(wanted("beat_erased")).input(),
        bit("s_axis_aborted").only_if(wanted("s_axis_aborted")).input(),
        bit("s_axis_tvalid").input(),
        bit("s_axis_tready").output(),
        bit("s_axis_tlast").input(),
    ]);
    module.ports([
        bit("room").about("the core can take a beat").input(),
        bit("step").about("a beat enters").only_if(wanted("step")).output(),
    ]);
    module.ports(
        [bit("beat_valid"), bit("beat_last"), bus("beat_data", frame.bus.bits())]
            .map(|it| it.output()),
    );
    [bit("step"), bit("padding")].into_iter().for_each(|wire| module.wire(wire));
    module
}

/// Adds the `framer.v` that a counter leads, and returns the counter's lemmas.
fn pass_on(
    module: &mut Module,
    framing: &dyn Framing,
    mut beat: Entering,
    wanted: Wanted,
    holds: bool,
) -> Vec<Invariant> {
    beat.along.retain(|it| wanted(&it.0.name));
    beat.outputs.retain(|it| wanted(&it.0.name));
    module.ports(beat.along.iter().chain(&beat.outputs).map(|it| it.0.clone().output()));
    let (frame, side) = (framing.frame(), Record::new(beat.along.iter().map(|it| it.0.clone())));
    let value = |name: &str| {
        beat.along.iter().find(|it| it.0.name == name).map_or_else(String::new, |it| it.1.clone())
    };
    let sizes = [
        ("LANES", frame.lanes),
        ("BITS", frame.bus.symbol_bits),
        ("SIDE", side.bits().max(1)),
        ("HOLDS", holds.into()),
    ];
    let framer = Instance::library(FRAMER, &sizes)
        .wired([
            ("in_valid", "s_axis_tvalid"),
            ("in_ready", "s_axis_tready"),
            ("in_last", "s_axis_tlast"),
            ("in_data", "s_axis_tdata"),
        ])
        .wired([("at_input_last", &beat.ends), ("present", &beat.present)]);
    module.instantiate(match side.bits() {
        0 => framer.with("in_side", "1'b0").unread(&["beat_side"]),
        _ => framer
            .with("in_side", side.pack(|field| value(&field.name)))
            .with("beat_side", side.names()),
    });
    module.ignore("padding", &["padding".into()]);
    beat.outputs.into_iter().for_each(|(output, value)| module.assign(output.name, value));
    beat.lemmas
}
