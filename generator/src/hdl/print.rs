//! Prints modules as Verilog-2005.

use std::collections::BTreeMap;

use askama::Template;
use cyclotome_rtl_templates::modules::Source;

use cyclotome_rtl_templates::wrap;

use super::check;
use super::module::{Instance, Item, Module, is_name};
use super::signal::{Port, Register, Signal};

const MARGIN: usize = 100;

#[derive(Template)]
#[template(path = "file.v")]
struct File<'a> {
    command: &'a str,
    body: &'a str,
}

/// The text of a file with these modules, made by `command`.
pub fn verilog_file(command: &str, modules: &str) -> String {
    format!("{}\n", File { command, body: modules.trim() })
}

/// What the names of the modules below one start with.
#[derive(Clone)]
struct Scope<'a> {
    /// The core, which has one copy of each whole module.
    core: &'a str,
    /// The nearest module that was built as a top, and the module itself.
    top: String,
    own: String,
}

impl<'a> Scope<'a> {
    fn new(core: &'a Module) -> Self {
        Self { core: &core.name, top: core.name.clone(), own: core.name.clone() }
    }

    fn enter(&self, child: &Module) -> Self {
        let prefix = match child {
            Module { source: Some(_), .. } => self.core,
            Module { shared: true, .. } => &self.top,
            _ => &self.own,
        };
        let own = format!("{prefix}_{}", child.name);
        Self {
            core: self.core,
            top: if child.was_top { own.clone() } else { self.top.clone() },
            own,
        }
    }
}

/// The name and text of a top module and of all below it, each after those that it instantiates.
pub(crate) fn definitions(top: &Module) -> Vec<(String, String)> {
    fn whole(source: Source, core: &str, all: &mut Vec<(String, String)>) {
        source.uses().for_each(|used| whole(used, core, all));
        let module = (format!("{core}_{}", source.name), source.text_within(core));
        match all.iter().find(|known| known.0 == module.0) {
            Some(known) => assert!(*known == module, "two modules are called {}", module.0),
            None => all.push(module),
        }
    }
    fn visit(module: &Module, scope: &Scope, all: &mut Vec<(String, String)>) {
        if let Some(source) = module.source {
            whole(source, scope.core, all);
        } else if all.iter().all(|known| known.0 != scope.own) {
            module.instances().for_each(|it| visit(&it.module, &scope.enter(&it.module), all));
            all.push((scope.own.clone(), definition(module, scope)));
        }
    }
    let mut all = Vec::new();
    visit(top, &Scope::new(top), &mut all);
    all
}

/// The name of the module of the instance with this path below a top.
pub(crate) fn module_name(top: &Module, path: &str) -> String {
    let (mut module, mut scope) = (top, Scope::new(top));
    for name in path.split('.').filter(|name| !name.is_empty()) {
        module = &module
            .instances()
            .find(|it| it.name() == name)
            .expect("the path was made from these")
            .module;
        scope = scope.enter(module);
    }
    scope.own
}

fn indent(text: &str) -> String {
    let line = |line: &str| match line.is_empty() || line.starts_with('`') {
        true => line.to_owned(),
        false => format!("    {line}"),
    };
    Vec::from_iter(text.lines().map(line)).join("\n")
}

fn comment(text: &str, margin: usize) -> String {
    let options = textwrap::Options::new(margin - 3).break_words(false);
    let options = options.word_splitter(textwrap::WordSplitter::NoHyphenation);
    let lines = text.lines().flat_map(|line| match line.starts_with(' ') {
        true => vec![line.into()],
        false => textwrap::wrap(line, &options),
    });
    Vec::from_iter(lines.map(|line| format!("// {line}").trim_end().to_owned())).join("\n")
}

/// Paragraphs of text, with a blank line between those of different kinds.
#[derive(Default)]
struct Body {
    text: String,
    kind: &'static str,
}

impl Body {
    /// An empty kind stands alone. A comment stays with what follows.
    fn push(&mut self, kind: &'static str, text: &str) {
        let joined = self.kind == "comment" || (self.kind == kind && !kind.is_empty());
        self.text += if joined { "\n" } else { "\n\n" };
        self.text += text;
        self.kind = kind;
    }
}

fn definition(module: &Module, scope: &Scope) -> String {
    let (mut body, mut wires) = (Body::default(), implied_wires(module));
    let (keeping, if_enabled) = (module.keeping(), if module.gated { " if (enable)" } else { "" });
    if cfg!(debug_assertions) {
        check::expressions(module, &wires);
    }
    let mut read = None;
    // The end of the constants is an item too, as the functions go there.
    let constants = module.constants.iter().map(Some).chain([None]);
    for item in constants.chain(module.items.iter().chain(&keeping).map(Some)) {
        let Some(item) = item else {
            body.kind = "";
            module.functions.iter().for_each(|text| body.push("", &indent(text.trim())));
            continue;
        };
        match item {
            Item::Comment(text) => body.push("comment", &indent(&comment(text, MARGIN - 4))),
            Item::Declaration { kind, signal, value } => {
                body.push("declaration", &declaration(kind, signal, value.as_deref()))
            }
            Item::Assignment(target, value) => {
                body.push("assignment", &format!("    assign {target} = {value};"))
            }
            Item::Unread(name, expressions) => {
                let read = read.get_or_insert_with(|| check::wholly_read(module));
                let unread = Vec::from_iter(
                    expressions.iter().map(String::as_str).filter(|it| !read.contains(it)),
                );
                if !unread.is_empty() {
                    body.push(
                        "declaration",
                        &format!("    wire {name} = &{{{}}};", wrap(&unread.join(", "), ", ")),
                    );
                }
            }
            Item::Registers(registers) => body.push("", &indent(&always(registers, if_enabled))),
            Item::Instance(instance) => {
                let met = instance
                    .module
                    .all_ports()
                    .map(|port| &instance.connections[&port.signal.name]);
                for wire in met.filter_map(|name| wires.remove(name)) {
                    body.push("declaration", &declaration("wire", &wire, None));
                }
                body.push("", &indent(&instance_text(instance, &scope.enter(&instance.module).own)))
            }
            Item::Logic(logic) => body.push("", &indent(logic.text(if_enabled).trim())),
        }
    }
    let (header, name) = (comment(&module.header, MARGIN), &scope.own);
    format!("{header}\nmodule {name} (\n{}\n);{}\n\nendmodule\n", port_list(module), body.text)
}

/// The wires that the outputs of instances drive, and that nothing else declares.
fn implied_wires(module: &Module) -> BTreeMap<String, Signal> {
    let mut wires = BTreeMap::new();
    for instance in module.instances() {
        for Port { signal, .. } in instance.module.all_ports().filter(|port| !port.input) {
            let name = &instance.connections[&signal.name];
            if is_name(name) && !module.is_declared(name) {
                let wire = signal.renamed(name);
                let copies = instance.copies.as_ref().map(|copies| wire.times(copies.0.count()));
                wires.insert(name.clone(), copies.unwrap_or(wire));
            }
        }
    }
    wires
}

fn with_comment(code: String, comment: &str) -> String {
    if comment.is_empty() { code.trim_end().into() } else { format!("{code}  // {comment}") }
}

fn declaration(kind: &str, signal: &Signal, value: Option<&str>) -> String {
    let words = [kind, &signal.range(), &signal.name];
    let head = Vec::from_iter(words.into_iter().filter(|word| !word.is_empty())).join(" ");
    let value = value.map_or(String::new(), |value| format!(" = {value}"));
    with_comment(format!("    {head}{value};"), &signal.comment)
}

fn port_list(module: &Module) -> String {
    let widest =
        |size: fn(&Signal) -> usize| module.all_ports().map(|port| size(&port.signal)).max();
    let ranges =
        widest(|signal| signal.range().len()).filter(|&size| size > 0).map_or(0, |size| size + 1);
    let names = widest(|signal| signal.name.len()).unwrap_or(0) + 1;
    let mut left = module.all_ports().count();
    let mut line = |Port { signal, input, attributes }: &Port| {
        left -= 1;
        let direction = if *input { "input " } else { "output" };
        let kind = if module.output_registers.contains(&signal.name) { "reg " } else { "wire" };
        let name = format!("{}{}", signal.name, if left > 0 { "," } else { "" });
        let code = format!("    {direction} {kind} {:ranges$}{name:names$}", signal.range());
        let attributes = attributes.iter().map(|attribute| format!("    (* {attribute} *)\n"));
        attributes.collect::<String>() + &with_comment(code, &signal.comment)
    };
    let group = |group: &Vec<Port>| Vec::from_iter(group.iter().map(&mut line)).join("\n");
    Vec::from_iter(module.ports.iter().map(group)).join("\n\n")
}

/// An instance, on one line if that is short.
pub fn instantiation(module: &str, label: &str, connections: &[(&str, String)]) -> String {
    let short = connections.iter().map(|(port, signal)| format!(".{port}({signal})"));
    let line = format!("{module} {label} ({});", Vec::from_iter(short).join(", "));
    if line.len() + 4 <= MARGIN {
        return line;
    }
    let width = connections.iter().map(|connection| connection.0.len()).max().unwrap_or(0);
    let lines = connections.iter().map(|(port, signal)| format!("    .{port:width$} ({signal})"));
    format!("{module} {label} (\n{}\n);", Vec::from_iter(lines).join(",\n"))
}

fn instance_text(instance: &Instance, module: &str) -> String {
    let copies = instance.copies.as_ref().filter(|copies| copies.0.count() > 1);
    let connections = instance.module.all_ports().map(|Port { signal, .. }| {
        let (port, whole) = (signal.name.as_str(), &instance.connections[&signal.name]);
        let own = copies.filter(|(_, shared)| !shared.contains(&port));
        (
            port,
            own.map_or(whole.clone(), |(each, _)| format!("{whole}[{}]", each.lane(signal.bits))),
        )
    });
    let parameters = instance.parameters.iter().map(|(name, value)| format!(".{name}({value})"));
    let module = match Vec::from_iter(parameters).join(", ") {
        none if none.is_empty() => module.to_owned(),
        all if module.len() + all.len() + instance.label.len() + 16 <= MARGIN => {
            format!("{module} #({all})")
        }
        all => format!(
            "{module} #(\n{}\n)",
            indent(&textwrap::fill(&all, textwrap::Options::new(MARGIN - 8).break_words(false)))
        ),
    };
    let text = instantiation(&module, &instance.name(), &Vec::from_iter(connections));
    let Some((each, _)) = copies else { return text };
    let repeated = format!("{}\n{}\n{}", each.open(&instance.label), indent(&text), each.close());
    format!("generate\n{}\nendgenerate", indent(&repeated))
}

/// `head`, and under it one statement or a block of them.
fn guarded(head: &str, statements: &[String], separator: &str) -> String {
    let body = indent(&statements.join(separator));
    if statements.len() > 1 {
        format!("{head} begin\n{body}\nend")
    } else {
        format!("{head}\n{body}")
    }
}

fn always(registers: &[Register], if_enabled: &str) -> String {
    let reset = |register: &Register| register.reset.as_ref().map(|reset| reset.0.clone());
    let (mut statements, mut separator) = (Vec::new(), "\n");
    for group in registers.chunk_by(|a, b| (&a.enable, reset(a)) == (&b.enable, reset(b))) {
        let assignments = |value: fn(&Register) -> &str| {
            Vec::from_iter(group.iter().map(|it| format!("{} <= {};", it.signal.name, value(it))))
        };
        let updates = assignments(|register| &register.next);
        let enable = group[0].enable.as_ref().map(|enable| format!("if ({enable})"));
        let statement = match (reset(&group[0]), enable) {
            (None, None) => {
                statements.extend(updates);
                continue;
            }
            (None, Some(enable)) => guarded(&enable, &updates, "\n"),
            (Some(reset), enable) => {
                let values =
                    assignments(|register| register.reset.as_ref().map_or("", |reset| &reset.1));
                let otherwise = enable.map_or("else".into(), |enable| format!("else {enable}"));
                let first = guarded(&format!("if ({reset})"), &values, "\n");
                let space = if group.len() > 1 { " " } else { "\n" };
                format!("{first}{space}{}", guarded(&otherwise, &updates, "\n"))
            }
        };
        statements.push(statement);
        separator = "\n\n";
    }
    // Plain assignments stay together even where conditions are set apart.
    let paragraphs = statements.chunk_by(|a, b| !a.contains('\n') && !b.contains('\n'));
    let text = Vec::from_iter(paragraphs.map(|lines| lines.join("\n"))).join(separator);
    match statements.len() {
        1 => format!("always @(posedge clk){if_enabled}\n{}", indent(&text)),
        _ => format!("always @(posedge clk){if_enabled} begin\n{}\nend", indent(&text)),
    }
}

#[cfg(test)]
mod tests {
    use cyclotome_rtl_templates::{Loop, Timing};

    use super::super::signal::{bit, bus};
    use super::*;

    #[test]
    fn a_module_is_printed_with_its_wires_and_without_what_has_no_bits() {
        let mut child = Module::new("lane", "A lane.", Timing::COMBINATIONAL);
        child.ports([bus("x", 2).input(), bit("y").output(), bus("absent", 0).output()]);
        child.define(bit("y"), "^x");

        let mut top = Module::clocked("top", "The top.");
        top.ports([bus("data", 6).about("three lanes").input(), bit("any").output()]);
        let renamed = top.define(bus("renamed", 6), "data");
        top.instantiate(Instance::of(child).with("x", renamed).repeated(Loop::new("lane", 3)));
        top.registers([bit("any").takes("|y").reset(), bus("absent", 0).takes("0")]);

        let all = definitions(&top);
        assert_eq!(Vec::from_iter(all.iter().map(|it| it.0.as_str())), ["top_lane", "top"]);
        let expected = "\
// The top.
module top (
    input  wire       clk,
    input  wire       rst,

    input  wire [5:0] data,  // three lanes
    output reg        any
);

    genvar lane;
    wire [2:0] y;

    generate
        for (lane = 0; lane < 3; lane = lane + 1) begin : g_lane
            top_lane u_lane (.x(data[lane*2 +: 2]), .y(y[lane]));
        end
    endgenerate

    always @(posedge clk)
        if (rst)
            any <= 1'b0;
        else
            any <= |y;

endmodule
";
        assert_eq!(all[1].1, expected);
    }
}
