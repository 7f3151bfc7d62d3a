//! A top with modes or a sideband: its engines behind a switch.

use super::shell;
use crate::codec::architecture::Architecture;
use crate::codec::frame::FrameShape;
use crate::codec::ports::Side;
use crate::hdl::{Module, Record, bit, choice};
use crate::parts::mode_table::ModeTable;
use crate::stream::block::Block;
use crate::stream::facts::Kind;
use crate::stream::skid;
use crate::stream::switch::Switch;

/// The clocks that the output stage adds to those of an engine.
pub(crate) const LATENCY: usize = 1;

pub(super) fn build(design: &Architecture, side: Side, engines: Vec<Block>) -> Block {
    let latencies =
        mode_latencies(design, side, &Vec::from_iter(engines.iter().map(Block::latency)));
    let (mut core, payload) = shell::begin(design, side);
    core.top.header = "`u_switch` hands each frame to its engine, and keeps their order.".into();
    core.stream = engines[0].output.clone();
    core.stream.times = (latencies[0]..).take(core.stream.beats()).collect();
    core.switch(
        &switch(design, side, latencies.iter().copied().max().unwrap_or(0)),
        engines,
        &payload,
    );
    if side == Side::Decoder && !design.modes.len().is_power_of_two() {
        refuse_unknown_modes(&mut core.top, design, &payload);
    }
    core.wire_in(skid::stage(&core.top, &payload));
    shell::sign(&mut core.top, design, side, latencies[0]);
    core.finish(Kind::Switch)
}

/// The latency of each mode, from those of the `engines`.
pub(crate) fn mode_latencies(design: &Architecture, side: Side, engines: &[usize]) -> Vec<usize> {
    let mut latencies = vec![0; design.modes.len()];
    for (engine, latency) in design.engines[side as usize].iter().zip(engines) {
        // A shorter frame is sooner in, and perhaps sooner searched.
        let shared = engine.design.sharing.is_some() && side == Side::Decoder;
        let taken = |frame: &FrameShape| {
            if shared { frame.beats() + engine.design.readout_beat(frame) } else { 0 }
        };
        for &number in &engine.modes {
            latencies[number] = LATENCY + latency + taken(&design.modes[number].frame)
                - taken(&engine.design.frame);
        }
    }
    latencies
}

/// No frame is in an engine for more than `slowest` clocks before it starts to leave.
fn switch(design: &Architecture, side: Side, slowest: usize) -> Switch {
    let (modes, input) = (&design.modes, design.parts(side).0);
    let default = (0..modes.len()).max_by_key(|&number| modes[number].lengths()).unwrap_or(0);

    let spacing = |mode: &Architecture| match side {
        Side::Encoder if mode.options.variable_length => 1,
        Side::Encoder | Side::Decoder => mode.frame.spacing().min(mode.beats()),
    };
    Switch {
        table: ModeTable { bits: design.mode_bits(), numbers: (0..modes.len()).collect(), default },
        engines: (0..modes.len()).map(|number| design.engine_of(side, number).0).collect(),
        beats: modes.iter().map(|mode| mode.port_beats(input)).collect(),
        sideband: design.options.sideband,
        frames: slowest / modes.iter().map(spacing).min().unwrap_or(1) + 3,
    }
}

/// Makes a frame fail whose mode number does not exist.
fn refuse_unknown_modes(top: &mut Module, design: &Architecture, payload: &Record) {
    let unknown = bit("unknown").about("no mode has this number, so the frame fails");
    top.define(unknown, format!("result_mode >= {}'d{}", design.mode_bits(), design.modes.len()));
    for port in payload.fields() {
        let mut failed = match port.name.as_str() {
            "m_axis_tuser" => port.number(1),
            "m_axis_verdicts" => {
                format!("{{{}{{{}'d1}}}}", design.frame.depth, 1 + design.count_bits())
            }
            "m_axis_bit_errors" => port.zero(),
            _ => continue,
        };
        if design.options.cut_through {
            failed = format!("({})", choice(&top.resolve("result_last"), &failed, &port.zero()));
        }
        let result = skid::result_name(&port.name);
        let value = choice("unknown", &failed, &top.resolve(&result));
        let checked = top.define(port.renamed(format!("checked_{result}")), value);
        top.alias(&result, &checked);
    }
}
