//! The output stage of every clocked core.

use cyclotome_rtl_templates::modules::SKID;

use super::facts::{Invariant, condition};
use super::stage::Stage;
use crate::hdl::{Instance, Module, Record};

/// What the stage before calls the signal for an output port.
pub(crate) fn result_name(port: &str) -> String {
    format!("result_{}", port.trim_start_matches("m_axis_").trim_start_matches('t'))
}

/// It takes the results of `top` with `result_valid` and `moving`. `payload` has the output ports that go with a beat.
pub(crate) fn stage(top: &Module, payload: &Record) -> Stage {
    let results = payload.pack(|port| top.resolve(&result_name(&port.name)));
    let ports = payload.pack(|port| top.resolve(&port.name));
    let skid = Instance::library(SKID, &[("WIDTH", payload.bits())])
        .wired([("in_valid", "result_valid"), ("in_ready", "moving"), ("in_word", &results)])
        .wired([
            ("out_valid", "m_axis_tvalid"),
            ("out_ready", "m_axis_tready"),
            ("out_word", &ports),
        ]);
    let last = (payload.bits_of("m_axis_tlast") > 0)
        .then(|| format!("spare[{}]", payload.offset("m_axis_tlast")));
    Stage::new("Output", skid, 1, "").keeps([Invariant::Skid {
        valid: "out_valid".into(),
        spare: condition(["!in_ready"]),
        spare_last: last.into_iter().collect(),
        entering: "in_word".into(),
    }])
}
