//! From lanes of symbols to a bus of bytes.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::wire::Packing;
use cyclotome_rtl_templates::verdict::Count;
use cyclotome_rtl_templates::{Loop, hex};

use super::byte_layout::{ByteLayout, Phase, resized};
use crate::hdl::{Module, Signal, bit, bus, slice};
use crate::parts::beats::Beats;
use crate::stream::shape::{Adapter, Plane, Stream};

/// For each beat of lanes, the first beat of bytes that needs it; `None` if the two are the same.
pub(crate) fn demand(from: &Stream, packing: &Packing, bytes: usize) -> Option<Vec<usize>> {
    let layout = ByteLayout::new(packing, bytes, from.lanes, from.length);
    layout
        .is_geared()
        .then(|| layout.starts().iter().map(|start| start / layout.bus_bits()).collect())
}

pub(crate) fn adapter(from: &Stream, packing: &Packing, bytes: usize) -> Adapter {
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
    Adapter { module, out }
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
    let (unit, bus_bits, held) = (layout.unit(from.keeps), layout.bus_bits(), layout.widest());
    let header = format!(
        "{header} `fill` counts the units of {unit} bits that are held over for the next beat."
    );
    let (mut module, size) = (from.elastic("pack", header, out), bits((held + bus_bits) / unit));
    let units = |bits: usize| format!("{size}'d{}", bits.div_ceil(unit));
    module.reg(bus("fill", size));
    module.reg(bit("ended").about("what is held ends its frame"));
    let beats = if layout.phases.len() > 1 { from.beats() } else { 1 };
    let count = Beats::add(&mut module, "beat", beats, "in_valid && in_ready", "in_last");
    let by_phase = |values: Vec<String>| {
        count.select(&Vec::from_iter(layout.phases.iter().map(|phase| phase.until).zip(values)))
    };
    if from.keeps {
        let flag =
            format!("(in_keep[number] ? {} : {})", units(layout.packing.symbol_bits), units(0));
        module.logic(Count {
            lanes: Loop::new("number", from.lanes),
            bits: size,
            sum: "given",
            flag,
        });
    } else {
        let (last, whole) = (
            layout.bits() - layout.starts()[from.beats() - 1],
            layout.phases.iter().map(|phase| units(phase.bits())),
        );
        module.define(
            bus("given", size),
            format!("in_last ? {} : {}", units(last), by_phase(whole.collect())),
        );
    }
    module.define(bit("taking"), format!("!ended && fill < {}", units(bus_bits)));
    module.define(bus("total", size), "taking ? fill + given : fill");
    module.define(bit("ending"), "ended || (taking && in_last)");
    module.assign("in_ready", "taking && out_ready");
    module.assign("out_valid", "in_valid || !taking");
    module.assign("out_last", format!("ending && total <= {}", units(bus_bits)));
    module.define(bit("step"), "out_valid && out_ready");
    module.define(bit("emptied"), "rst || (step && out_last)");
    let pad = if from.keeps {
        module.assign_each(
            Loop::new("index", out.lanes),
            "keep",
            "out_keep[index]".into(),
            format!("total*{unit} > index*8"),
        );
        None
    } else {
        end_fixed(&mut module, layout, "out_last")
    };
    for plane in &from.planes {
        let (kept, joined) = (
            bus(format!("{}_held", plane.name), held),
            bus(format!("{}_joined", plane.name), held + bus_bits),
        );
        let phases = layout.phases.iter().enumerate();
        let streams = phases.map(|(i, phase)| {
            slice(&stream(&mut module, layout, phase, plane, &format!("phase{i}")), 0, joined.bits)
        });
        let arriving = by_phase(streams.collect());
        module.reg(kept.clone());
        module.define(
            joined.clone(),
            format!(
                "{} | (taking ? ({arriving}) << fill*{unit} : {})",
                slice(&kept, 0, joined.bits),
                joined.zero()
            ),
        );
        finish(&mut module, layout, plane, slice(&joined, 0, bus_bits), pad.as_ref());
        module.registers([kept
            .clone()
            .takes(slice(&joined, bus_bits, held))
            .when("step")
            .set_by("emptied", kept.zero())]);
    }
    module.registers([
        bus("fill", size)
            .takes(format!("total - {}", units(bus_bits)))
            .when("step")
            .set_by("emptied", units(0)),
        bit("ended").takes("ending").when("step").set_by("emptied", "1'b0"),
        from.tag("held").takes("in_tag").when("taking"),
    ]);
    module.define(out.tag("out"), "taking ? in_tag : held_tag");
    module
}
