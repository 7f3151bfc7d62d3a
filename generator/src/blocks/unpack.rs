//! From a bus of bytes to lanes of symbols.

use cyclotome_model::algebra::number::bits;
use cyclotome_model::wire::Packing;
use cyclotome_rtl_templates::Loop;
use cyclotome_rtl_templates::verdict::Count;

use super::byte_layout::{ByteLayout, resized};
use crate::hdl::{Module, bit, bus, slice};
use crate::parts::beats::Beats;
use crate::stream::shape::{Adapter, Plane, Stream};

/// Whether the beats of bytes and of lanes differ, so that bits must be carried from one to the next.
pub(crate) fn is_geared(packing: &Packing, bytes: usize, lanes: usize, symbols: usize) -> bool {
    ByteLayout::new(packing, bytes, lanes, symbols).is_geared()
}

/// For frames of so many `symbols`. There is nothing to do if a symbol is a byte.
pub(crate) fn adapter(
    from: &Stream,
    packing: &Packing,
    lanes: usize,
    symbols: usize,
) -> Option<Adapter> {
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

fn wired(from: &Stream, out: Stream, layout: &ByteLayout, header: String) -> Adapter {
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
    Adapter { module, out }
}

fn geared(from: &Stream, out: Stream, layout: &ByteLayout, header: String) -> Adapter {
    let (unit, bus_bits, width) =
        (layout.unit(from.keeps), layout.bus_bits(), layout.packing.symbol_bits);
    // A beat leaves once something is sure to follow it, so that the last is known as such.
    let margin = if from.keeps { width } else { unit };
    let (held, last_beat) = (layout.widest() + margin - unit, from.times[from.beats() - 1]);
    let followed =
        |&next: &usize| from.times[(next + margin).div_ceil(bus_bits).min(from.beats()) - 1];
    let mut times = Vec::from_iter(layout.starts()[1..].iter().map(followed));
    times.push(last_beat + usize::from(times.last() == Some(&last_beat)));
    let out = Stream { times, ..out };
    let header = format!(
        "{header} `fill` counts the units of {unit} bits that are held over for the next beat."
    );
    let (mut module, size) =
        (from.elastic("unpack", header, &out), bits((held + bus_bits + margin) / unit));
    let units = |bits: usize| format!("{size}'d{}", bits.div_ceil(unit));
    module.reg(bus("fill", size));
    module.reg(bit("flushing").about("what is held is the last beat of its frame"));
    let beats = if layout.phases.len() > 1 { out.beats() } else { 1 };
    let count = Beats::add(&mut module, "beat", beats, "out_valid && out_ready", "out_last");
    let by_phase = |value: &dyn Fn(usize) -> String| {
        count.select(&Vec::from_iter(
            layout.phases.iter().enumerate().map(|(i, phase)| (phase.until, value(i))),
        ))
    };
    module.define(bus("wanted", size), by_phase(&|i| units(layout.phases[i].bits())));
    if from.keeps {
        let flag = format!("(in_keep[number] ? {} : {})", units(8), units(0));
        module.logic(Count {
            lanes: Loop::new("number", from.lanes),
            bits: size,
            sum: "given",
            flag,
        });
    } else {
        module.define(
            bus("given", size),
            format!(
                "in_last ? {} : {}",
                units((layout.bits() - 1) % bus_bits + 1),
                units(bus_bits)
            ),
        );
    }
    module.define(bus("total", size), "flushing ? fill : fill + given");
    module.define(bit("over"), format!("!flushing && total >= wanted + {}", units(margin)));
    module.assign("out_valid", "flushing || (in_valid && (over || in_last))");
    module.assign("out_last", "!over");
    // The first beat of a fixed frame gives none, so it need not wait for the core.
    module.assign(
        "in_ready",
        if from.keeps { "out_ready".into() } else { format!("out_ready || fill == {}", units(0)) },
    );
    module.define(bit("taken"), "in_valid && in_ready");
    module.define(
        bit("emptied"),
        "rst || (flushing ? out_ready && !in_valid : taken && in_last && !over)",
    );
    for (given, plane) in from.planes.iter().zip(&out.planes) {
        let name = |end: &str| format!("{}_{end}", plane.name);
        let (arriving, kept, joined) = (
            bus(stream(&mut module, layout, given), bus_bits),
            bus(name("held"), held),
            bus(name("joined"), held + bus_bits),
        );
        module.reg(kept.clone());
        let [above, below] = [&arriving, &kept].map(|part| slice(part, 0, joined.bits));
        module.define(
            joined.clone(),
            format!("{below} | (flushing ? {} : {above} << fill*{unit})", joined.zero()),
        );
        for (i, phase) in layout.phases.iter().enumerate() {
            layout.lanes_of_stream(
                &mut module,
                phase,
                &joined.name,
                &out.plane(&format!("phase{i}"), plane),
            );
        }
        module.assign(
            out.plane("out", plane).name,
            by_phase(&|i| format!("phase{i}_{}", plane.name)),
        );
        let rest = by_phase(&|i| slice(&joined, layout.phases[i].bits(), held));
        let next = format!(
            "flushing ? {} : over ? ({rest}) : {}",
            slice(&arriving, 0, held),
            slice(&joined, 0, held)
        );
        module.registers([kept.clone().takes(next).when("taken").set_by("emptied", kept.zero())]);
    }
    module.registers([
        bus("fill", size)
            .takes("flushing ? given : over ? total - wanted : total")
            .when("taken")
            .set_by("emptied", units(0)),
        bit("flushing").takes("in_last").when("taken").set_by("emptied", "1'b0"),
        from.tag("held").takes("in_tag").when("taken"),
    ]);
    module.define(out.tag("out"), "flushing ? held_tag : in_tag");
    if out.keeps {
        module.assign_each(
            Loop::new("index", out.lanes),
            "keep",
            "out_keep[index]".into(),
            format!("total*{unit} >= (index + 1)*{width}"),
        );
    }
    Adapter { module, out }
}
