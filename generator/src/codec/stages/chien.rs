//! The search: a beat of positions a clock, in the order of the frame.

use cyclotome_rtl_templates::Loop;

use super::probes::Probes;
use crate::codec::frame::FrameShape;
use crate::codec::shared_modes::Sharing;
use crate::hdl::{Instance, Module, Record, bit, bus, slice};
use crate::parts::counter::{counter, position};
use crate::stream::facts::{Invariant, Mark, Place, condition, key_offset};
use crate::stream::stage::Stage;

/// The clocks from a beat of the search to its probes.
pub(crate) fn probe_delay(probes: Option<&Probes>) -> usize {
    1 + usize::from(probes.and_then(Probes::groups).is_some())
}

/// The beat of a full frame's search from which its verdict is sure to be in time for the output.
///
/// Cut-through starts just so early that the verdict meets the last beat, with no gap before it.
pub(crate) fn readout_beat(frame: &FrameShape, search: &FrameShape, cut_through: bool) -> usize {
    match (cut_through, frame.min_beats) {
        (false, _) => search.beats() - 1,
        (true, Some(least)) => least - 1,
        (true, None) => search.beats().saturating_sub(frame.beats_of(frame.output)),
    }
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
    frame: &FrameShape,
    probes: Option<&Probes>,
    tag: &Record,
    marks: Marks,
    sharing: Option<&Sharing>,
) -> Stage {
    let (readout, split) = (marks.readout_beat, marks.stores && is_split(frame));
    let header = probes.map_or("Counts the beats of a frame whose syndromes are known.".into(), |probes| {
        format!(
            "Chien's search, a beat a clock from the first symbol on. Each register is multiplied by its own \
             constant on every beat, and the probes of a lane are fixed sums of the registers:\n\n    {}",
            probes.equation()
        )
    });
    let (mut module, variable) = (Module::clocked("chien", header), frame.min_beats.is_some());
    let state = bus("state", probes.map_or(0, |probes| frame.depth * probes.state_bits()));
    let sums = bus("probes", probes.map_or(0, |probes| frame.lanes * probes.lane_bits()));
    let tags = tag.signal("tag").times(frame.depth);
    module.ports([
        bit("start").input(),
        state.renamed("start_state").input(),
        tags.renamed("start_tag").input(),
        bit("free").only_if(variable).output(),
    ]);
    module.ports(
        [
            bit("valid"),
            bit("last"),
            bit("store").about("the frame buffer wants the errors of this beat").only_if(split),
            bit("readout")
                .about("from here on, the verdict is sure to be in time")
                .only_if(marks.readouts),
            bus("present", frame.lanes).only_if(variable),
            tags.clone(),
            sums.clone().about(["a clock later", "two clocks later"][probe_delay(probes) - 1]),
        ]
        .map(|it| it.output()),
    );

    let invariants = match (sharing, variable) {
        (Some(sharing), _) => pace_by_mode(&mut module, frame, tag, sharing, marks.readouts),
        (None, true) => pace_by_length(&mut module, frame, tag, marks.readouts.then_some(readout)),
        (None, false) => {
            pace_by_count(&mut module, frame, marks.readouts.then_some(readout), split)
        }
    };
    module.assign("last", "valid && at_last");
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
    .keeps(invariants);
    for (name, same, absent) in [
        ("search_store", "search_valid", !split),
        ("search_readout", "search_last", !marks.readouts),
    ] {
        stage = stage.provides(name, if absent { same } else { name });
    }
    let searched = key_offset(tag).map(|low| {
        [
            Invariant::Searched { tag: "tag".into(), low, readout },
            Invariant::window("valid", 1, frame.beats()).following(frame, Mark::Every),
        ]
    });
    stage.keeps(searched.into_iter().flatten())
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
    module.registers([bus("copies", groups * probes.state_bits()).takes("moved")]);
    let network = probes.group_map(size).network("probe", Probes::HEADER).with("state", "copies");
    module.instantiate(network.repeated(Loop::new("group", groups)));
    let sums = bus("sums", groups * size * probes.lane_bits());
    module.ignore(
        "lanes",
        &Vec::from_iter((bits < sums.bits).then(|| slice(&sums, bits, sums.bits - bits))),
    );
    slice(&sums, 0, bits)
}

/// Whether the search goes on after the last beat that leaves the decoder.
fn is_split(frame: &FrameShape) -> bool {
    frame.min_beats.is_none() && frame.beats_of(frame.output) < frame.beats()
}

fn pace_by_count(
    module: &mut Module,
    frame: &FrameShape,
    readout: Option<usize>,
    split: bool,
) -> Vec<Invariant> {
    let (beats, stored) = (frame.beats(), frame.beats_of(frame.output));
    let early =
        readout.filter(|&readout| readout < beats - 1).map(|readout| ("at_readout", readout));
    let marks =
        Vec::from_iter(split.then_some(("at_message_last", stored - 1)).into_iter().chain(early));
    let counter = counter(module, "beat", "valid", beats, "at_last", &marks);
    let mut invariants = vec![
        Invariant::window("valid", 1, beats),
        Invariant::Round { counter, from: 1, stride: 1 },
    ];
    if split {
        module.registers([bit("in_message")
            .takes("1'b0")
            .when("at_message_last")
            .set_by("start", "1'b1")]);
        module.assign("store", "valid && in_message");
        let (signal, given) = (condition(["in_message"]), condition(["valid"]));
        invariants.push(Invariant::Window { signal, from: 1, clocks: stored, given });
    }
    if readout.is_some() {
        module.assign("readout", format!("valid && {}", early.map_or("at_last", |mark| mark.0)));
    }
    invariants
}

fn pace_by_length(
    module: &mut Module,
    frame: &FrameShape,
    tag: &Record,
    readout: Option<usize>,
) -> Vec<Invariant> {
    tag.unpack(module, "tag", |field| field == "length");
    let counter = position(module, frame, "valid", 0);
    if let Some(beat) = readout {
        let bits = frame.length_bits();
        let place =
            bus("READOUT", bits).about("the position of the last beat of the shortest frame");
        module.literal(place, format!("{bits}'d{}", beat * frame.lanes));
        module.assign("readout", "valid && position == READOUT");
    }
    module.assign("free", "!valid || at_last");
    vec![Invariant::Counted { place: Place::Search, counter }]
}

fn pace_by_mode(
    module: &mut Module,
    frame: &FrameShape,
    tag: &Record,
    sharing: &Sharing,
    readouts: bool,
) -> Vec<Invariant> {
    tag.unpack(module, "tag", |field| field == "mode");
    module.ignore("mode", &["mode".into()]);
    let flags = [
        ("last", sharing.column(|it| it.frame.beats() - 1)),
        ("readout", sharing.column(|it| sharing.readout_beat(&it.frame, true))),
    ];
    let counter =
        sharing.table.count(module, "valid", "at_last", &flags[..1 + usize::from(readouts)]);
    let all = bus("last_lanes", frame.lanes);
    let present = sharing.filled(module, &all, "at_last", |it| it.frame.symbols);
    module.assign("present", present.unwrap_or(format!("~{}", all.zero())));
    if readouts {
        module.assign("readout", "valid && at_readout");
    }
    module.assign("free", "!valid || at_last");
    vec![Invariant::Counted { place: Place::Search, counter }]
}
