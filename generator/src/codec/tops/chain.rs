//! Adapters one after another, in a top module.

use crate::blocks::{Adapter, Stream};
use crate::hdl::{Instance, Module, bit};

/// The signals of the stream so far have the aliases `stream_*`.
pub(super) struct Chain<'a> {
    pub top: &'a mut Module,
    pub stream: Stream,
    /// Whether an adapter with registers has been added.
    pub is_clocked: bool,
}

impl Chain<'_> {
    /// What one of the stream's signals is called.
    pub fn signal(&self, name: &str) -> String {
        self.top.resolve(&format!("stream_{name}"))
    }

    pub fn set(&mut self, name: &str, signal: &str) {
        self.top.alias(&format!("stream_{name}"), signal);
    }

    /// `label` tells apart the adapters of one kind.
    pub fn add(&mut self, label: &str, build: impl FnOnce(&Stream) -> Adapter) {
        let Adapter { mut module, out } = build(&self.stream);
        module.name = format!("{label}{}", module.name);
        self.is_clocked |= module.timing.clocked;
        let ports = Vec::from_iter(module.all_ports().map(|port| port.signal.name.clone()));
        let (name, mut instance) = (module.name.clone(), Instance::of(module));
        for port in &ports {
            instance = match port.split_once('_') {
                Some(("in", "step")) => instance
                    .with(port, format!("{} && {}", self.signal("valid"), self.signal("ready"))),
                Some(("in", signal)) => instance.with(port, self.signal(signal)),
                Some((_, signal)) => instance.with(port, format!("{name}_{signal}")),
                None => instance,
            };
        }
        self.top.wire(
            bit(format!("{name}_ready")).only_if(ports.iter().any(|port| port == "out_ready")),
        );
        self.top.instantiate(instance);
        for signal in ports.iter().filter_map(|port| port.strip_prefix("out_")) {
            self.set(signal, &format!("{name}_{signal}"));
        }
        self.stream = out;
    }
}
