//! Where short frames wait while a long one is searched.

use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Record, bit, bus};
use crate::parts::memory::{Read, queue};
use crate::stream::facts::{Invariant, Place, key_offset};
use crate::stream::stage::Stage;

pub(crate) fn stage(frame: &FrameShape, data_bits: usize, tag: &Record) -> Stage {
    let mut module =
        Module::clocked("backlog", "The queue of solved frames that wait for the search.");
    // Where all frames last equally long the search is always free, and a register holds the data.
    let queued = bus("next_data", data_bits).only_if(frame.aligns_later());
    let entry = Record::new([tag.signal("next_tag"), queued.clone()]);
    let words = [bit("word_valid"), bus("word_data", data_bits), tag.signal("word_tag")];
    module.ports(words.map(|it| it.input()));
    module.ports([bit("search_free").input(), bit("next_valid").output()]);
    module.ports([tag.signal("next_tag").output(), bus("next_data", data_bits).output()]);
    module.registers([bus("next_data", data_bits - queued.bits).takes("word_data")]);
    let tail = if queued.bits > 0 { "{word_tag, word_data}" } else { "word_tag" };
    // The search lags by at most one full frame, in which this many short ones can end.
    let entries = frame.beats().div_ceil(frame.spacing()) + 1;
    let queue = queue("queue", entry.bits(), entries, Read::Immediate);
    module.instantiate(queue.wired([
        ("push", "word_valid"),
        ("tail", tail),
        ("pop", "next_valid"),
        ("head", &entry.names()),
        ("holding", "holding"),
    ]));
    module.assign("next_valid", "search_free && holding");
    Stage::new("Backlog", Instance::of(module), 1, "while the search is free")
        .provides("word_valid", "next_valid")
        .provides("word_data", "next_data")
        .provides("word_tag", "next_tag")
        .keeps(key_offset(tag).map(|low| Invariant::Queued {
            place: Place::Search,
            ram: "u_queue.u_ram".into(),
            low: queued.bits + low,
        }))
}
