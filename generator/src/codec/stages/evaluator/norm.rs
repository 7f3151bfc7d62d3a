//! One or two errors in a code with the checks (1, x, ..., N(x)).

use cyclotome_model::algebra::Embedding;
use cyclotome_model::internal::NormCode;
use cyclotome_rtl_templates::evaluator::{Determinant, Quotient, Remove, Scale};

use super::lane::{Evaluator, Lane};
use crate::hdl::{Module, bus, slice};
use crate::linear::{LinearMap, Space, from_coordinates, to_coordinates};
use crate::parts::arithmetic::Arithmetic;

const LONE: &str = "Tests the syndrome against one lane's column (1, x, ..., N(x)). A lone error has the value S0, \
                    and makes the syndrome a multiple of its column:\n\n    syndrome - S0 * column = 0";
const PAIR: &str = "\n\nOne of two errors has the value e below, and is real if the rest of the syndrome has the \
                    norm of a lone error:\n\n    e * (S2 - 2x*S1 + x^2*S0) = S0*S2 - S1^2";

pub(crate) fn build(lane: &Lane, code: &NormCode, t: usize) -> Evaluator {
    let (mut module, value) = (lane.module("norm", LONE, true), lane.value());
    module.constant("S", value.bits, "bits of a symbol");
    module.constant("H", lane.probe_bits, "bits of the syndrome");
    let symbols = Arithmetic::named("symbol", lane.digits, lane.code.field());
    symbols.add_mul(&mut module);
    symbols.add_sub(&mut module);
    module.function(Remove {});
    module.define(value.renamed("s0"), "probes[S-1:0]");
    let lone = "remove(probes, s0, columns) == {H{1'b0}} ? s0 : {S{1'b0}}";
    if t < 2 {
        return lane.finish(module, lone, 1);
    }

    module.header += PAIR;
    module.define(value.renamed("lone"), lone);
    let lone = module.delayed(&value.renamed("lone"), 3);
    let paired = add_pair(&mut module, lane, code);
    lane.finish(module, &format!("{lone} | ({paired})"), 4)
}

/// A field over the symbols, with its elements as their coordinates.
fn over_symbols(prefix: &'static str, lane: &Lane, embedding: &Embedding) -> Arithmetic {
    let (large, plain) = (embedding.large(), |a| from_coordinates(embedding, a));
    let mul = |a, b| to_coordinates(embedding, large.mul(plain(a), plain(b)));
    Arithmetic::in_basis(
        prefix,
        lane.digits,
        large,
        format!("{large} over {}", lane.code.field()),
        mul,
    )
}

/// Adds three steps of a pipeline, after which the expression returned is the value of one of two errors.
fn add_pair(module: &mut Module, lane: &Lane, code: &NormCode) -> String {
    let (field, value, height) = (lane.code.field(), lane.value(), lane.probe_bits);
    let (locators, ambient) = (
        over_symbols("locator", lane, &code.locators),
        over_symbols("ambient", lane, &code.ambient),
    );
    module.constant("M", locators.bits(), "bits of a locator");
    module.constant("A", ambient.bits(), "bits of an element that has a norm");
    locators.add_mul(module);
    locators.add_sub(module);
    ambient.add_mul(module);
    module.function(Scale {});

    module.logic(Determinant { timing: lane.timing });
    let [syndrome, column] =
        ["probes", "columns"].map(|name| module.delayed(&bus(name, height), 1));
    module.logic(Quotient {
        values: (1..field.size() as u32).map(|value| lane.symbol(value)).collect(),
    });
    let quotient = module.delayed(&value.renamed("quotient"), 1);
    module.pipe(bus("rest", height), format!("remove({syndrome}, quotient, {column})"));

    module.comment("The norm has degree 3, so N(e*x) = e^2 * (e * N(x)).");
    let (wide, locator, symbol) =
        (Space::full(code.ambient.large()), Space::full(code.locators.large()), Space::full(field));
    let plain = |a| from_coordinates(&code.ambient, a);
    let mut map = LinearMap::new(
        lane.digits,
        &[("element", locator.dimension())],
        &[("conjugates", 3 * wide.dimension())],
    );
    for i in 0..3 {
        map.add(wide.at("conjugates", i), locator.at("element", 0), |a| {
            to_coordinates(&code.ambient, code.conjugate(plain(a), i))
        });
    }
    module.instantiate(
        map.network("conjugates", "The three conjugates whose product is the norm.")
            .with("element", "rest[S +: M]"),
    );
    module.define(
        bus("norm", ambient.bits()),
        "ambient_mul(conjugates[0 +: A], ambient_mul(conjugates[A +: A], conjugates[2*A +: A]))",
    );

    let count = code.norm_symbols(0).len();
    let mut map = LinearMap::new(
        lane.digits,
        &[("norm", wide.dimension())],
        &[("symbols", count * field.degree())],
    );
    (0..count).for_each(|i| {
        map.add(symbol.at("symbols", i), wide.at("norm", 0), |a| code.norm_symbols(plain(a))[i])
    });
    module
        .instantiate(map.network("symbols", "The coordinates that stand for a norm in a column."));

    let norm = bus("found", count * value.bits);
    module.define(value.renamed("other"), "rest[S-1:0]");
    module.ignore("square", &["rest[S+M +: M]".into()]);
    module.pipe(
        value.renamed("candidate"),
        format!("other == {{S{{1'b0}}}} ? {{S{{1'b0}}}} : {quotient}"),
    );
    module.pipe(value.renamed("square"), "symbol_mul(other, other)");
    let wanted = slice(&bus("rest", height), height - norm.bits, norm.bits);
    let [found, wanted] =
        [("found", "symbols".into()), ("wanted", wanted)].map(|(name, from): (_, String)| {
            slice(&norm.renamed(module.pipe(norm.renamed(name), from)), 0, height)
        });
    format!("remove({found}, square, {wanted}) == {{H{{1'b0}}}} ? candidate : {{S{{1'b0}}}}")
}
