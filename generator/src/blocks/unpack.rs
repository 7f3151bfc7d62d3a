//! From a bus of bytes to lanes of symbols.

use cyclotome_model::wire::Packing;
use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::modules::GEARBOX_IN;

use super::byte_layout::{ByteLayout, count_kept, resized};
use crate::hdl::{Instance, Module, Record, bus, concatenation, slice};
use crate::stream::block::Block;
use crate::stream::shape::{Plane, Stream};

/// Whether the beats of bytes and of lanes differ, so that bits must be carried from one to the next.
pub(crate) fn is_geared(packing: &Packing, bytes: usize, lanes: usize, symbols: usize) -> bool {
    ByteLayout::new(packing, bytes, lanes, symbols).is_geared()
}

/// For frames of so many `symbols`. There is nothing to do if a symbol is a byte.
pub(crate) fn block(
    from: &Stream,
    packing: &Packing,
    lanes: usize,
    symbols: usize,
) -> Option<Block> {
    let layout = ByteLayout::new(packing, from.lanes, lanes, symbols);
    let widened = |plane: &Plane| Plane {
        bits: if plane.bits == 8 { packing.symbol_bits } else { 1 },
        ..*plane
    };
    let out = Stream {
        lanes,
        length: symbols,
        planes: from.planes.iter().map(widened).collect(),
        ..from.clone()
    };
    let header = format!(
        "Turns {} bytes a beat into {lanes} symbols, with bit_order={}. In a vector of the stream the earliest bit is the lowest.",
        from.lanes,
        packing.bit_order.name()
    );
    (!layout.is_direct()).then(|| {
        if layout.is_geared() {
            geared(from, out, &layout, header)
        } else {
            wired(from, out, &layout, header)
        }
    })
}

/// Declares the stream in a plane of the input.
fn stream(module: &mut Module, layout: &ByteLayout, plane: &Plane) -> String {
    let name = format!("{}_stream", plane.name);
    layout.stream_of_bytes(module, &format!("in_{}", plane.name), &name, plane.bits == 1);
    name
}

fn wired(from: &Stream, out: Stream, layout: &ByteLayout, header: String) -> Block {
    let (mut module, phase) = (from.wiring("unpack", header, &out), &layout.phases[0]);
    for (given, plane) in from.planes.iter().zip(&out.planes) {
        let whole = bus(stream(&mut module, layout, given), layout.bus_bits());
        let used = resized(&mut module, &whole, &format!("{}_bits", plane.name), phase.bits());
        layout.lanes_of_stream(&mut module, phase, &used, &out.plane("out", plane));
    }
    if from.keeps {
        // Narrow symbols leave the same padding in every frame, which is no symbol.
        let (width, checks) =
            (layout.packing.symbol_bits, layout.packing.checks[1] * layout.packing.symbol_bits);
        let pad = if width < 8 { checks.next_multiple_of(8) - checks } else { 0 };
        let last_byte =
            |lane: usize| slice(&from.keep("in"), ((lane + 1) * width + pad - 1) / 8, 1);
        let flags = Vec::from_iter((0..out.lanes).rev().map(last_byte)).join(", ");
        module.ports([from.keep("in").input(), out.keep("out").output()]);
        module.comment("A symbol is there if the byte with its last bit is.");
        module.assign("out_keep", format!("{{{}}}", cyclotome_rtl_templates::wrap(&flags, ", ")));
        module.ignore("keep", &["in_keep".into()]);
    }
    Block::of(module, from, out)
}

fn geared(from: &Stream, out: Stream, layout: &ByteLayout, header: String) -> Block {
    let (unit, bus_bits, width) =
        (layout.unit(from.keeps), layout.bus_bits(), layout.packing.symbol_bits);
    // A beat leaves once something is sure to follow it, so that the last is known as such.
    let margin = if from.keeps { width } else { unit };
    let (widest, last_beat) = (layout.widest(), from.times[from.beats() - 1]);
    let followed =
        |&next: &usize| from.times[(next + margin).div_ceil(bus_bits).min(from.beats()) - 1];
    let mut times = Vec::from_iter(layout.starts()[1..].iter().map(followed));
    times.push(last_beat + usize::from(times.last() == Some(&last_beat)));
    let out = Stream { times, ..out };
    let mut module = from.elastic("unpack", header, &out);
    let (given, units) = layout.amount(from.keeps, widest + bus_bits + 2 * margin - unit);
    let by_phase = layout.phase(&mut module, "out_valid && out_ready", "out_last");
    module.define(given.renamed("wanted"), by_phase(&|i| units(layout.phases[i].bits())));
    if from.keeps {
        count_kept(&mut module, &given, &from.keep("in"), &units(8));
    } else {
        module.define(
            given.clone(),
            format!(
                "in_last ? {} : {}",
                units((layout.bits() - 1) % bus_bits + 1),
                units(bus_bits)
            ),
        );
    }
    let arriving =
        concatenation(from.planes.iter().rev().map(|plane| stream(&mut module, layout, plane)));
    let streams = Record::new(
        from.planes.iter().rev().map(|plane| bus(format!("{}_geared", plane.name), widest)),
    );
    streams.fields().iter().for_each(|wire| module.wire(wire.clone()));
    let sizes = [
        ("PLANES", from.planes.len()),
        ("BUS", bus_bits),
        ("WIDEST", widest),
        ("UNIT", unit),
        ("MARGIN", margin / unit),
        ("SIZE", given.bits),
        from.tag_parameter(),
        ("ANY_LENGTH", from.keeps.into()),
    ];
    let gearbox = Instance::library(GEARBOX_IN, &sizes)
        .wired([("in_bits", &arriving), ("out_bits", &streams.names())]);
    module.instantiate(from.passing_tag(gearbox));
    module.ignore("total", &["total".into()]);
    for (plane, stream) in out.planes.iter().rev().zip(streams.fields()) {
        let lanes = |i: usize| out.plane(&format!("phase{i}"), plane);
        layout.phases.iter().zip(0..).for_each(|(phase, i)| {
            layout.lanes_of_stream(&mut module, phase, &stream.name, &lanes(i))
        });
        module.assign(out.plane("out", plane).name, by_phase(&|i| lanes(i).name));
    }
    if out.keeps {
        module.assign_each(
            Loop::new("index", out.lanes),
            "keep",
            "out_keep[index]".into(),
            format!("total*{unit} >= (index + 1)*{width}"),
        );
    }
    Block::of(module, from, out)
}
