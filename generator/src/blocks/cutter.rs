//! The first block, after which every frame is whole and ends with `last`.

use cyclotome_rtl_templates::modules::{FIXED_CUTTER, LENGTH_CUTTER};

use crate::hdl::Instance;
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// If it `marks` a frame of fixed length that ended early, that is its tag.
pub fn block(from: &Stream, marks: bool) -> Block {
    let (source, lengths) = match from.keeps {
        true => (LENGTH_CUTTER, vec![("LENGTH", from.length)]),
        false => (FIXED_CUTTER, vec![("BEATS", from.beats()), ("PERIOD", from.period)]),
    };
    let out = Stream { tag_bits: (marks && !from.keeps).into(), ..from.clone() };
    let instance = Instance::library(source, &[&from.lane_parameters(), &lengths[..]].concat());
    Block { cuts: true, ..Block::new(instance, from, out) }.modelled(|frame| frame)
}
