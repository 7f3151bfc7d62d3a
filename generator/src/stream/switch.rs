//! Several blocks side by side, of which each frame goes through the one that its mode names.

use cyclotome_rtl_templates::modules::FRAME_ORDER;
use cyclotome_rtl_templates::{hex, wrap};

use super::assembly::Assembly;
use super::block::Block;
use super::facts::{Invariant, Mark, Place};
use super::skid::result_name;
use super::stage::Stage;
use crate::hdl::{Instance, Module, Record, Signal, bit, bus};
use crate::parts::counter::lfsr;
use crate::parts::mode_table::{ModeMark, ModeTable};

pub(crate) struct Switch {
    /// Has a row for every mode.
    pub table: ModeTable,
    /// The engine of each mode, and the beats of its longest input.
    pub engines: Vec<usize>,
    pub beats: Vec<usize>,
    pub sideband: usize,
    /// The most frames that are under way at line rate.
    pub frames: usize,
}

impl Assembly {
    /// Puts `engines`, which have the ports of a top, behind a switch. It provides the results for the
    /// output stage: a mode, a tag, and for each other port of the `payload` that of the oldest frame's engine.
    pub(crate) fn switch(&mut self, switch: &Switch, engines: Vec<Block>, payload: &Record) {
        let flags = ["engines_in_ready", "engines_out_valid"].map(|name| switch.flags(name));
        flags
            .into_iter()
            .chain([bit("leaving"), bit("moving")])
            .for_each(|wire| self.top.wire(wire));
        self.then(switch.stage());
        let own = payload
            .fields()
            .iter()
            .filter(|port| !["m_axis_mode", "m_axis_tid"].contains(&&*port.name));
        let (results, count) = (Record::new(own.cloned()), engines.len());
        for (index, engine) in engines.into_iter().enumerate() {
            let modes = (0..switch.engines.len()).filter(|&mode| switch.engines[mode] == index);
            self.top.comment(format!(
                "Mode {}",
                Vec::from_iter(modes.map(|mode| mode.to_string())).join(", ")
            ));
            self.place(connected(engine, index, &results), Some(index));
        }
        for port in results.fields() {
            let served = |index| {
                format!("(serving[{index}] ? {} : {})", given(&port.name, index), port.zero())
            };
            let value = match count {
                1 => given(&port.name, 0),
                _ => wrap(&Vec::from_iter((0..count).map(served)).join(" | "), " | "),
            };
            self.top.define(port.renamed(result_name(&port.name)), value);
        }
        self.top.define(bit("result_valid"), "|(engines_out_valid & serving)");
        self.top.assign(
            "leaving",
            format!("result_valid && moving && {}", self.top.resolve("result_last")),
        );
    }
}

/// What an engine gives on one of its ports.
fn given(port: &str, engine: usize) -> String {
    format!("engine{engine}{}", &result_name(port)["result".len()..])
}

fn connected(mut engine: Block, index: usize, results: &Record) -> Block {
    engine.instance.rename(&format!("engine{index}"));
    engine.instance.module.demote();
    let ports = Vec::from_iter(engine.module().all_ports().map(|port| port.signal.name.clone()));
    let connect = |instance: Instance, port: &String| match port.as_str() {
        "s_axis_tvalid" => instance.with(port, format!("engines_in_valid[{index}]")),
        "s_axis_tready" => instance.with(port, format!("engines_in_ready[{index}]")),
        "m_axis_tvalid" => instance.with(port, format!("engines_out_valid[{index}]")),
        "m_axis_tready" => instance.with(port, format!("moving && serving[{index}]")),
        _ if results.bits_of(port) > 0 => instance.with(port, given(port, index)),
        _ if port.starts_with("m_axis_") => instance.unread(&[port]),
        _ => instance,
    };
    Block { instance: ports.iter().fold(engine.instance, connect), ..engine }
}

impl Switch {
    /// A bit for each engine.
    fn flags(&self, name: &str) -> Signal {
        bus(name, self.engines.iter().max().map_or(1, |last| last + 1))
    }

    fn stage(&self) -> Stage {
        let header = "Follows the frames into the engines and out of them. What is read with a frame's first beat waits in \
            a queue until its last beat has left, and so the results stay in order.";
        let (mut module, table, engines) =
            (Module::clocked("switch", header), &self.table, self.flags("engine"));
        let label = Record::new([bus("s_axis_tid", self.sideband), table.mode("s_axis_mode")]);
        let oldest = Record::new([bus("result_id", self.sideband), table.mode("result_mode")]);
        let handshake = [
            bit("s_axis_tvalid").input(),
            bit("s_axis_tready").output(),
            bit("s_axis_tlast").input(),
        ];
        module.ports(label.fields().iter().map(|it| it.clone().input()).chain(handshake));
        module.ports([
            self.flags("engines_in_valid").output(),
            self.flags("engines_in_ready").input(),
        ]);
        module.ports([
            self.flags("serving").about("marks the engine that has the oldest frame").output(),
            bit("leaving").about("the last beat of that frame is taken").input(),
        ]);
        module.ports(oldest.fields().iter().map(|it| it.clone().output()));

        module.define(bit("step"), "s_axis_tvalid && s_axis_tready");
        let held = table.hold(&mut module);
        let beats = self.beats.iter().map(|beats| beats - 1).collect();
        let counter = table.count(
            &mut module,
            "step",
            "s_axis_tlast",
            &[ModeMark { flag: "at_last", beats, role: Some(Mark::Last) }],
        );
        let one_hot =
            |&own: &usize| hex(&Vec::from_iter((0..engines.bits).map(|engine| engine == own)));
        let (column, places) =
            (Vec::from_iter(self.engines.iter().map(one_hot)), lfsr(self.frames + 1));
        let [chosen, latched, serving] = ["mode", "held_mode", "result_mode"]
            .map(|mode| table.literals(&mut module, &engines, mode, &column));
        let parameters = [
            ("ENGINES", engines.bits),
            ("WIDTH", label.bits()),
            ("ADDRESS", places.width),
            ("TAPS", places.taps),
        ];
        let order = Instance::library(FRAME_ORDER, &parameters)
            .labelled("order")
            .with_ram("u_labels.u_ram", places.width)
            .wired([
                ("in_valid", "s_axis_tvalid"),
                ("in_ready", "s_axis_tready"),
                ("label", &label.names()),
            ])
            .wired([
                ("chosen", &chosen),
                ("held", &latched),
                ("oldest", &oldest.names()),
                ("oldest_engine", &serving),
            ])
            .wired([("engines_valid", "engines_in_valid"), ("engines_ready", "engines_in_ready")]);
        module.instantiate(order);
        let queue = Invariant::Switched {
            ram: "u_order.u_labels.u_ram".into(),
            room: "u_order.room".into(),
        };
        Stage::new("Switch", Instance::of(module), 0, "as beats only pass it by")
            .keeps([Invariant::Counted { place: Place::Input, counter }, queue])
            .keeps(held)
    }
}
