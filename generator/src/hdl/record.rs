//! A packed bus, whose layout is stated once for those who pack it and those who take it apart.

use super::module::Module;
use super::signal::{Signal, bus, concatenation};

/// Named fields, the highest first.
#[derive(Clone, Debug)]
pub(crate) struct Record(Vec<Signal>);

impl Record {
    pub fn new(fields: impl IntoIterator<Item = Signal>) -> Self {
        Self(fields.into_iter().filter(|field| field.bits > 0).collect())
    }

    pub fn fields(&self) -> &[Signal] {
        &self.0
    }

    pub fn bits(&self) -> usize {
        self.0.iter().map(|field| field.bits).sum()
    }

    /// The width of a field; 0 if there is none of that name.
    pub fn bits_of(&self, name: &str) -> usize {
        self.0.iter().find(|field| field.name == name).map_or(0, |field| field.bits)
    }

    /// The lowest bit of a field.
    pub fn offset(&self, name: &str) -> usize {
        self.0.iter().rev().take_while(|field| field.name != name).map(|field| field.bits).sum()
    }

    /// The same with more fields below.
    pub fn and(&self, more: impl IntoIterator<Item = Signal>) -> Self {
        Self::new(self.0.iter().cloned().chain(more))
    }

    /// The concatenation of an expression for each field.
    pub fn pack(&self, value: impl Fn(&Signal) -> String) -> String {
        concatenation(self.0.iter().map(value))
    }

    /// The concatenation of the signals that have the fields' names.
    pub fn names(&self) -> String {
        self.pack(|field| field.name.clone())
    }

    /// A bus of this layout, which its comment shows.
    pub fn signal(&self, name: &str) -> Signal {
        bus(name, self.bits()).about(if self.0.len() > 1 { self.names() } else { String::new() })
    }

    /// Takes `packed` apart into wires, or ports, with the fields' names. Those that are not
    /// `wanted` are marked as unused.
    pub fn unpack(&self, module: &mut Module, packed: &str, wanted: impl Fn(&str) -> bool) {
        let wire = |field: &Signal| match wanted(&field.name) {
            true => field.clone(),
            false => field.renamed(format!("unused_{}", field.name)),
        };
        let wires = Self::new(self.0.iter().map(wire));
        wires.0.iter().for_each(|wire| module.wire(wire.clone()));
        module.assign(wires.names(), packed);
    }
}
