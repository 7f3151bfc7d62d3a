//! Gives each frame backwards.

use cyclotome_model::Symbol;
use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::modules::{MIRROR, REVERSE};

use crate::hdl::{Instance, slice};
use crate::parts::memory;
use crate::stream::block::Block;
use crate::stream::shape::Stream;

/// The clocks from a frame's last beat in to its first beat out.
const LATENCY: usize = 3;

pub fn block(from: &Stream) -> Block {
    let block = if from.beats() == 1 { at_once(from) } else { through_ram(from) };
    block.modelled(|frame: Vec<Symbol>| frame.into_iter().rev().collect())
}

fn at_once(from: &Stream) -> Block {
    from.rewired("The symbols of a frame, backwards.", |module, plane, given, result| {
        let mirror = Instance::library(MIRROR, &[("LANES", from.length), ("BITS", plane.bits)]);
        let lanes = slice(given, 0, result.bits);
        module.instantiate(
            mirror.labelled(plane.name).wired([("lanes", &lanes), ("mirrored", &result.name)]),
        );
    })
}

fn through_ram(from: &Stream) -> Block {
    let (beats, start) = (from.beats(), from.times[from.beats() - 1] + LATENCY);
    let own = [
        from.tag_parameter(),
        ("LENGTH", from.length),
        ("BLOCK", memory::block(bits(beats - 1) + 1)),
    ];
    let instance = Instance::library(REVERSE, &[&from.lane_parameters(), &own[..]].concat());
    Block::new(instance, from, Stream { times: (start..start + beats).collect(), ..from.clone() })
}
