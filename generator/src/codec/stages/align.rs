//! Makes the syndromes of a frame of any length count from its start.

use cyclotome_rtl_templates::align::{Factors, Length, Parallel, Powers, Serial};

use crate::codec::checks::Checks;
use crate::codec::frame::FrameShape;
use crate::hdl::{Instance, Module, Record, bit, bus};
use crate::linear::LinearMap;
use crate::parts::arithmetic::Arithmetic;
use crate::stream::facts::Invariant;
use crate::stream::stage::Stage;

/// The list of erasures has `erasure_bits`. Also returns the tag, which gains the frame's length.
pub(crate) fn stage(checks: &Checks, tag: &Record, erasure_bits: usize) -> (Stage, Record) {
    let header = "Horner's rule weighs each symbol by its distance from the end of the frame, but the search counts \
                  from the start. This scales each syndrome by the power that the frame's length calls for:\n\n    \
                  aligned(z) = syndrome(z) * alpha^(-z * lanes * beats)";
    let (frame, parts) = (&checks.frame, &checks.locating);
    let mut module = Module::clocked("align", header);
    let (syndromes, length) =
        (bus("syndromes", checks.bits(parts)), bus("length", frame.length_bits()));
    let longer = tag.and([length.clone()]);
    module.ports(
        [bit("beat_valid"), bit("beat_last"), length.renamed("beat_length")].map(|it| it.input()),
    );
    let start = bit("start").about("two clocks after the last beat");
    module.ports([start, syndromes.clone(), tag.signal("start_tag")].map(|it| it.input()));
    module.ports(
        [bit("done"), syndromes.renamed("aligned"), longer.signal("tag")].map(|it| it.output()),
    );

    module.logic(Length { bits: length.bits });
    let latency = match frame.aligns_later() {
        true => scale(&mut module, checks),
        false => pass(&mut module),
    };
    module.registers([longer.signal("tag").takes("{start_tag, length}").when("start")]);

    // The list must last until the solver has loaded it, on the clock after `done`.
    let erasures = bus("erasures", erasure_bits).only_if(frame.spacing() <= latency + 1);
    let held = erasures.renamed("aligned_erasures");
    module.ports([erasures.clone().input(), held.clone().output()]);
    module.registers([held.clone().takes("erasures").when("start")]);

    let stage = connect(module, latency, &checks.frame, &longer, ["ending_length", "length"]);
    (stage.provides("erasures", if held.bits > 0 { held.name } else { erasures.name }), longer)
}

/// Where all frames last equally long, the syndromes are right as they come. Returns the latency.
fn pass(module: &mut Module) -> usize {
    module.header = "Every frame lasts equally long here, so its syndromes count from its start already. This only \
        gives them the frame's length."
        .into();
    module.assign("aligned", "syndromes");
    module.registers([bit("done").takes("start").reset()]);
    module.ignore("beats", &["beat_valid".into()]);
    1
}

/// Scales them by factors that follow the beats. Returns the latency.
fn scale(module: &mut Module, checks: &Checks) -> usize {
    let (frame, parts) = (&checks.frame, &checks.locating);
    let mut map = LinearMap::new(
        frame.bus.digits,
        &[("powers", parts.digits())],
        &[("next", parts.digits())],
    );
    for part in &parts.0 {
        let factor = checks.shift(part.kind, -(frame.lanes as i64));
        map.add(parts.slot("next", 0, part), parts.slot("powers", 0, part), |a| {
            checks.field().mul(a, factor)
        });
    }
    module.reg(bus("powers", checks.bits(parts)));
    let next =
        map.apply(module, "step", "Takes back one beat of Horner's rule from each factor.", &[]);
    module.logic(Powers { next: next.clone() });
    if begin_products(module, checks) {
        module.logic(Factors { next });
        serially(module, checks, "factors[index + M - 1]")
    } else {
        at_once(module, checks, next)
    }
}

/// Declares what the products need, and returns whether they take a clock for each bit.
pub(super) fn begin_products(module: &mut Module, checks: &Checks) -> bool {
    let (arithmetic, m) =
        (Arithmetic::of(checks.frame.bus.digits, checks.field()), checks.field().degree());
    // A solver loads within half a frame, which leaves the other half for serial products.
    let serial = arithmetic.is_binary() && m > 2 && checks.frame.spacing() >= 2 * (m + 1);
    module.constant("COUNT", checks.locating.0.len(), "syndromes");
    module.constant("M", arithmetic.bits(), "bits of each");
    [bus("aligned", checks.bits(&checks.locating)), bit("done"), bit("busy").only_if(serial)]
        .into_iter()
        .for_each(|it| module.reg(it));
    serial
}

/// Drives `aligned` and `done` from `syndromes` and each factor's `digit`. Returns the latency.
pub(super) fn serially(module: &mut Module, checks: &Checks, digit: &'static str) -> usize {
    let (digits, field) = (checks.frame.bus.digits, checks.field());
    let reduction = digits.literal(field.digits(field.exp(field.degree() as i64)));
    module.logic(Serial { reduction, title: Arithmetic::of(digits, field).title().into(), digit });
    1 + field.degree()
}

/// The same in one clock, with the factors `next`, which are taken with `ending`.
pub(super) fn at_once(module: &mut Module, checks: &Checks, next: String) -> usize {
    Arithmetic::of(checks.frame.bus.digits, checks.field()).add_mul(module);
    module.logic(Parallel { next });
    1
}

/// A frame's length or mode passes through the registers `keys` into its `tag`.
pub(super) fn connect(
    module: Module,
    latency: usize,
    frame: &FrameShape,
    tag: &Record,
    keys: [&str; 2],
) -> Stage {
    let keyed = |signal: &str, from, clocks| Invariant::Keyed {
        signal: signal.into(),
        low: 0,
        from,
        clocks,
    };
    let invariants = [
        Invariant::window("ending", -1, 1),
        keyed(keys[0], -1, 1),
        keyed(keys[1], 0, frame.spacing()),
        Invariant::window("done", latency as i64, 1),
    ];
    let phases = (latency > 1).then(|| Invariant::shift("phase", latency - 1, 1, 1));
    let instance = Instance::of(module)
        .with("start", "word_valid")
        .with("syndromes", "word_data")
        .with("masked", "word_data")
        .with("start_tag", "word_tag")
        .with("done", "aligned_valid")
        .with("tag", "aligned_tag");
    Stage::new("Alignment", instance, latency, "from `start` to `done`")
        .provides("word_valid", "aligned_valid")
        .provides("word_data", "aligned")
        .provides("word_tag", "aligned_tag")
        .keeps(invariants)
        .keeps(phases)
        .keeps(Invariant::keyed("tag", tag, 0, 1, frame.spacing()))
}
