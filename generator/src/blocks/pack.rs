//! From lanes of symbols to a bus of bytes.

use cyclotome_model::wire::Packing;
use cyclotome_rtl_templates::modules::GEARBOX_OUT;
use cyclotome_rtl_templates::{Loop, hex};

use super::byte_layout::{ByteLayout, Phase, count_kept, resized};
use crate::hdl::{Instance, Module, Record, Signal, bit, bus, concatenation, slice};
use crate::stream::block::Block;
use crate::stream::shape::{Plane, Stream};

/// For each beat of lanes, the first beat of bytes that needs it; `None` if the two are the same.
pub(crate) fn demand(from: &Stream, packing: &Packing, bytes: usize) -> Option<Vec<usize>> {
    let layout = ByteLayout::new(packing, bytes, from.lanes, from.length);
    layout
        .is_geared()
        .then(|| layout.starts().iter().map(|start| start / layout.bus_bits()).collect())
}

pub(crate) fn block(from: &Stream, packing: &Packing, bytes: usize) -> Block {
    let (layout, length) =
        (ByteLayout::new(packing, bytes, from.lanes, from.length), packing.bytes(from.length));
    let planes = from.planes.iter().map(|plane| Plane { bits: 8, ..*plane }).collect();
    let times = (from.times[0]..).take(length.div_ceil(bytes)).collect();
    let out = Stream { lanes: bytes, length, planes, keeps: true, times, ..from.clone() };
    let header = format!(
        "Turns {} symbols a beat into {bytes} bytes, with bit_order={}. In a vector of the stream the earliest bit is the lowest.",
        from.lanes,
        packing.bit_order.name()
    );
    let mut module = if layout.is_geared() {
        geared(from, &out, &layout, header)
    } else {
        wired(from, &out, &layout, header)
    };
    if packing.message_bits < packing.symbol_bits {
        module.ignore(
            "high_bits",
            &Vec::from_iter(from.planes("in").into_iter().map(|plane| plane.name)),
        );
    }
    Block::of(module, from, out)
}

fn stream(
    module: &mut Module,
    layout: &ByteLayout,
    phase: &Phase,
    plane: &Plane,
    end: &str,
) -> Signal {
    layout.stream_of_lanes(
        module,
        phase,
        &format!("in_{}", plane.name),
        &format!("{}_{end}", plane.name),
    )
}

/// Drives the `keep` of frames of one length. Returns the ones that fill their last byte, if any.
fn end_fixed(module: &mut Module, layout: &ByteLayout, last: &str) -> Option<String> {
    let used = (layout.bits() - 1) % layout.bus_bits() + 1;
    let [kept, pad] =
        [(layout.bytes, 0..used.div_ceil(8)), (layout.bus_bits(), used..used.next_multiple_of(8))]
            .map(|(size, set)| hex(&Vec::from_iter((0..size).map(|index| set.contains(&index)))));
    module.assign("out_keep", format!("{last} ? {kept} : ~{}'d0", layout.bytes));
    (layout.packing.pad_ones && !used.is_multiple_of(8))
        .then(|| format!("({last} ? {pad} : {}'d0)", layout.bus_bits()))
}

/// Drives a plane from its stream. Only the symbols have any padding.
fn finish(
    module: &mut Module,
    layout: &ByteLayout,
    plane: &Plane,
    stream: String,
    pad: Option<&String>,
) {
    let padded = pad
        .filter(|_| plane.name == "data")
        .map_or(stream.clone(), |pad| format!("{stream} | {pad}"));
    let leaving = module.define(bus(format!("{}_leaving", plane.name), layout.bus_bits()), padded);
    layout.bytes_of_stream(module, &leaving, &format!("out_{}", plane.name));
}

fn wired(from: &Stream, out: &Stream, layout: &ByteLayout, header: String) -> Module {
    let (mut module, width) = (from.wiring("pack", header, out), layout.packing.symbol_bits);
    module.ports([
        bit("in_last").only_if(!from.keeps).input(),
        from.keep("in").input(),
        out.keep("out").output(),
    ]);
    let pad = if from.keeps {
        let lanes =
            resized(&mut module, &from.keep("in"), "lanes", layout.bus_bits().div_ceil(width));
        module.comment("A byte is there if the symbol with its first bit is.");
        module.assign_each(
            Loop::new("index", out.lanes),
            "keep",
            "out_keep[index]".into(),
            format!("{lanes}[index*8/{width}]"),
        );
        module.ignore("keep", std::slice::from_ref(&lanes));
        layout.packing.pad_ones.then(|| {
            module.wire(bus("padding", layout.bus_bits()));
            let absent = format!("out_keep[index/8] && !{lanes}[index/{width}]");
            module.assign_each(
                Loop::new("index", layout.bus_bits()),
                "padding",
                "padding[index]".into(),
                absent,
            );
            "padding".into()
        })
    } else {
        end_fixed(&mut module, layout, "in_last")
    };
    for plane in &from.planes {
        if layout.is_direct() {
            module.assign(format!("out_{}", plane.name), format!("in_{}", plane.name));
            continue;
        }
        let whole = stream(&mut module, layout, &layout.phases[0], plane, "stream");
        let used = resized(&mut module, &whole, &format!("{}_bits", plane.name), layout.bus_bits());
        finish(&mut module, layout, plane, used, pad.as_ref());
    }
    module
}

fn geared(from: &Stream, out: &Stream, layout: &ByteLayout, header: String) -> Module {
    let (mut module, bus_bits, widest) =
        (from.elastic("pack", header, out), layout.bus_bits(), layout.widest());
    let (given, units) = layout.amount(from.keeps, widest + bus_bits);
    let by_phase = layout.phase(&mut module, "in_valid && in_ready", "in_last");
    if from.keeps {
        count_kept(&mut module, &given, &from.keep("in"), &units(layout.packing.symbol_bits));
    } else {
        let (last, whole) = (
            layout.bits() - layout.starts()[from.beats() - 1],
            by_phase(&|i| units(layout.phases[i].bits())),
        );
        module.define(given.clone(), format!("in_last ? {} : {whole}", units(last)));
    }
    let arriving = from.planes.iter().rev().map(|plane| {
        let phases = layout.phases.iter().zip(0..);
        let streams = Vec::from_iter(
            phases
                .map(|(phase, i)| stream(&mut module, layout, phase, plane, &format!("phase{i}"))),
        );
        module.define(
            bus(format!("{}_arriving", plane.name), widest),
            by_phase(&|i| slice(&streams[i], 0, widest)),
        )
    });
    let (arriving, unit) = (concatenation(arriving), layout.unit(from.keeps));
    let streams = Record::new(
        from.planes.iter().rev().map(|plane| bus(format!("{}_geared", plane.name), bus_bits)),
    );
    streams.fields().iter().for_each(|wire| module.wire(wire.clone()));
    let sizes = [
        ("PLANES", from.planes.len()),
        ("BUS", bus_bits),
        ("WIDEST", widest),
        ("UNIT", unit),
        ("SIZE", given.bits),
        from.tag_parameter(),
    ];
    let gearbox = Instance::library(GEARBOX_OUT, &sizes)
        .wired([("in_bits", &arriving), ("out_bits", &streams.names())]);
    module.instantiate(from.passing_tag(gearbox));
    module.ignore("total", &["total".into()]);
    let pad = if from.keeps {
        let present = format!("total*{unit} > index*8");
        module.assign_each(
            Loop::new("index", out.lanes),
            "keep",
            "out_keep[index]".into(),
            present,
        );
        None
    } else {
        end_fixed(&mut module, layout, "out_last")
    };
    for (plane, stream) in from.planes.iter().rev().zip(streams.fields()) {
        finish(&mut module, layout, plane, stream.name.clone(), pad.as_ref());
    }
    module
}
