//! The stage that turns each lane's probes into an error value.

use cyclotome_model::algebra::Embedding;
use cyclotome_model::internal::NormCode;
use cyclotome_model::plan::{KeyEquation, Method};
use cyclotome_rtl_templates::evaluator::{EvaluatorPorts, Forney, Norm, Pair, Roots, Rule};
use cyclotome_rtl_templates::parts::{Bus, FieldFunctions};

use super::checks::Checks;
use super::search::{from_coordinates, to_coordinates};
use super::{inverse, table};
use crate::architecture::{Architecture, Locate};
use crate::linear::{LinearMap, Space};
use crate::modules::{Modules, functions, functions_of};
use crate::ports::Side;

/// What the top needs to know of it.
pub(super) struct Evaluator {
    /// The end of its module's name.
    pub suffix: &'static str,
    pub latency: usize,
    pub column_bits: usize,
}

pub(super) fn build(
    design: &Architecture,
    checks: &Checks,
    modules: &mut Modules,
    lanes: usize,
    probe_bits: usize,
) -> Evaluator {
    let key = design.key_equation();
    let suffix = match design.locate {
        Locate::Table => "lookup",
        Locate::Norm => "norm",
        _ if key.is_some_and(|key| key.forney) => "forney",
        _ => "roots",
    };
    let module = format!("{}_{suffix}", design.top(Side::Decoder));
    let column_bits = if design.locate == Locate::Norm { lanes * probe_bits } else { 0 };
    let ports = EvaluatorPorts {
        module: module.clone(),
        timing: design.timing(),
        bus: Bus { lanes, ..design.frame.bus },
        probe_bits,
        column_bits,
    };
    let latency = match (design.locate, key, &design.plan().method, checks.norm_code()) {
        (Locate::Table, _, Method::Table(table), _) => {
            table::build(design, checks, table, modules, ports)
        }
        (Locate::Norm, _, _, Some(code)) => norm(design, code, modules, ports),
        (_, Some(key), ..) if key.forney => forney(design, key, modules, ports),
        (locate, key, ..) => {
            let rule = match key {
                Some(key) => {
                    let value = |scale| {
                        key.evaluations.embedding.down(scale).expect("a probe's weight is a symbol")
                    };
                    Rule::Roots(
                        key.probes.iter().map(|probe| symbol(design, value(probe.scale))).collect(),
                    )
                }
                None if locate == Locate::Single => Rule::Single,
                None => Rule::Nothing,
            };
            modules.add(&module, Roots { ports, rule });
            1
        }
    };
    Evaluator { suffix, latency, column_bits }
}

fn symbol(design: &Architecture, element: u32) -> String {
    design.digits().literal(design.code().field().digits(design.layout().symbol(element).into()))
}

fn forney(
    design: &Architecture,
    key: &KeyEquation,
    modules: &mut Modules,
    ports: EvaluatorPorts,
) -> usize {
    let (module, field, layout) = (ports.module.clone(), design.code().field(), design.layout());
    let rebased = field.basis().any(|unit| u32::from(layout.symbol(unit)) != unit);
    if rebased {
        let space = Space::full(field);
        let mut map = LinearMap::new(
            design.digits(),
            &[("element", field.degree())],
            &[("symbol", field.degree())],
        );
        map.add(space.at("symbol", 0), space.at("element", 0), |a| layout.symbol(a).into());
        modules.network(
            format!("{module}_basis"),
            "From the polynomial basis to that of the wire.",
            map,
        );
    }
    // A binary error value is 1 whenever it is not 0, and needs no division.
    let inverse_latency = if field.size() == 2 {
        0
    } else {
        inverse::build(design, modules, format!("{module}_inverse"))
    };
    let coordinates = key.evaluations.embedding.degree();
    modules.add(
        &module,
        Forney {
            ports,
            field: functions(design.digits(), field),
            coordinates,
            inverse_latency,
            rebased,
        },
    );
    if field.size() == 2 { 1 } else { inverse_latency + 2 }
}

fn norm(
    design: &Architecture,
    code: &NormCode,
    modules: &mut Modules,
    ports: EvaluatorPorts,
) -> usize {
    let (module, field, digits) = (ports.module.clone(), design.code().field(), design.digits());
    let in_coordinates = |prefix, embedding: &Embedding| {
        let large = embedding.large();
        let mul = |a, b| {
            to_coordinates(
                embedding,
                large.mul(from_coordinates(embedding, a), from_coordinates(embedding, b)),
            )
        };
        FieldFunctions {
            prefix,
            sub: prefix == "locator",
            ..functions_of(digits, large, format!("{large} over {field}"), mul)
        }
    };
    let pair = (design.model.t() == 2).then(|| {
        let (wide, symbol) = (code.ambient.large(), Space::full(field));
        let (locator, ambient) = (Space::full(code.locators.large()), Space::full(wide));
        let mut map = LinearMap::new(
            digits,
            &[("element", locator.dimension())],
            &[("conjugates", 3 * wide.degree())],
        );
        for i in 0..3 {
            let conjugate = |a| {
                to_coordinates(&code.ambient, code.conjugate(from_coordinates(&code.ambient, a), i))
            };
            map.add(ambient.at("conjugates", i), locator.at("element", 0), conjugate);
        }
        modules.network(
            format!("{module}_conjugates"),
            "The three conjugates whose product is the norm.",
            map,
        );

        let count = code.norm_symbols(0).len();
        let mut map = LinearMap::new(
            digits,
            &[("norm", wide.degree())],
            &[("symbols", count * field.degree())],
        );
        for i in 0..count {
            map.add(symbol.at("symbols", i), ambient.at("norm", 0), |a| {
                code.norm_symbols(from_coordinates(&code.ambient, a))[i]
            });
        }
        modules.network(
            format!("{module}_symbols"),
            "The coordinates that stand for a norm in a column.",
            map,
        );
        Pair {
            locators: in_coordinates("locator", &code.locators),
            ambient: in_coordinates("ambient", &code.ambient),
            norm_bits: count * ports.bus.element_bits(),
            values: (1..field.size() as u32).map(|value| self::symbol(design, value)).collect(),
        }
    });
    let latency = if pair.is_some() { 4 } else { 1 };
    modules.add(
        &module,
        Norm {
            ports,
            symbols: FieldFunctions { prefix: "symbol", sub: true, ..functions(digits, field) },
            pair,
        },
    );
    latency
}
