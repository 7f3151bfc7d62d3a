//! The ports of a top module, and what lies between them and the stages.
//!
//! Inside, every port has its AXI4-Stream name, no padding, and the earliest symbol lowest.

use cyclotome_rtl_templates::shell::Reset;
use cyclotome_rtl_templates::{Loop, Timing};

use crate::codec::architecture::{Architecture, Flow};
use crate::codec::ports::{CorePort, Side};
use crate::hdl::{Module, Port, Record, Signal, bit, bus, slice};
use crate::stream::assembly::Assembly;
use crate::stream::shape::{Plane, Stream};

/// A top with its ports and no stage yet, and the outputs that go with a beat, `tlast` highest.
pub(super) fn begin(design: &Architecture, side: Side) -> (Assembly, Record) {
    let (flow, ports) = (design.flow(side), design.ports(side));
    let mut top =
        Module::new(design.top(side), "", Timing { clocked: flow != Flow::Combinational });
    // A bare core is no top for IP integrator to find.
    let plain =
        |port: Port| if design.is_bare { Port { attributes: Vec::new(), ..port } } else { port };
    let bus_of = |port: &CorePort| port.name.split_once("_axis_").map(|split| split.0);
    ports
        .chunk_by(|a, b| bus_of(a) == bus_of(b))
        .for_each(|group| top.ports(group.iter().map(declared).map(plain)));
    if flow != Flow::Combinational {
        ["in_ready", "out_valid"].into_iter().for_each(|name| top.wire(bit(name)));
        top.logic(Reset {});
        top.alias("s_axis_tready", "in_ready");
        top.alias("m_axis_tvalid", "out_valid");
    }

    let mut payload = Vec::new();
    for port in &ports {
        let (inputs, outputs) = design.symbols(side);
        let lanes = if flow == Flow::Stream {
            design.frame.lanes
        } else if port.input {
            inputs
        } else {
            outputs
        };
        let signal = match port.lane_bits {
            0 => declared(port).signal.renamed(port.name),
            _ => adapt(&mut top, port, lanes, design),
        };
        let beat = port.name.starts_with("m_axis_")
            && !["m_axis_tvalid", "m_axis_tready"].contains(&port.name);
        payload.extend(beat.then_some(signal));
    }
    match flow {
        Flow::Stream => {}
        Flow::Word => {
            top.comment("Every beat is a whole frame.");
            top.ignore("last", &["s_axis_tlast".into()]);
            top.assign("m_axis_tlast", "1'b1");
            payload.retain(|signal| signal.name != "m_axis_tlast");
        }
        Flow::Combinational => top.alias("m_axis_tuser", "{corrected, failed}"),
    }
    (Assembly::new(top, input(design, side)), Record::new(payload.into_iter().rev()))
}

/// The frames on the input ports.
pub(super) fn input(design: &Architecture, side: Side) -> Stream {
    let ((lanes, bits), part) = (design.port_lanes(), design.parts(side).0);
    let lanes = if design.options.combinational { design.length(part) } else { lanes };
    let mut stream = Stream::new(lanes, bits, design.port_length(part));
    stream.planes.extend(
        (side == Side::Decoder && design.options.decoding.erasures)
            .then_some(Plane { name: "erased", bits: 1 }),
    );
    Stream { keeps: design.options.variable_length, period: design.beats(), ..stream }
}

/// What a decoder says of each frame, as a stream's tag holds it.
pub(super) fn verdicts(design: &Architecture, side: Side, prefix: &str) -> Record {
    let fields = [
        ("bit_errors", 2 * design.bit_count_bits()),
        ("verdicts", design.verdicts_bits()),
        ("user", design.user_bits()),
    ];
    Record::new(fields.map(|(name, bits)| {
        bus(format!("{prefix}_{name}"), bits)
            .only_if(side == Side::Decoder && !design.options.combinational)
    }))
}

/// The frames that a codec of this `latency` makes of those that come `from` a stream.
pub(super) fn output(design: &Architecture, side: Side, from: &Stream, latency: usize) -> Stream {
    let (length, bits, given) = (design.symbols(side).1, design.frame.bus.symbol_bits, &from.times);
    let mut stream = Stream::new(
        if design.options.combinational { length } else { design.frame.lanes },
        bits,
        length,
    );
    stream.planes.extend(
        (side == Side::Decoder && design.options.error_mask)
            .then_some(Plane { name: "error", bits }),
    );
    // An encoder passes each beat on as it comes, and a decoder starts once it has had the last.
    let time = |beat: usize| match given.get(beat).filter(|_| side == Side::Encoder) {
        Some(time) => time + latency,
        None => given[given.len() - 1] + latency + beat + 1 - given.len(),
    };
    let (times, tag_bits) =
        ((0..stream.beats()).map(time).collect(), verdicts(design, side, "").bits());
    Stream { keeps: design.frame.varies(), tag_bits, times, period: from.period, ..stream }
}

/// A port, with what IP integrator must know of it.
fn declared(port: &CorePort) -> Port {
    let info = |kind: &str| format!("X_INTERFACE_INFO = \"xilinx.com:{kind}\"");
    let parameter = |value: &str| format!("X_INTERFACE_PARAMETER = \"{value}\"");
    let attributes = match (port.name, port.name.split_once("_axis_t")) {
        ("clk", _) => vec![
            info("signal:clock:1.0 clk CLK"),
            parameter("ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET rst"),
        ],
        ("rst", _) => vec![info("signal:reset:1.0 rst RST"), parameter("POLARITY ACTIVE_HIGH")],
        (_, Some((side, signal))) => {
            vec![info(&format!("interface:axis:1.0 {side}_axis T{}", signal.to_uppercase()))]
        }
        (_, None) => Vec::new(),
    };
    let signal = if port.is_flag() { bit(port.name) } else { bus(port.name, port.bits) };
    Port { signal: signal.about(port.meaning), input: port.input, attributes }
}

/// Presents the first `lanes` lanes of a port to the stages, and returns the signal that they see.
fn adapt(top: &mut Module, port: &CorePort, lanes: usize, design: &Architecture) -> Signal {
    let name = match port.name {
        "data_in" => "s_axis_tdata",
        "data_out" => "m_axis_tdata",
        "error" => "m_axis_error",
        name => name,
    };
    let (whole, inner) = (bus(port.name, port.bits), bus(name, lanes * port.lane_bits));
    let all = design.frame.lanes.min(port.bits / port.lane_bits);
    let low = if design.options.msb_first { (all - lanes) * port.lane_bits } else { 0 };
    let spare = [(0, low), (low + inner.bits, port.bits - low - inner.bits)]
        .into_iter()
        .filter(|range| range.1 > 0);
    let spare: Vec<(String, usize)> =
        spare.map(|(from, bits)| (slice(&whole, from, bits), bits)).collect();
    let short =
        name.replace("s_axis_t", "in_").replace("m_axis_t", "out_").replace("m_axis_", "out_");
    match port.input {
        true => top.ignore(&short, &Vec::from_iter(spare.into_iter().map(|range| range.0))),
        false => {
            spare.into_iter().for_each(|(range, bits)| top.assign(range, format!("{bits}'d0")))
        }
    }

    if !design.options.msb_first || lanes == 1 {
        top.alias(name, &slice(&whole, low, inner.bits));
        return inner;
    }
    let (each, width) = (Loop::new("port_lane", lanes), port.lane_bits);
    let own = format!("{short}[{}]", each.lane(width));
    let mirrored = match width {
        1 => format!("{}[{} - port_lane]", port.name, all - 1),
        _ => format!("{}[({} - port_lane)*{width} +: {width}]", port.name, all - 1),
    };
    let (to, from) = if port.input { (own, mirrored) } else { (mirrored, own) };
    top.wire(inner.renamed(&short).about("the earliest symbol lowest"));
    top.assign_each(each, &short, to, from);
    top.alias(name, &short);
    inner
}

/// Gives a finished top its header and the constants that describe it.
pub(super) fn sign(top: &mut Module, design: &Architecture, side: Side, latency: usize) {
    let (code, frame, (inputs, outputs)) = (design.code(), &design.frame, design.symbols(side));
    if let Some(sharing) = &design.sharing {
        let what =
            if side == Side::Decoder { format!(": {}", design.describe()) } else { String::new() };
        top.header = format!(
            "The {} that {} modes share{what}.\n\n{}",
            side.name(),
            sharing.members.len(),
            top.header
        );
        return;
    }
    let name = format!("({}, {}) code over {}", code.n(), code.k(), code.field());
    let title = match side {
        Side::Encoder if design.is_wrapped() => format!("Encoder of a {name}."),
        Side::Encoder => format!("Systematic encoder of a {name}."),
        Side::Decoder => {
            format!("Decoder of a {name}, t = {}: {}.", design.model.t(), design.describe())
        }
    };
    let order = if design.options.msb_first { "highest" } else { "lowest" };
    let most = if design.options.variable_length { "up to " } else { "" };
    let flow = match design.flow(side) {
        Flow::Combinational => {
            format!("{inputs} symbols go in and {outputs} come out, the first {order}.")
        }
        Flow::Word | Flow::Stream if design.options.bus_bytes.is_some() => {
            let (input, output) = design.parts(side);
            format!(
                "Bytes a frame: {most}{} in and {} out. Bytes a beat: {}, the earliest lowest. Clocks a frame: {}.",
                design.port_length(input),
                design.port_length(output),
                design.port_lanes().0,
                design.beats()
            )
        }
        Flow::Word | Flow::Stream => format!(
            "Symbols a frame: {most}{inputs} in and {outputs} out. Symbols a beat: {}, the earliest {order}. \
             Clocks a frame: {}.",
            frame.lanes,
            frame.beats()
        ),
    };
    let mut summary = format!("{title}\n{flow}");
    if design.modes.len() > 1 {
        let line = |(number, mode): (usize, &Architecture)| {
            format!(
                "\n    {number}: {}, ({}, {}), t = {}",
                mode.code(),
                mode.code().n(),
                mode.code().k(),
                mode.model.t()
            )
        };
        summary = format!(
            "The {} of {} codes over {}. The constants below are those of mode 0.\n{}",
            side.name(),
            design.modes.len(),
            code.field(),
            String::from_iter(design.modes.iter().enumerate().map(line))
        );
    }
    top.header = format!("{summary}\n\n{}", top.header).trim_end().into();

    let constants = [
        ("N", code.n(), "symbols in a codeword"),
        ("K", code.k(), "symbols in a message"),
        ("T", design.model.t(), "errors that the decoder corrects"),
        ("LATENCY", latency, "clocks from a frame's first beat in to its first beat out"),
    ];
    top.publish(constants);
}
