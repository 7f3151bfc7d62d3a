//! The additive scrambler, which is its own descrambler.

use cyclotome_model::link::Scrambler;
use cyclotome_rtl_templates::hex;
use cyclotome_rtl_templates::modules::SCRAMBLER;

use crate::hdl::Instance;
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// For frames of one length, in up to 1,024 lanes.
pub fn block(from: &Stream, scrambler: &Scrambler) -> Block {
    assert!(!from.keeps && from.lanes <= 1024, "a scrambler cannot take this stream");
    let length = scrambler.first_bits().len();
    let taps = Vec::from_iter((0..length).map(|bit| scrambler.taps().contains(&(length - bit))));
    let sizes = [
        ("LANES", from.lanes),
        ("BITS", from.symbol_bits()),
        ("USED", from.last_lanes()),
        ("LENGTH", length),
    ];
    let instance = Instance::library(SCRAMBLER, &sizes)
        .parameter("TAPS", hex(&taps))
        .parameter("START", hex(scrambler.first_bits()));
    Block::new(instance, from, from.clone()).modelled(scrambler.clone())
}
