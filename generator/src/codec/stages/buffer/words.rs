//! The ring of errors behind a search that takes several beats at a time.

use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::buffer::Slots;

use super::store::{Room, Store};
use crate::codec::frame::FrameShape;
use crate::hdl::{Module, bit, bus};
use crate::parts::counter::{lfsr, pointer};
use crate::parts::memory::{Read, ram};

pub(crate) struct Words<'a> {
    pub frame: &'a FrameShape,
    /// The beats in a word.
    pub beats: usize,
}

impl Store for Words<'_> {
    fn by_beat(&self) -> usize {
        0
    }

    fn add(&self, module: &mut Module, room: Room) -> &'static str {
        let (beats, bits) = (self.beats, self.frame.bus.elements());
        // Each frame starts a word of its own, and the oldest word may be partly read.
        let places = lfsr(room.beats.div_ceil(beats) + room.frames + 2);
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
