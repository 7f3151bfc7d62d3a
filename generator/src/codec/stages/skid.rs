//! The output stage of every clocked core.

use cyclotome_rtl_templates::skid::Skid;

use crate::hdl::{Instance, Module, Record, Signal, bit, bus};
use crate::stream::facts::{Invariant, condition};
use crate::stream::stage::Stage;

/// What the stage before calls the signal for an output port.
pub(crate) fn result_name(port: &str) -> String {
    format!("result_{}", port.trim_start_matches("m_axis_").trim_start_matches('t'))
}

/// `payload` has the output ports that go with a beat.
pub(crate) fn stage(payload: &Record) -> Stage {
    let header = "The output register, with a spare behind it so that `moving` is a register too.";
    let mut module = Module::clocked("skid", header);
    let result = |port: &Signal| port.renamed(result_name(&port.name));
    let handshake =
        [bit("result_valid").input(), bit("moving").about("the result is taken").output()];
    module.ports(payload.fields().iter().map(|port| result(port).input()).chain(handshake));
    let handshake = [bit("m_axis_tvalid").output(), bit("m_axis_tready").input()];
    module.ports(payload.fields().iter().map(|port| port.clone().output()).chain(handshake));

    module.constant("WIDTH", payload.bits(), "");
    // In braces even when it is one port, so that the wire exists for the template.
    let fields = Vec::from_iter(payload.fields().iter().map(|port| result(port).name)).join(", ");
    module.define(bus("entering", payload.bits()), format!("{{{fields}}}"));
    [bus("offered", payload.bits()), bit("moving"), bit("m_axis_tvalid")]
        .into_iter()
        .for_each(|it| module.reg(it));
    module.logic(Skid {});
    payload.unpack(&mut module, "offered", |_| true);

    let last = (payload.bits_of("m_axis_tlast") > 0)
        .then(|| format!("spare[{}]", payload.offset("m_axis_tlast")));
    Stage::new("Output", Instance::of(module), 1, "from a result to the ports").keeps([
        Invariant::Skid {
            valid: "m_axis_tvalid".into(),
            spare: condition(["!moving"]),
            spare_last: last.into_iter().collect(),
            entering: "entering".into(),
        },
    ])
}
