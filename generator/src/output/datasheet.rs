//! The datasheet of a generated folder.

use askama::Template;
use cyclotome_model::internal::Layout;

use super::example::Example;
use super::instance::instance;
use super::manifest::{Manifest, Unit};
use super::summary::Summary;
use super::timing_diagram;
use crate::codec::architecture::Architecture;
use crate::codec::ports::{CorePort, Side};

struct Section<'a> {
    side: Side,
    unit: &'a Unit,
    ports: Vec<CorePort>,
    diagram: String,
    instance: String,
}

#[derive(Template)]
#[template(path = "datasheet.md")]
struct Datasheet<'a> {
    design: &'a Architecture,
    manifest: &'a Manifest,
    command: &'a str,
    summary: Summary<'a>,
    symbols: String,
    example: Example,
    wire: Vec<String>,
    cores: [Section<'a>; 2],
}

pub(super) fn text(design: &Architecture, manifest: &Manifest, command: &str) -> String {
    let cores = Side::BOTH.map(|side| Section {
        side,
        unit: manifest.unit(side),
        ports: design.ports(side),
        diagram: timing_diagram::text(design, side, manifest.unit(side)),
        instance: declared_instance(design, side),
    });
    let (summary, wire) = (Summary(design), Layout::of(design.code()).wire.describe());
    format!(
        "{}\n",
        Datasheet {
            design,
            manifest,
            command,
            summary,
            symbols: symbols(design),
            example: Example::new(design),
            wire,
            cores
        }
    )
}

/// How a symbol's bits stand for an element of the field, for those who must match another design.
fn symbols(design: &Architecture) -> String {
    let (layout, field) = (Layout::of(design.code()), design.code().field());
    match (field.characteristic(), field.poly()) {
        _ if field.size() == 2 => "Each is one bit".into(),
        (_, poly) if field.basis().any(|unit| u32::from(layout.symbol(unit)) != unit) => {
            format!("{field} modulo {poly:#x}, in the dual basis of CCSDS")
        }
        (2, poly) => {
            format!("{field} modulo {poly:#x}; bit i of a symbol is the coefficient of α^i")
        }
        (p, _) => format!(
            "{field}; a symbol is the number whose base-{p} digits are its coefficients, and a frame with a larger value fails"
        ),
    }
}

/// An instantiation with a wire for each port but the clock and the reset.
fn declared_instance(design: &Architecture, side: Side) -> String {
    let is_own = |port: &CorePort| !["clk", "rst"].contains(&port.name);
    let name = |port: &CorePort| {
        if is_own(port) { format!("{}_{}", side.name(), port.name) } else { port.name.into() }
    };
    let wire = |port: &CorePort| {
        let range = if port.is_flag() { String::new() } else { format!("[{}:0] ", port.bits - 1) };
        format!(
            "wire {range}{};{}\n",
            name(port),
            if port.input { "  // you drive this" } else { "" }
        )
    };
    let wires = String::from_iter(design.ports(side).iter().filter(|port| is_own(port)).map(wire));
    format!("{wires}\n{}\n", instance(design, side, "", name))
}
