//! Holds every expression of a finished module against its declarations.

use std::collections::{BTreeMap, BTreeSet};

use super::expression::{Width, agree, tokens, width};
use super::module::{Item, Module};
use super::signal::Signal;

/// An expression, what it must be as wide as, and whether the module reads it or drives it.
struct Use<'a> {
    text: &'a str,
    beside: Option<&'a str>,
    bits: Width,
    read: bool,
}

fn uses(item: &Item) -> Vec<Use<'_>> {
    let read = |text, bits| Use { text, beside: None, bits, read: true };
    match item {
        Item::Declaration { signal, value, kind } => {
            Vec::from_iter(value.as_deref().map(|value| read(value, declared_width(kind, signal))))
        }
        Item::Assignment(target, value) => vec![Use { beside: Some(target), ..read(value, None) }],
        Item::Registers(registers) => Vec::from_iter(registers.iter().flat_map(|register| {
            let values =
                [&register.next].into_iter().chain(register.reset.iter().map(|reset| &reset.1));
            let conditions =
                register.enable.iter().chain(register.reset.iter().map(|reset| &reset.0));
            values
                .map(move |value| read(value, Some(register.signal.bits)))
                .chain(conditions.map(move |it| read(it, Some(1))))
        })),
        Item::Instance(instance) => Vec::from_iter(instance.module.all_ports().map(|port| {
            let own =
                instance.copies.as_ref().filter(|copies| !copies.1.contains(&&*port.signal.name));
            let bits = port.signal.bits * own.map_or(1, |copies| copies.0.count());
            Use { read: port.input, ..read(&instance.connections[&port.signal.name], Some(bits)) }
        })),
        Item::Comment(_) | Item::Logic(_) | Item::Unread(..) => Vec::new(),
    }
}

/// An integer has no size.
fn declared_width(kind: &str, signal: &Signal) -> Width {
    (["wire", "reg"].contains(&kind) || signal.lowest.is_some()).then_some(signal.bits)
}

/// The signals of which the module is known to read every bit.
pub(super) fn wholly_read(module: &Module) -> BTreeSet<&str> {
    let whole = |text| {
        let all = Vec::from_iter(tokens(text).chain([""]));
        Vec::from_iter(all.windows(2).filter(|pair| pair[1] != "[").map(|pair| pair[0]))
    };
    module.items.iter().flat_map(uses).filter(|it| it.read).flat_map(|it| whole(it.text)).collect()
}

/// Panics at the first name that is not declared, and at the first two widths that differ.
/// `implied` has the wires that its instances declare.
pub(super) fn expressions(module: &Module, implied: &BTreeMap<String, Signal>) {
    let (items, mut names) = (|| module.constants.iter().chain(&module.items), BTreeMap::new());
    // What a template mentions, it may have declared.
    let templates = items()
        .filter_map(|item| if let Item::Logic(logic) = item { Some(logic.text("")) } else { None });
    for text in templates.chain(module.functions.iter().cloned()) {
        names.extend(tokens(&text).map(|token| (token.to_owned(), None)));
    }
    let wires = module.all_ports().map(|port| &port.signal).chain(implied.values());
    names.extend(wires.map(|signal| (signal.name.clone(), Some(signal.bits))));
    for item in items() {
        if let Item::Declaration { kind, signal, .. } = item {
            names.insert(signal.name.clone(), declared_width(kind, signal));
        }
    }
    for Use { text, beside, bits, .. } in items().flat_map(uses) {
        let due = beside.map_or(Ok(bits), |target| width(target, &names));
        if let Err(flaw) = due.and_then(|due| agree(due, width(text, &names)?)) {
            panic!("in the module {}, {flaw}: {text}", module.name);
        }
    }
}
