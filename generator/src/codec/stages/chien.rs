//! The search: a beat of positions a clock, in the order of the frame.

use cyclotome_model::internal::counted;
use cyclotome_rtl_templates::Loop;

use super::probes::Probes;
use crate::codec::framing::Framing;
use crate::hdl::{Instance, Module, Record, bit, bus, slice};
use crate::stream::facts::{Invariant, Mark, key_offset};
use crate::stream::stage::Stage;

/// The clocks from a beat of the search to its probes.
pub(crate) fn probe_delay(probes: Option<&Probes>) -> usize {
    1 + probes.map_or(0, Probes::copies)
}

/// What the search tells the frame buffer.
#[derive(Clone, Copy)]
pub(crate) struct Marks {
    pub readout_beat: usize,
    /// Whether that has a flag of its own, and is not simply the last beat.
    pub readouts: bool,
    /// Whether the buffer must be told which beats to store.
    pub stores: bool,
    /// The clocks from `start` until the tag is taken.
    pub tag_delay: usize,
}

/// Without `probes`, as in a decoder that only detects, it only counts the beats.
pub(crate) fn stage(
    framing: &dyn Framing,
    probes: Option<&Probes>,
    tag: &Record,
    marks: Marks,
) -> Stage {
    let (frame, readout) = (framing.frame(), marks.readout_beat);
    let split = marks.stores && framing.stored() < frame.beats();
    let header = probes.map_or("Counts the beats of a frame whose syndromes are known.".into(), |probes| {
        format!(
            "Chien's search, a beat a clock from the first symbol on. Each register is multiplied by its own \
             constant on every beat, and the probes of a lane are fixed sums of the registers:\n\n    {}",
            probes.equation()
        )
    });
    let mut module = Module::clocked("chien", header);
    let state = bus("state", probes.map_or(0, |probes| frame.depth * probes.state_bits()));
    let sums = bus("probes", probes.map_or(0, |probes| frame.lanes * probes.lane_bits()));
    let tags = tag.signal("tag").times(frame.depth);
    module.ports([
        bit("start").input(),
        state.renamed("start_state").input(),
        tags.renamed("start_tag").input(),
        bit("free").only_if(frame.varies()).output(),
    ]);
    module.ports(
        [
            bit("valid"),
            bit("last"),
            bit("store").about("the frame buffer wants the errors of this beat").only_if(split),
            bit("readout")
                .about("from here on, the verdict is sure to be in time")
                .only_if(marks.readouts),
            frame.keep("present"),
            tags.clone(),
            sums.clone().about(counted(probe_delay(probes), "clock") + " later"),
        ]
        .map(|it| it.output()),
    );

    let key = framing.key();
    if key.bits > 0 {
        tag.unpack(&mut module, "tag", |field| field == key.name);
    }
    let beat = framing.count_searched(&mut module, marks.readouts.then_some(readout), marks.stores);
    let flags = [
        ("last", Some("at_last".into())),
        ("store", beat.stored),
        ("readout", marks.readouts.then_some(beat.readout)),
    ];
    for (output, flag) in flags.into_iter().filter_map(|(output, flag)| Some((output, flag?))) {
        module.assign(output, format!("valid && {flag}"));
    }
    module.define(frame.keep("present"), beat.present);
    module.define(bit("free").only_if(frame.varies()), "!valid || at_last");
    if let Some(probes) = probes {
        module.reg(state.clone());
        let mut loaded = "start_state".to_owned();
        if frame.beats() > 1 {
            let next = probes.step().apply(
                &mut module,
                "step",
                "Moves each register of the search on by one beat.",
                &[],
            );
            loaded = format!("start ? start_state : {next}");
        }
        let found = match probes.groups() {
            Some((size, groups)) => probe_in_groups(&mut module, probes, size, groups, sums.bits),
            None => probes.map().apply(&mut module, "probe", Probes::HEADER, &[]),
        };
        module.registers([state.takes(loaded), sums.takes(found)]);
    }
    let mut taken = "start".to_owned();
    if marks.tag_delay > 0 {
        module.comment("The tag is taken so late that it lasts until the frame's verdict.");
        module.history("age", "start", marks.tag_delay);
        taken = format!("age[{}]", marks.tag_delay);
    }
    module.registers([
        tags.takes("start_tag").when(&taken),
        bit("valid").takes("start || (valid && !at_last)").reset(),
    ]);

    let mut instance = Instance::of(module)
        .with("start", "word_valid")
        .with("start_state", "word_data")
        .with("start_tag", "word_tag");
    for port in ["free", "valid", "last", "store", "readout", "present", "tag"] {
        instance = instance.with(port, format!("search_{port}"));
    }
    let mut stage = Stage::new(
        "Search",
        instance,
        1 + readout + probe_delay(probes),
        "from `start` to the probes of the beat that starts the readout of a full frame",
    )
    .every(frame.beats())
    .keeps(beat.lemmas)
    .keeps(key_offset(tag).map(|low| Invariant::Searched { tag: "tag".into(), low, readout }))
    .keeps([Invariant::window("valid", 1, frame.beats()).following(frame.varies(), Mark::Every)]);
    for (name, same, absent) in [
        ("search_store", "search_valid", !split),
        ("search_readout", "search_last", !marks.readouts),
    ] {
        stage = stage.provides(name, if absent { same } else { name });
    }
    stage
}

/// Returns what the first `bits` bits of the probes are called.
fn probe_in_groups(
    module: &mut Module,
    probes: &Probes,
    size: usize,
    groups: usize,
    bits: usize,
) -> String {
    module.comment(format!(
        "Each group of {size} lanes has its own copy of the registers, which keeps its wires short."
    ));
    let header = "The registers of the search, moved to the middle lane of each group.";
    module.instantiate(probes.spread(size, groups).network("spread", header));
    let copies = module.delayed(&bus("moved", groups * probes.state_bits()), probes.copies());
    let network = probes.group_map(size).network("probe", Probes::HEADER).with("state", copies);
    module.instantiate(network.repeated(Loop::new("group", groups)));
    let sums = bus("sums", groups * size * probes.lane_bits());
    module.ignore_above(&sums, bits);
    slice(&sums, 0, bits)
}
