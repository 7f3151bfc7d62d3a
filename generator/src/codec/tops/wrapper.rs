//! A codec between the blocks that make its wire format.

use cyclotome_model::internal::Layout;
use cyclotome_model::wire::{Order, Part};

use super::shell;
use crate::blocks::{cutter, filter, narrow, pacer, pack, reorder, reverse, swap, unpack};
use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;
use crate::hdl::{Record, bus, choice, concatenation, slice};
use crate::options::Output;
use crate::stream::assembly::Assembly;
use crate::stream::block::Block;
use crate::stream::facts::Kind;
use crate::stream::shape::Stream;
use crate::stream::skid;

pub(super) fn build(
    design: &Architecture,
    side: Side,
    codec: impl FnOnce(&Stream) -> Block,
) -> Block {
    let (mut chain, payload) = shell::begin(design, side);
    chain.top.header = "`u_core` works on systematic words in the plain order. The blocks around it make the wire format.".into();
    lead_in(&mut chain, design, design.parts(side).0);
    chain.pipe("core", codec);
    chain.set("tag", &shell::verdicts(design, side, "core").names());
    lead_out(&mut chain, design, side);
    unpack_verdicts(&mut chain, design, side);
    connect(&mut chain, &payload);
    shell::sign(&mut chain.top, design, side, chain.stream.times[0]);
    chain.finish(Kind::Plain)
}

/// Brings the frames of a `part` from the order of the wire, or into it. So many check symbols move
/// from the head of a word to its tail, or the other way.
fn arrange(chain: &mut Assembly, label: &str, order: Order, part: Part, [head, tail]: [usize; 2]) {
    match (order, part, chain.stream.keeps) {
        (Order::Reversed, _, false) => chain.pipe(label, reverse::block),
        (Order::Reversed, _, true) => chain.pipe(label, |from| reorder::block(from, 0, 0)),
        (Order::ParityFirst, Part::Word, false) => {
            chain.pipe(label, |from| swap::block(from, (from.length + head - tail) % from.length))
        }
        (Order::ParityFirst, Part::Word, true) => {
            chain.pipe(label, |from| reorder::block(from, head, tail))
        }
        (Order::MessageFirst, ..) | (Order::ParityFirst, Part::Message, _) => {}
    }
}

fn lead_in(chain: &mut Assembly, design: &Architecture, part: Part) {
    let (frame, wire) = (&design.frame, &Layout::of(design.code()).wire);
    let ends_itself = chain.stream.beats() == 1 && chain.stream.keeps;
    if (design.reframes(part) && !ends_itself) || design.holds_whole_frames() {
        chain.pipe("cutter", |from| cutter::block(from, part == Part::Word));
    }
    let unpacking =
        |_| unpack::block(&chain.stream, &design.packing(part), frame.lanes, design.length(part));
    if let Some(block) = design.options.bus_bytes.and_then(unpacking) {
        chain.pipe("unpack", |_| block);
    }
    arrange(chain, "input_order", wire.order, part, [frame.checks(), 0]);
    if let Some(bits) = wire.message_bits.filter(|_| design.options.bus_bytes.is_none()) {
        chain.pipe("narrow", |from| narrow::block(from, frame.message, bits));
    }
    if !wire.systematic && part == Part::Message {
        chain
            .pipe("multiply", |from| filter::multiply(from, design.code(), frame.bus, frame.depth));
    }
}

fn lead_out(chain: &mut Assembly, design: &Architecture, side: Side) {
    let (frame, wire, part) =
        (&design.frame, &Layout::of(design.code()).wire, design.parts(side).1);
    if !wire.systematic && side == Side::Decoder && design.options.output != Output::Codeword {
        chain.pipe("divide", |from| filter::divide(from, design.code(), frame.bus, frame.depth));
    }
    arrange(chain, "output_order", wire.order, part, [0, frame.checks()]);
    if let Some(bytes) = design.options.bus_bytes {
        let packing = design.packing(part);
        if let Some(demand) = pack::demand(&chain.stream, &packing, bytes) {
            chain.pipe("pacer", |from| pacer::block(from, &demand));
        }
        chain.pipe("pack", |from| pack::block(from, &packing, bytes));
    }
}

/// Takes the stream's tag apart, into signals of the stream that are called as their ports are.
fn unpack_verdicts(chain: &mut Assembly, design: &Architecture, side: Side) {
    let (verdicts, mut tag) = (shell::verdicts(design, side, "leaving"), chain.signal("tag"));
    if verdicts.bits() == 0 {
        return;
    }
    if design.options.cut_through && chain.needs_register {
        tag = choice(&chain.signal("last"), &tag, &verdicts.signal("").zero());
    }
    verdicts.unpack(&mut chain.top, &tag, |_| true);
    verdicts
        .fields()
        .iter()
        .for_each(|field| chain.set(&field.name["leaving_".len()..], &field.name));
    if Layout::of(design.code()).wire.order == Order::Reversed {
        // Backwards, the codewords of a frame take their turns the other way round.
        let (all, each) =
            (bus("leaving_verdicts", design.verdicts_bits()), 1 + design.count_bits());
        chain.set(
            "verdicts",
            &concatenation((0..design.frame.depth).map(|word| slice(&all, word * each, each))),
        );
    }
}

/// Leads the stream to the output ports, through an output stage unless it comes from one.
fn connect(chain: &mut Assembly, payload: &Record) {
    let [valid, ready] = ["valid", "ready"].map(|name| chain.signal(name));
    let ports = match chain.top.timing.clocked {
        true => Vec::from_iter(payload.fields().iter().map(|port| port.name.as_str())),
        false => ["m_axis_tdata", "m_axis_error"][..chain.stream.planes.len()].into(),
    };
    for port in ports {
        let result = skid::result_name(port);
        let value = chain.signal(&result["result_".len()..]);
        match chain.needs_register {
            true => chain.top.alias(&result, &value),
            false => chain.top.assign(chain.top.resolve(port), value),
        }
    }
    if chain.needs_register {
        chain.top.alias("result_valid", &valid);
        chain.top.alias("moving", &ready);
        chain.wire_in(skid::stage(&chain.top, payload));
        chain.stream.times.iter_mut().for_each(|time| *time += 1);
    } else if chain.top.timing.clocked {
        chain.top.assign(chain.top.resolve("m_axis_tvalid"), valid);
        chain.top.assign(ready, "m_axis_tready");
    }
}
