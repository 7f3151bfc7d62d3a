//! A module: its ports, constants, signals, memories and instances, and the logic between them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::sync::Arc;

use cyclotome_rtl_templates::modules::Source;
use cyclotome_rtl_templates::shell::{EachLane, Kept};
use cyclotome_rtl_templates::{Logic, Loop, Timing};

use super::signal::{Port, Register, Signal, bit, slice};

#[derive(Clone, Debug)]
pub(crate) struct Module {
    /// The end of its name, which starts with that of its parent.
    pub name: String,
    /// Whether its name starts with that of the top instead, so that several parents can share it.
    pub shared: bool,
    /// Paragraphs. A line that starts with a space is not wrapped.
    pub header: String,
    pub timing: Timing,
    /// Its text, if it is one of the whole modules. It then has nothing here but its ports.
    pub(super) source: Option<Source>,
    /// Whether its registers wait for `enable`.
    pub(super) gated: bool,
    pub(super) was_top: bool,
    pub(super) ports: Vec<Vec<Port>>,
    /// The outputs that are registers.
    pub(super) output_registers: BTreeSet<String>,
    pub(super) constants: Vec<Item>,
    pub(super) functions: Vec<String>,
    pub(super) items: Vec<Item>,
    kept: Vec<Signal>,
    declared: BTreeSet<String>,
    aliases: BTreeMap<String, String>,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Comment(String),
    Declaration {
        kind: &'static str,
        signal: Signal,
        value: Option<String>,
    },
    Assignment(String, String),
    /// A wire for lint tools, of those of these expressions that nothing else reads.
    Unread(String, Vec<String>),
    Registers(Vec<Register>),
    Instance(Box<Instance>),
    Logic(Arc<dyn Logic>),
}

/// A use of a module. A port that is not connected by name meets the signal of its own name, and
/// an output declares its wire.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub label: String,
    pub module: Module,
    pub parameters: Vec<(&'static str, String)>,
    /// The address bits of each RAM in a whole module, by its path there; empty if it is the RAM.
    rams: Vec<(&'static str, usize)>,
    pub(super) connections: BTreeMap<String, String>,
    /// The loop that repeats it, and the ports that all copies share. Each takes its field of the others.
    pub(super) copies: Option<(Loop, Vec<&'static str>)>,
}

impl Instance {
    pub fn of(module: Module) -> Self {
        let (parameters, rams, connections) = Default::default();
        Self { label: module.name.clone(), module, parameters, rams, connections, copies: None }
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Gives it a label, and with that a name to a module that was built for it alone.
    pub fn rename(&mut self, label: &str) {
        self.label = label.into();
        if self.module.source.is_none() {
            self.module.name = label.into();
        }
    }

    pub fn with(mut self, port: &str, signal: impl Into<String>) -> Self {
        self.connections.insert(port.into(), signal.into());
        self
    }

    /// Connects each port to its signal.
    pub fn wired<const N: usize>(self, connections: [(&str, &str); N]) -> Self {
        connections.into_iter().fold(self, |this, (port, signal)| this.with(port, signal))
    }

    /// Leads outputs to wires that lint tools know to be unread.
    pub fn unread(self, ports: &[&str]) -> Self {
        let wire = |this: Self, port: &&str| {
            let name = format!("unused_{}_{port}", this.label);
            this.with(port, name)
        };
        ports.iter().fold(self, wire)
    }

    pub fn with_ram(mut self, path: &'static str, address_bits: usize) -> Self {
        self.rams.push((path, address_bits));
        self
    }

    /// The path and the address bits of every RAM in it.
    pub fn rams(&self) -> Vec<(String, usize)> {
        let below = self.module.instances().flat_map(|inner| {
            inner.rams().into_iter().map(|(path, bits)| (within(&inner.name(), &path), bits))
        });
        self.rams.iter().map(|&(path, bits)| (path.into(), bits)).chain(below).collect()
    }

    pub fn repeated(self, copies: Loop) -> Self {
        self.repeated_sharing(copies, &[])
    }

    pub fn repeated_sharing(self, copies: Loop, shared: &[&'static str]) -> Self {
        Self { copies: Some((copies, [&["clk", "rst", "enable"], shared].concat())), ..self }
    }

    /// Its name in a hierarchical path.
    pub fn name(&self) -> String {
        format!("u_{}", self.label)
    }
}

/// The path of something below an instance. Either may be empty.
pub(crate) fn within(instance: &str, name: &str) -> String {
    Vec::from_iter([instance, name].into_iter().filter(|part| !part.is_empty())).join(".")
}

pub(super) fn is_name(expression: &str) -> bool {
    expression.starts_with(char::is_alphabetic)
        && expression.chars().all(|c| c.is_alphanumeric() || c == '_')
}

impl Module {
    pub fn new(name: impl Into<String>, header: impl Into<String>, timing: Timing) -> Self {
        Self {
            name: name.into(),
            shared: false,
            header: header.into(),
            timing,
            source: None,
            gated: false,
            was_top: false,
            ports: Vec::new(),
            output_registers: BTreeSet::new(),
            constants: Vec::new(),
            functions: Vec::new(),
            items: Vec::new(),
            kept: Vec::new(),
            declared: BTreeSet::new(),
            aliases: BTreeMap::new(),
        }
    }

    /// A module with the ports `clk` and `rst`.
    pub fn clocked(name: impl Into<String>, header: impl Into<String>) -> Self {
        let mut module = Self::new(name, header, Timing::CLOCKED);
        module.ports([bit("clk").input(), bit("rst").input()]);
        module
    }

    /// Adds a group of ports.
    pub fn ports(&mut self, group: impl IntoIterator<Item = Port>) {
        let group: Vec<Port> = group.into_iter().filter(|port| port.signal.bits > 0).collect();
        self.declared.extend(group.iter().map(|port| port.signal.name.clone()));
        self.ports.extend((!group.is_empty()).then_some(group));
    }

    pub fn all_ports(&self) -> impl Iterator<Item = &Port> {
        self.ports.iter().flatten()
    }

    /// Makes a top one of several below another. What its stages share stays its own.
    pub fn demote(&mut self) {
        self.was_top = true;
        self.ports.iter_mut().flatten().for_each(|port| port.attributes.clear());
    }

    fn is_port(&self, name: &str) -> bool {
        self.all_ports().any(|port| port.signal.name == name)
    }

    /// Makes every register in and below a finished module wait while the new input `enable` is low.
    /// Resets wait too, so `enable` must be high while `rst` is.
    pub fn gate(&mut self) {
        if self.gated || self.is_port("enable") || !self.is_port("clk") {
            return;
        }
        assert!(self.source.is_none(), "{} cannot be stopped", self.name);
        self.gated = true;
        let clocking =
            self.ports[0].iter().take_while(|port| ["clk", "rst"].contains(&&*port.signal.name));
        let place = clocking.count();
        self.ports[0].insert(place, bit("enable").input());
        for item in &mut self.items {
            if let Item::Instance(instance) = item {
                instance.module.gate();
                instance.connections.insert("enable".into(), "enable".into());
            }
        }
    }

    /// An integer constant, at the top of the module.
    pub fn constant(&mut self, name: &str, value: impl Display, comment: &str) {
        let (signal, value) = (bit(name).about(comment), Some(value.to_string()));
        self.constants.push(Item::Declaration { kind: "localparam", signal, value });
    }

    /// Constants that describe the module to its users, and that nothing in it reads.
    pub fn publish(
        &mut self,
        constants: impl IntoIterator<Item = (&'static str, usize, &'static str)>,
    ) {
        let mut names = Vec::new();
        for (name, value, comment) in constants {
            let (signal, value) = (bit(name).about(comment), Some(value.to_string()));
            self.constants.push(Item::Declaration { kind: "localparam integer", signal, value });
            names.push(name);
        }
        let signal = bit("unused_constants").about("they are for benches and for the design above");
        let value = Some(format!("&{{{}}}", names.join(", ")));
        self.constants.push(Item::Declaration { kind: "wire", signal, value });
    }

    /// A constant of a given width, where it is needed.
    pub fn literal(&mut self, signal: Signal, value: impl Into<String>) {
        self.declare("localparam", signal, Some(value.into()));
    }

    /// Adds a function, unless it is there.
    pub fn function(&mut self, function: impl Logic) {
        let text = function.text("");
        if !self.functions.contains(&text) {
            self.functions.push(text);
        }
    }

    /// A comment on what is added next.
    pub fn comment(&mut self, text: impl Into<String>) {
        self.items.push(Item::Comment(text.into()));
    }

    fn declare(&mut self, kind: &'static str, signal: Signal, value: Option<String>) {
        if signal.bits > 0 && self.declared.insert(signal.name.clone()) {
            self.items.push(Item::Declaration { kind, signal, value });
        }
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declared.contains(name)
    }

    /// Declares a wire, unless the name is taken by a port.
    pub fn wire(&mut self, signal: Signal) {
        self.declare("wire", signal, None);
    }

    /// Declares a wire that Yosys must leave in place. Its mapper otherwise copies the logic behind
    /// a late signal into wide LUTs everywhere that it goes.
    pub fn kept_wire(&mut self, signal: Signal) {
        if signal.bits > 0 && !self.is_declared(&signal.name) {
            self.kept.push(signal.clone());
        }
        self.wire(signal);
    }

    /// The same, with its value.
    pub fn define_kept(&mut self, signal: Signal, value: impl Into<String>) {
        self.kept.push(signal.clone());
        self.define(signal, value);
    }

    /// The same for every wire that has been given a value so far.
    pub fn keep_wires(&mut self) {
        for item in &self.items {
            if let Item::Declaration { kind: "wire", signal, value: Some(_) } = item {
                self.kept.push(signal.clone());
            }
        }
    }

    /// What says so to Yosys, at the end of the module.
    pub(super) fn keeping(&self) -> Option<Item> {
        let names = Vec::from_iter(self.kept.iter().map(|signal| signal.name.as_str()));
        let bits = Loop::new("kept_bit", self.kept.iter().map(|signal| signal.bits).sum::<usize>());
        (bits.count() > 0).then(|| Item::Logic(Arc::new(Kept { names: names.join(", "), bits })))
    }

    /// Declares a variable for a template to assign, or makes an output one.
    pub fn reg(&mut self, signal: Signal) {
        if self.is_port(&signal.name) {
            self.output_registers.insert(signal.name.clone());
        }
        self.declare("reg", signal, None);
    }

    /// Declares the variables of a generate loop that a template has.
    pub fn genvar(&mut self, each: Loop) {
        each.variables().split(", ").for_each(|name| self.declare("genvar", bit(name), None));
    }

    /// Gives a wire or an output its value, and returns what to call it. A wire that would only
    /// rename another is not made.
    pub fn define(&mut self, signal: Signal, value: impl Into<String>) -> String {
        let (name, value) = (signal.name.clone(), value.into());
        if signal.bits == 0 {
            return name;
        }
        if self.is_declared(&name) {
            self.assign(&name, value);
        } else if is_name(&value) {
            self.alias(&name, &value);
            return value;
        } else {
            self.declare("wire", signal, Some(value));
        }
        name
    }

    /// Tells lint tools that nothing need read these. A name that something does read is left out.
    pub fn ignore(&mut self, name: &str, expressions: &[String]) {
        self.items.extend(
            (!expressions.is_empty())
                .then(|| Item::Unread(format!("unused_{name}"), expressions.into())),
        );
    }

    /// The same for the bits of a signal from `used` on.
    pub fn ignore_above(&mut self, signal: &Signal, used: usize) {
        let spare = (used < signal.bits).then(|| slice(signal, used, signal.bits - used));
        self.ignore(&signal.name, spare.as_slice());
    }

    pub fn assign(&mut self, target: impl Into<String>, value: impl Into<String>) {
        self.items.push(Item::Assignment(target.into(), value.into()));
    }

    /// Assigns `from` to `to` for each value of a genvar, which both may name.
    pub fn assign_each(&mut self, each: Loop, label: &str, to: String, from: String) {
        self.genvar(each);
        self.logic(EachLane { lanes: each, label: label.into(), to, from });
    }

    /// Adds a template's text.
    pub fn logic(&mut self, logic: impl Logic + 'static) {
        self.items.push(Item::Logic(Arc::new(logic)));
    }

    /// Declares registers, and adds them to the `always` block just before if there is one.
    pub fn registers(&mut self, registers: impl IntoIterator<Item = Register>) {
        let open = self.items.pop_if(|item| matches!(item, Item::Registers(_)));
        let mut block = if let Some(Item::Registers(block)) = open { block } else { Vec::new() };
        for register in registers.into_iter().filter(|register| register.signal.bits > 0) {
            self.reg(register.signal.clone());
            block.push(register);
        }
        self.items.extend((!block.is_empty()).then_some(Item::Registers(block)));
    }

    /// A register of a pipeline, or without a clock just the value. Returns what to call it.
    pub fn pipe(&mut self, signal: Signal, next: impl Into<String>) -> String {
        if !self.timing.clocked {
            return self.define(signal, next);
        }
        let name = signal.name.clone();
        self.registers([signal.takes(next)]);
        name
    }

    /// What to call a signal so many clocks later.
    pub fn delayed(&mut self, signal: &Signal, clocks: usize) -> String {
        let later = |before, i| self.pipe(signal.renamed(format!("{}_{i}", signal.name)), before);
        (1..=clocks).fold(signal.name.clone(), later)
    }

    /// Declares a shift register whose bit i is the flag `input`, i clocks later.
    pub fn history(&mut self, name: &str, input: &str, clocks: usize) {
        let signal = Signal { bits: clocks, lowest: Some(1), ..bit(name) };
        let earlier = format!("{{{name}[{}:1], {input}}}", clocks - 1);
        self.registers([signal.takes(if clocks > 1 { &earlier } else { input }).reset()]);
    }

    /// From now on, what is connected to `name` is connected to `expression`.
    pub fn alias(&mut self, name: &str, expression: &str) {
        self.aliases.insert(name.into(), self.resolve(expression));
    }

    pub fn resolve(&self, name: &str) -> String {
        self.aliases.get(name).map_or(name, String::as_str).into()
    }

    pub fn instantiate(&mut self, mut instance: Instance) {
        let connect = |port: &Port| {
            let name = &port.signal.name;
            (name.clone(), self.resolve(instance.connections.get(name).unwrap_or(name)))
        };
        instance.connections = instance.module.all_ports().map(connect).collect();
        if let Some((each, _)) = instance.copies.as_ref().filter(|copies| copies.0.count() > 1) {
            self.genvar(*each);
        }
        self.items.push(Item::Instance(instance.into()));
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.items
            .iter()
            .filter_map(|item| if let Item::Instance(it) = item { Some(&**it) } else { None })
    }
}
