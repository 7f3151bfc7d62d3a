//! The ring of errors behind a search that takes several beats at a time.

use cyclotome_rtl_templates::buffer::Slots;
use cyclotome_rtl_templates::{Lfsr, Loop};

use crate::codec::frame::FrameShape;
use crate::hdl::{Module, bit, bus};
use crate::parts::counter::{lfsr, pointer};
use crate::parts::memory::{Read, ram};

pub(super) struct Words {
    /// The beats in a word, and the bits of each.
    beats: usize,
    bits: usize,
    places: Lfsr,
}

impl Words {
    /// For a ring of `depth` beats from at most `frames` frames; `None` if a word is one beat.
    pub fn new(
        frame: &FrameShape,
        search: &FrameShape,
        depth: usize,
        frames: usize,
    ) -> Option<Self> {
        let beats = search.lanes / frame.lanes;
        // Each frame starts a word of its own, and the oldest word may be partly read.
        let places = lfsr(depth.div_ceil(beats) + frames + 2);
        (beats > 1).then(|| Self { beats, bits: frame.bus.elements(), places })
    }

    /// Returns what the errors of the staged beat are called.
    pub fn add(&self, module: &mut Module) -> &'static str {
        let Self { beats, bits, places } = *self;

        module.comment(format!(
            "The errors come in words of {beats} beats, and each frame starts a new word."
        ));
        let (slot, word) = (bus("slot", beats), bus("staged_word", beats * bits));
        module.reg(slot.clone().about("marks the beat of its word that is read next"));
        module.define(bit("word_read"), format!("read && (at_last || slot[{}])", beats - 1));
        pointer(module, "errors_pointer", "errors_store", places);
        pointer(module, "word_pointer", "word_read", places);
        module.registers([slot
            .clone()
            .takes("slot << 1")
            .when("read")
            .set_by("rst || word_read", slot.number(1))]);
        let ram = ram(word.bits, places.width, Read::Registered)
            .labelled("errors_ram")
            .wired([
                ("write", "errors_store"),
                ("write_address", "errors_pointer"),
                ("write_data", "errors"),
            ])
            .wired([
                ("read", "moving"),
                ("read_address", "word_pointer"),
                ("read_data", "fetched_word"),
            ]);
        module.instantiate(ram);
        let staged = [
            slot.renamed("fetched_slot").takes("slot"),
            slot.renamed("staged_slot").takes("fetched_slot"),
            word.takes("fetched_word"),
        ];
        module.registers(staged.map(|register| register.when("moving")));
        module.logic(Slots { beats: Loop::new("index", beats), bits });
        "staged_errors"
    }
}
