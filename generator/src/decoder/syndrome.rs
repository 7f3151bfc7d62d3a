//! The syndrome units: one for the received word, and one that rechecks the errors found.

use cyclotome_rtl_templates::decoder::{Align, Syndrome};
use cyclotome_rtl_templates::parts::Products;

use super::checks::{Checks, Kind, Parts};
use crate::architecture::Architecture;
use crate::framer::marks_end;
use crate::linear::{LinearMap, Space};
use crate::modules::{Modules, functions};
use crate::ports::Side;

/// Up to this many bits a beat, the sum over the lanes fits into the feedback loop.
const MAX_MERGED_BITS: usize = 32;
/// The bits of narrow symbols that are summed in one clock.
const MAX_GROUP_BITS: usize = 64;

/// Adds a unit for the `received` word or for the recheck, and returns its latency.
pub(super) fn stream(
    design: &Architecture,
    checks: &Checks,
    modules: &mut Modules,
    module: String,
    received: bool,
) -> usize {
    let (frame, bus, field) = (&design.frame, design.frame.bus, checks.field());
    let parts = if received { &checks.all } else { &checks.rechecked };
    let (width, steps, ends) =
        (frame.depth * parts.digits(), frame.beats() > 1, received && marks_end(design));
    // The units beside this one take two clocks, and all must keep in step.
    let split = !received
        || design.options.decoding.erasures
        || design.options.variable_length
        || checks.norm_code().is_some()
        || bus.elements() > MAX_MERGED_BITS;

    let extension_lane = frame.extension_lane().filter(|_| received);
    let height = parts.0.iter().filter(|part| matches!(part.kind, Kind::Row(_))).count();
    let inputs = [
        ("state", if steps && !split { width } else { 0 }),
        ("data", bus.lanes * bus.degree),
        ("extension", extension_lane.map_or(0, |_| bus.degree)),
        ("products", bus.lanes * height * bus.degree),
        ("ends", if ends { bus.lanes } else { 0 }),
    ];
    let groups = Groups::new(design, checks, split);
    let partial = groups.count * width;
    let mut map = LinearMap::new(bus.digits, &inputs, &[("next", partial)]);
    add_lanes(design, checks, parts, &groups, &mut map, received);
    if split {
        modules.network(
            format!("{module}_beat"),
            "What each group of lanes adds to each syndrome.",
            map,
        );
        let inputs = [("state", if steps { width } else { 0 }), ("partial", partial)];
        map = LinearMap::new(bus.digits, &inputs, &[("next", width)]);
        for ((slot, part), group) in
            slots(design, parts).flat_map(|slot| (0..groups.count).map(move |group| (slot, group)))
        {
            let factor = checks.shift(part.kind, groups.power(design, slot, group));
            let from = parts.slot("partial", group * frame.depth + slot, part);
            map.add(parts.slot("next", slot, part), from, |a| field.mul(a, factor));
        }
    }
    for (slot, part) in slots(design, parts).filter(|_| received && !steps && !ends) {
        map.add_constant(parts.slot("next", slot, part), checks.unmask(part.kind));
    }
    for (slot, part) in slots(design, parts).filter(|_| steps) {
        let (source, advance) = frame.source(slot);
        let factor = checks.shift(part.kind, advance);
        map.add(parts.slot("next", slot, part), parts.slot("state", source, part), |a| {
            field.mul(a, factor)
        });
    }
    modules.network(format!("{module}_step"), "One beat of Horner's rule for each syndrome.", map);
    if frame.depth > 1 {
        order(design, checks, parts, modules, &module);
    }

    let start = slots(design, parts).flat_map(|(_, part)| {
        let unmask = if received && !ends { checks.unmask(part.kind) } else { 0 };
        part.space.digits(field.mul(unmask, checks.shift(part.kind, -horner_steps(design))))
    });
    let products = (height > 0).then(|| {
        let symbols = if extension_lane.is_some() { "inner" } else { "data" };
        Products { field: functions(bus.digits, field), lanes: bus.lanes, height, symbols }
    });
    let syndrome = Syndrome {
        module: module.clone(),
        purpose: purpose(parts, received),
        bus,
        bits: width * bus.digits.bits,
        received,
        start: steps.then(|| bus.digits.literal(start)),
        partial_bits: if split { partial * bus.digits.bits } else { 0 },
        interleaved: frame.depth > 1,
        ends,
        extension_lane,
        products,
        columns_module: format!("{}_columns", design.top(Side::Decoder)),
    };
    modules.add(&module, syndrome);
    1 + usize::from(split)
}

fn slots<'a>(
    design: &Architecture,
    parts: &'a Parts,
) -> impl Iterator<Item = (usize, &'a super::checks::Part)> + use<'a> {
    (0..design.frame.depth).flat_map(|slot| parts.0.iter().map(move |part| (slot, part)))
}

/// The multiplications by x that a codeword's first symbol meets. The constants of the lanes undo
/// them in advance; where lengths vary, a later stage does.
fn horner_steps(design: &Architecture) -> i64 {
    let frame = &design.frame;
    frame.min_beats.map_or(frame.beats() * frame.lanes / frame.depth, |_| 0) as i64
}

/// The power of x that a lane of this slot's codeword enters the state with.
fn entering_power(design: &Architecture, slot: usize, lane: usize) -> i64 {
    design.frame.degree(lane) + design.frame.source(slot).1 - horner_steps(design)
}

/// A wide beat is summed in groups of lanes with a register after each, because one network over
/// all lanes is a tangle that routers handle badly.
struct Groups {
    /// The symbols of one codeword in a group.
    size: usize,
    count: usize,
    /// Whether the powers within a group are kept small, which makes their constants sparse and
    /// alike, and the rest is applied to the group's sum. That pays when symbols fill the field.
    factored: bool,
}

impl Groups {
    fn new(design: &Architecture, checks: &Checks, split: bool) -> Self {
        let symbols = design.frame.lanes.div_ceil(design.frame.depth);
        let full = checks
            .evaluations
            .as_ref()
            .is_some_and(|evaluations| evaluations.embedding.degree() == 1);
        let least = if full { 4 } else { MAX_GROUP_BITS / design.frame.bus.element_bits() };
        let size = if split { symbols.isqrt().max(least) } else { symbols };
        Self { size, count: symbols.div_ceil(size), factored: full && symbols > size }
    }

    /// The power of x by which the sum of a group is multiplied.
    fn power(&self, design: &Architecture, slot: usize, group: usize) -> i64 {
        let middle = (group * self.size + self.size / 2) * design.frame.depth;
        if self.factored { entering_power(design, slot, middle) } else { 0 }
    }
}

fn add_lanes(
    design: &Architecture,
    checks: &Checks,
    parts: &Parts,
    groups: &Groups,
    map: &mut LinearMap,
    received: bool,
) {
    let (frame, field) = (&design.frame, checks.field());
    let (symbol, flag) = (Space::full(design.code().field()), Space::digit(field));
    let height = checks.norm_code().map_or(0, |code| code.height());
    for (slot, part) in slots(design, parts) {
        for lane in (frame.source(slot).0..frame.lanes).step_by(frame.depth) {
            let group = lane / frame.depth / groups.size;
            let to = parts.slot("next", group * frame.depth + slot, part);
            let power = entering_power(design, slot, lane) - groups.power(design, slot, group);
            match part.kind {
                Kind::Row(row) => map.add(to, symbol.at("products", lane * height + row), |a| a),
                kind => map.add(to, symbol.at("data", lane), checks.weigh(kind, power)),
            }
            if received && marks_end(design) {
                let masks = design.layout().offset.iter().rev().zip(power..);
                let unmask = field
                    .sum(masks.map(|(&mask, power)| checks.weigh(part.kind, power)(mask.into())));
                map.add(to, flag.at("ends", lane), |_| unmask);
            }
        }
        if received && part.kind == Kind::Sum {
            map.add(parts.slot("next", slot, part), symbol.at("extension", 0), |a| a);
        }
    }
}

/// Puts the slots back into the order of the codewords.
fn order(
    design: &Architecture,
    checks: &Checks,
    parts: &Parts,
    modules: &mut Modules,
    module: &str,
) {
    let (frame, width) = (&design.frame, design.frame.depth * parts.digits());
    let mut map = LinearMap::new(design.digits(), &[("result", width)], &[("syndromes", width)]);
    for (slot, part) in slots(design, parts) {
        let place = frame.rotation() + slot;
        let factor = checks.shift(part.kind, -((place / frame.depth) as i64));
        map.add(
            parts.slot("syndromes", place % frame.depth, part),
            parts.slot("result", slot, part),
            |a| checks.field().mul(a, factor),
        );
    }
    let purpose = "Puts the slots in the order of the codewords, and takes back the extra step of those with a spare lane.";
    modules.network(format!("{module}_order"), purpose, map);
}

fn purpose(parts: &Parts, received: bool) -> String {
    let names = parts.0.iter().map(|part| match part.kind {
        Kind::Zero { z, .. } => format!("alpha^{z}"),
        Kind::Row(row) => format!("row {row}"),
        Kind::Sum => "the overall sum".into(),
    });
    let word = if received { "received word" } else { "errors found" };
    let list = cyclotome_rtl_templates::wrap(&names.collect::<Vec<_>>().join(", "), ", ")
        .replace("        ", "");
    format!("The syndromes of the {word}, lowest first, at\n{list}.")
}

/// The same sums for a whole word at once.
pub(super) fn word(
    design: &Architecture,
    checks: &Checks,
    modules: &mut Modules,
    module: String,
    received: bool,
) {
    let (bus, symbol) = (design.frame.bus, Space::full(design.code().field()));
    let parts = if received { &checks.all } else { &checks.rechecked };
    let mut map = LinearMap::new(
        bus.digits,
        &[("data", bus.lanes * bus.degree)],
        &[("syndromes", parts.digits())],
    );
    for part in &parts.0 {
        let to = parts.slot("syndromes", 0, part);
        (0..bus.lanes)
            .for_each(|lane| map.add(to, symbol.at("data", lane), checks.column(part.kind, lane)));
        map.add_constant(to, if received { checks.unmask(part.kind) } else { 0 });
    }
    modules.network(module, &purpose(parts, received), map);
}

/// The stage that makes the syndromes of a frame of any length count from its start.
/// Returns its latency.
pub(super) fn align(
    design: &Architecture,
    checks: &Checks,
    modules: &mut Modules,
    module: String,
    job_bits: usize,
) -> usize {
    let (field, parts) = (checks.field(), &checks.locating);
    let mut map =
        LinearMap::new(design.digits(), &[("state", parts.digits())], &[("next", parts.digits())]);
    for part in &parts.0 {
        let factor = checks.shift(part.kind, -(design.frame.lanes as i64));
        map.add(parts.slot("next", 0, part), parts.slot("state", 0, part), |a| {
            field.mul(a, factor)
        });
    }
    modules.network(
        format!("{module}_step"),
        "Takes back one beat of Horner's rule from each factor.",
        map,
    );
    // A solver loads within half a frame, which leaves the other half for serial products.
    let m = field.degree();
    let serial = (field.characteristic() == 2 && m > 2 && design.frame.spacing() >= 2 * (m + 1))
        .then(|| design.digits().literal(field.digits(field.exp(m as i64))));
    let latency = if serial.is_some() { 1 + m } else { 1 };
    let (field, length_bits) = (functions(design.digits(), field), design.frame.length_bits());
    modules.add(
        &module.clone(),
        Align { module, field, evaluations: parts.0.len(), job_bits, length_bits, serial },
    );
    latency
}
