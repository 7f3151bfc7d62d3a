//! Gives each frame backwards.

use cyclotome_model::algebra::number::bits;
use cyclotome_rtl_templates::Loop;

use crate::hdl::{Instance, Module, Record, bit, bus, slice};
use crate::parts::memory::{Read, ram};
use crate::stream::shape::{Adapter, Plane, Stream};

/// The clocks from a frame's last beat in to its first beat out.
const LATENCY: usize = 3;

/// Drives the first `lanes` lanes of a plane from those of `source`, backwards.
fn mirror(module: &mut Module, plane: &Plane, lanes: usize, source: &str) {
    let (each, to, width) = (Loop::new("lane", lanes), format!("out_{}", plane.name), plane.bits);
    let from = format!("{source}[({} - lane)*{width} +: {width}]", lanes - 1);
    module.assign_each(each, plane.name, format!("{to}[{}]", each.lane(width)), from);
}

pub(crate) fn adapter(from: &Stream) -> Adapter {
    if from.beats() == 1 { at_once(from) } else { through_ram(from) }
}

fn at_once(from: &Stream) -> Adapter {
    let mut module = from.wiring("reverse", "The symbols of a frame, backwards.", from);
    for plane in &from.planes {
        let (used, spare) = (from.length * plane.bits, (from.lanes - from.length) * plane.bits);
        mirror(&mut module, plane, from.length, &from.plane("in", plane).name);
        if spare > 0 {
            module.ignore(plane.name, &[slice(&from.plane("in", plane), used, spare)]);
            module.assign(slice(&from.plane("out", plane), used, spare), format!("{spare}'d0"));
        }
    }
    Adapter { module, out: from.clone() }
}

fn through_ram(from: &Stream) -> Adapter {
    let (beats, start) = (from.beats(), from.times[from.beats() - 1] + LATENCY);
    let out = Stream { times: (start..start + beats).collect(), ..from.clone() };
    let header = "Gives each frame backwards. One half of a RAM is written while the other is read from its end.";
    let (mut module, width) = (from.elastic("reverse", header, &out), bits(beats - 1));
    let (zero, one, end) =
        (format!("{width}'d0"), format!("{width}'d1"), format!("{width}'d{}", beats - 1));
    let state = [
        bus("full", 2),
        bit("write_half"),
        bit("read_half"),
        bus("written", width),
        bus("unread", width),
    ];
    state.into_iter().chain([bit("fetched_valid")]).for_each(|it| module.reg(it));
    module.assign("in_ready", "!full[write_half]");
    module.define(bit("write"), "in_valid && in_ready");
    module.define(bit("moving"), "out_ready || !out_valid");
    module.define(bit("read"), "moving && full[read_half]");
    module.define(bit("filled"), "write && in_last");
    module.define(bit("emptied"), format!("read && unread == {zero}"));
    module.registers([
        bus("written", width)
            .takes(format!("written + {one}"))
            .when("write")
            .set_by("rst || filled", zero),
        bus("unread", width)
            .takes(format!("unread - {one}"))
            .when("read")
            .set_by("rst || emptied", end),
        bit("write_half").takes("write_half ^ filled").reset(),
        bit("read_half").takes("read_half ^ emptied").reset(),
        bus("full", 2)
            .takes("full ^ ({1'b0, filled} << write_half) ^ ({1'b0, emptied} << read_half)")
            .reset(),
    ]);
    let spare = beats * from.lanes - from.length;
    if spare > 0 {
        module.comment("With leading zeros the frame ends on a whole beat, and backwards it then starts on one.");
    }
    let aligned = |plane: &Plane| {
        let (given, carry) =
            (from.plane("in", plane), bus(format!("carried_{}", plane.name), spare * plane.bits));
        let (low, high) = (
            slice(&given, 0, given.bits - carry.bits),
            slice(&given, given.bits - carry.bits, carry.bits),
        );
        module.registers([carry
            .clone()
            .takes(high)
            .when("write")
            .set_by("rst || filled", carry.zero())]);
        if spare > 0 { format!("{{{low}, {}}}", carry.name) } else { given.name }
    };
    let entering = Vec::from_iter(from.planes.iter().map(aligned)).join(", ");
    let (word, tags) = (Record::new(from.planes("staged")), from.tag("half").times(2));
    let ram = Instance::of(ram("ram", word.bits(), width + 1, Read::Registered))
        .with("write_address", "{write_half, written}")
        .with("write_data", format!("{{{entering}}}"))
        .with("read", "moving")
        .with("read_address", "{read_half, unread}")
        .with("read_data", "fetched");
    module.instantiate(ram);
    let (low, high) = (slice(&tags, 0, from.tag_bits), slice(&tags, from.tag_bits, from.tag_bits));
    module.registers([tags
        .takes(format!("write_half ? {{in_tag, {low}}} : {{{high}, in_tag}}"))
        .when("filled")]);
    let registers = [
        bit("fetched_last").takes("emptied"),
        from.tag("fetched").takes(format!("read_half ? {high} : {low}")),
        bit("out_last").takes("fetched_last"),
        from.tag("out").takes("fetched_tag"),
        bus("staged", word.bits()).takes("fetched"),
        bit("fetched_valid").takes("read").reset(),
        bit("out_valid").takes("fetched_valid").reset(),
    ];
    module.registers(registers.map(|register| register.when("moving")));
    word.unpack(&mut module, "staged", |_| true);
    from.planes.iter().for_each(|plane| {
        mirror(&mut module, plane, from.lanes, &from.plane("staged", plane).name)
    });
    Adapter { module, out }
}
