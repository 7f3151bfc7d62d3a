//! A top with modes or a sideband: its engines behind a switch.

use cyclotome_rtl_templates::wrap;

use super::shell;
use crate::codec::architecture::Architecture;
use crate::codec::ports::Side;
use crate::codec::stages::skid;
use crate::codec::stages::switch::Switch;
use crate::hdl::{Instance, Module, Record, Signal, bit};
use crate::parts::mode_table::ModeTable;
use crate::stream::facts::StageFacts;

/// The clocks that the output stage adds to those of an engine.
pub(crate) const LATENCY: usize = 1;

/// No frame is in the `engines` for more than `slowest` clocks before it starts to leave.
pub(super) fn build(
    design: &Architecture,
    side: Side,
    engines: Vec<Module>,
    slowest: usize,
) -> (Module, StageFacts) {
    let (assembly, payload) = shell::begin(design, side);
    let (mut top, switch) = (assembly.top, switch(design, side, slowest));
    top.header = "`u_switch` hands each frame to its engine, and keeps their order.".into();
    ["engines_in_ready", "engines_out_valid"]
        .into_iter()
        .for_each(|name| top.wire(switch.flags(name)));
    [bit("leaving"), bit("moving")].into_iter().for_each(|it| top.wire(it));
    let stage = switch.stage();
    top.instantiate(stage.instance);

    let own = |port: &&Signal| !["m_axis_mode", "m_axis_tid"].contains(&port.name.as_str());
    let results = Record::new(
        payload.fields().iter().filter(own).map(|port| port.renamed(skid::result_name(&port.name))),
    );
    let count = engines.len();
    for (index, engine) in engines.into_iter().enumerate() {
        let modes =
            Vec::from_iter(design.engines[side as usize][index].modes.iter().map(usize::to_string));
        if design.modes.len() > 1 {
            top.comment(format!("Mode {}", modes.join(", ")));
        }
        add_engine(&mut top, engine, index, &results);
    }

    for result in results.fields() {
        let signal = |index: usize| result.name.replace("result", &format!("engine{index}"));
        let served =
            |index: usize| format!("(serving[{index}] ? {} : {})", signal(index), result.zero());
        let value = if count > 1 {
            wrap(&Vec::from_iter((0..count).map(served)).join(" | "), " | ")
        } else {
            signal(0)
        };
        let value = refused(&mut top, design, result)
            .map_or(value.clone(), |refused| format!("unknown ? {refused} : {value}"));
        top.define(result.clone(), value);
    }
    top.define(bit("result_valid"), "|(engines_out_valid & serving)");
    top.assign("leaving", format!("result_valid && moving && {}", top.resolve("result_last")));
    top.instantiate(skid::stage(&payload).instance);
    (top, stage.facts)
}

fn switch(design: &Architecture, side: Side, slowest: usize) -> Switch {
    let (modes, engines, input) =
        (&design.modes, &design.engines[side as usize], design.parts(side).0);
    let default = (0..modes.len()).max_by_key(|&number| modes[number].lengths()).unwrap_or(0);
    let engine =
        |number: usize| engines.iter().position(|it| it.modes.contains(&number)).unwrap_or(0);
    let spacing = |mode: &Architecture| match side {
        Side::Encoder if mode.options.variable_length => 1,
        Side::Encoder | Side::Decoder => mode.frame.spacing().min(mode.beats()),
    };
    Switch {
        table: ModeTable { bits: design.mode_bits(), numbers: (0..modes.len()).collect(), default },
        engines: (0..modes.len()).map(engine).collect(),
        beats: modes.iter().map(|mode| mode.port_beats(input)).collect(),
        sideband: design.options.sideband,
        frames: slowest / modes.iter().map(spacing).min().unwrap_or(1) + 3,
    }
}

fn add_engine(top: &mut Module, mut engine: Module, index: usize, results: &Record) {
    engine.name = format!("engine{index}");
    engine.demote();
    let outputs = engine
        .all_ports()
        .map(|port| port.signal.name.clone())
        .filter(|name| name.starts_with("m_axis_"));
    let (outputs, mut instance) = (Vec::from_iter(outputs), Instance::of(engine));
    for port in &outputs {
        let result = skid::result_name(port);
        let prefix = if results.bits_of(&result) > 0 { "engine" } else { "unused_engine" };
        instance = instance.with(port, result.replace("result", &format!("{prefix}{index}")));
    }
    let instance = instance
        .with("s_axis_tvalid", format!("engines_in_valid[{index}]"))
        .with("s_axis_tready", format!("engines_in_ready[{index}]"))
        .with("m_axis_tvalid", format!("engines_out_valid[{index}]"))
        .with("m_axis_tready", format!("moving && serving[{index}]"));
    top.instantiate(instance);
}

/// What a verdict is for a mode number that does not exist, if there is one.
fn refused(top: &mut Module, design: &Architecture, result: &Signal) -> Option<String> {
    let (count, bits, each) = (design.modes.len(), design.mode_bits(), 1 + design.count_bits());
    let failed = match result.name.as_str() {
        _ if count.is_power_of_two() => return None,
        "result_user" => format!("{}'d1", result.bits),
        "result_verdicts" => format!("{{{}{{{each}'d1}}}}", design.frame.depth),
        "result_bit_errors" => result.zero(),
        _ => return None,
    };
    if !top.is_declared("unknown") {
        top.define(
            bit("unknown").about("no mode has this number, so the frame fails"),
            format!("result_mode >= {bits}'d{count}"),
        );
    }
    let shown = format!("({} ? {failed} : {})", top.resolve("result_last"), result.zero());
    Some(if design.options.cut_through && failed != result.zero() { shown } else { failed })
}
