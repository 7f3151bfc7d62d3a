//! A queue with a handshake on either side.

use cyclotome_rtl_templates::buffer::Queue;
use cyclotome_rtl_templates::counter::Advance;

use super::counter::lfsr;
use super::memory::{Read, ram};
use crate::hdl::{Instance, Module, Record, bit, bus};

/// The clocks from a word in to that word out.
pub(crate) const LATENCY: usize = 3;

/// Adds the queue NAME of at least `depth` words. It takes `entering` with `valid`, and offers the
/// `fields` with NAME_valid; NAME_room and NAME_pop are the other halves of the handshakes.
pub(crate) fn add(
    parent: &mut Module,
    name: &str,
    depth: usize,
    valid: &str,
    entering: &str,
    fields: &Record,
) {
    let (places, word) = (lfsr(depth + 1), bus("in_word", fields.bits()));
    let header = format!(
        "A queue of {} words, and of two more in the registers behind its RAM.",
        places.states() - 1
    );
    let mut module = Module::clocked(name, header);
    module.ports([bit("in_valid").input(), bit("in_ready").output(), word.clone().input()]);
    module.ports([
        bit("out_valid").output(),
        bit("out_ready").input(),
        word.renamed("out_word").output(),
    ]);
    module.function(Advance { name: "place", lfsr: places });
    ["write_pointer", "read_pointer"]
        .into_iter()
        .for_each(|name| module.reg(bus(name, places.width)));
    module.reg(bit("fetched_valid"));
    module.assign("in_ready", "next_place(write_pointer) != read_pointer");
    module.define(bit("moving"), "out_ready || !out_valid");
    module.define(bit("fetching"), "moving || !fetched_valid");
    module.define(bit("push"), "in_valid && in_ready");
    module.define(bit("pop"), "fetching && write_pointer != read_pointer");
    module.logic(Queue { bits: places.width, push: "push", pop: "pop" });
    let ram = Instance::of(ram("ram", word.bits, places.width, Read::Registered))
        .with("write", "push")
        .with("write_address", "write_pointer")
        .with("write_data", "in_word")
        .with("read", "fetching")
        .with("read_address", "read_pointer")
        .with("read_data", "fetched_word");
    module.instantiate(ram);
    module.registers([
        bit("fetched_valid").takes("pop").when("fetching").reset(),
        bit("out_valid").takes("fetched_valid").when("moving").reset(),
        word.renamed("out_word").takes("fetched_word").when("moving"),
    ]);
    let own = |end: &str| format!("{name}_{end}");
    parent.wire(bit(own("pop")));
    let queue = Instance::of(module)
        .with("in_valid", valid)
        .with("in_ready", own("room"))
        .with("in_word", entering);
    parent.instantiate(
        queue
            .with("out_valid", own("valid"))
            .with("out_ready", own("pop"))
            .with("out_word", own("word")),
    );
    fields.unpack(parent, &own("word"), |_| true);
}
