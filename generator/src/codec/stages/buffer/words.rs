//! The ring of errors behind a search that takes several beats at a time.

use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::buffer::Slots;
use cyclotome_rtl_templates::counter::{Advance, Lfsr};

use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, bit, bus};
use crate::parts::counter::lfsr;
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
        module.function(Advance { name: "word", lfsr: places });
        module.comment(format!(
            "The errors come in words of {beats} beats, and each frame starts a new word."
        ));
        let (slot, word) = (bus("slot", beats), bus("staged_word", beats * bits));
        module.reg(slot.clone().about("marks the beat of its word that is read next"));
        module.define(bit("word_read"), format!("read && (at_last || slot[{}])", beats - 1));
        let pointer = |name: &str, step| {
            bus(name, places.width).takes(format!("next_word({name})")).when(step).reset()
        };
        module.registers([
            pointer("errors_pointer", "errors_store"),
            pointer("word_pointer", "word_read"),
            slot.clone()
                .takes("slot << 1")
                .when("read")
                .set_by("rst || word_read", format!("{beats}'d1")),
        ]);
        let ram = Instance::of(ram("errors_ram", word.bits, places.width, Read::Registered))
            .with("write", "errors_store")
            .with("write_address", "errors_pointer")
            .with("write_data", "errors")
            .with("read", "moving")
            .with("read_address", "word_pointer")
            .with("read_data", "fetched_word");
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
