//! An instantiation of a top module, for the files that use one.

use crate::codec::architecture::Architecture;
use crate::codec::ports::{CorePort, Side};
use crate::hdl::instantiation;

/// Connects each port to the signal that `signal` names. Every line starts with `indent`.
pub fn instance(
    design: &Architecture,
    side: Side,
    indent: &str,
    mut signal: impl FnMut(&CorePort) -> String,
) -> String {
    let connections =
        Vec::from_iter(design.ports(side).iter().map(|port| (port.name, signal(port))));
    let text = instantiation(&design.top(side), &format!("u_{}", side.name()), &connections);
    Vec::from_iter(text.lines().map(|line| format!("{indent}{line}"))).join("\n")
}
