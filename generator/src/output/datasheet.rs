//! The datasheet of a generated folder.

use std::collections::BTreeSet;

use askama::Template;
use cyclotome_model::internal::Layout;

use super::example::Example;
use super::instance::instance;
use super::manifest::{Manifest, Unit};
use crate::codec::architecture::Architecture;
use crate::codec::ports::{CorePort, Side};

struct Section<'a> {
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
    facts: Vec<(&'static str, String)>,
    reach: String,
    bit_order: String,
    example: Example,
    wire: Vec<String>,
    cores: [Section<'a>; 2],
}

pub(super) fn text(design: &Architecture, manifest: &Manifest, command: &str) -> String {
    let (code, field, model) = (design.code(), design.code().field(), &design.model);
    let mut facts = vec![
        ("CODE", format!("`{}`", code.spec())),
        ("Length n, message k", format!("{}, {}", code.n(), code.k())),
        (
            "Symbols",
            if field.degree() > 1 {
                format!("{field} modulo {:#x}", field.poly())
            } else {
                field.to_string()
            },
        ),
        (
            "Errors corrected",
            design
                .plan()
                .burst()
                .map_or(model.t().to_string(), |length| format!("A burst within {length} symbols")),
        ),
        ("Decoder", design.describe()),
        (
            design.options.bus_bytes.map_or("Symbols a beat", |_| "Bytes a beat"),
            design.port_lanes().0.to_string(),
        ),
    ];
    facts.extend((design.frame.depth > 1).then(|| {
        ("Codewords a frame", format!("{}, interleaved symbol by symbol", design.frame.depth))
    }));
    let reach = match design.options.decoding.erasures {
        true if model.t() == 0 => format!("{} erasures of the received word", model.distance() - 1),
        true => format!(
            "e errors and f erasures of the received word, with 2e + f < {}",
            model.distance()
        ),
        false => match design.plan().burst() {
            Some(length) => format!("one burst of {length} symbols of the received word"),
            None => format!("{} symbols of the received word", model.t()),
        },
    };
    let bit_order = match field.characteristic() {
        _ if field.basis().any(|unit| u32::from(Layout::of(code).symbol(unit)) != unit) => {
            "Symbols are in the dual basis of CCSDS.".into()
        }
        2 => "Bit i of a symbol is the coefficient of α^i.".into(),
        p => format!(
            "A symbol is the integer whose base-{p} digits are its coefficients; a frame with a larger value fails."
        ),
    };
    let cores = Side::BOTH.map(|side| Section {
        unit: manifest.unit(side),
        ports: design.ports(side),
        diagram: diagram(design, side, manifest.unit(side)),
        instance: instance(design, side, "", |port| {
            if ["clk", "rst"].contains(&port.name) {
                port.name.into()
            } else {
                format!("{}_{}", side.name(), port.name)
            }
        }) + "\n",
    });
    format!(
        "{}\n",
        Datasheet {
            design,
            manifest,
            command,
            facts,
            reach,
            bit_order,
            example: Example::new(design),
            wire: Layout::of(code).wire.describe(),
            cores
        }
    )
}

/// The clocks at which the first frame starts and ends, with frames following at line rate.
fn diagram(design: &Architecture, side: Side, unit: &Unit) -> String {
    let (period, (inputs, outputs)) = (unit.cycles_per_frame, design.parts(side));
    let (inputs, outputs) = (design.port_beats(inputs), design.port_beats(outputs));
    let clocks = BTreeSet::from([
        0,
        1,
        inputs - 1,
        inputs,
        period,
        unit.latency,
        unit.latency + 1,
        unit.latency + outputs - 1,
        unit.latency + period,
    ]);
    let beat = |start: usize, beats: usize, clock: usize| {
        clock
            .checked_sub(start)
            .filter(|since| since % period < beats)
            .map(|since| (since / period, since % period))
    };
    let label = |beat: Option<(usize, usize)>| {
        beat.map_or("-".into(), |(frame, beat)| format!("f{frame}.{beat}"))
    };
    let level = |high: bool| u8::from(high).to_string();
    let rows: [(&str, &dyn Fn(usize) -> String); 6] = [
        ("clock", &|clock| clock.to_string()),
        ("s_axis_tdata", &|clock| label(beat(0, inputs, clock))),
        ("s_axis_tready", &|clock| level(beat(0, inputs, clock).is_some())),
        ("m_axis_tdata", &|clock| label(beat(unit.latency, outputs, clock))),
        ("m_axis_tvalid", &|clock| level(beat(unit.latency, outputs, clock).is_some())),
        ("m_axis_tlast", &|clock| {
            beat(unit.latency, outputs, clock)
                .map_or("-".into(), |(_, beat)| level(beat + 1 == outputs))
        }),
    ];
    let line = |(name, cell): &(&str, &dyn Fn(usize) -> String)| {
        let cells = clocks.iter().map(|&clock| {
            format!(
                "{}{:9}",
                if clock > 0 && !clocks.contains(&(clock - 1)) { ".. " } else { "" },
                cell(clock)
            )
        });
        format!("{name:15}{}", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n") + "\n\n(f1.0 is beat 0 of frame 1)"
}
