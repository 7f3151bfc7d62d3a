//! Instances of the whole modules of `rtl_templates`. Their ports are read from their own text.

use cyclotome_rtl_templates::Timing;
use cyclotome_rtl_templates::modules::Source;

use super::module::{Instance, Module};
use super::signal::{Port, bit, bus};

/// The value of a bound such as `LANES*BITS-1`, which has no brackets.
fn bound(text: &str, value: &impl Fn(&str) -> usize) -> usize {
    let factor = |word: &str| word.trim().parse().unwrap_or_else(|_| value(word.trim()));
    let sum = |terms: &str| {
        terms.split('+').map(|term| term.split('*').map(factor).product::<usize>()).sum::<usize>()
    };
    text.split('-').map(sum).reduce(|rest, less| rest - less).unwrap_or(0)
}

/// The declarations in a module's header, each as its words: a kind, perhaps a range, and a name.
fn declarations(source: Source) -> impl Iterator<Item = Vec<&'static str>> {
    let code = source
        .text
        .lines()
        .take_while(|&line| line != ");")
        .filter_map(|line| line.split("//").next());
    code.map(|line| line.trim().trim_end_matches(',').split_whitespace().collect())
}

impl Instance {
    /// One with these parameters. Unless it is connected, its `enable` is always high.
    pub fn library(source: Source, parameters: &[(&'static str, usize)]) -> Self {
        let value = |name: &str| {
            let given = parameters.iter().find(|parameter| parameter.0 == name).map(|it| it.1);
            let default = || {
                declarations(source).find_map(|words| match words[..] {
                    ["parameter", own, "=", default] if own == name => default.parse().ok(),
                    _ => None,
                })
            };
            given
                .or_else(default)
                .unwrap_or_else(|| panic!("{} has no parameter {name}", source.name))
        };
        let port = |words: Vec<&str>| {
            let signal = match words[..] {
                ["input" | "output", _, name] => bit(name),
                ["input" | "output", _, range, name] => bus(
                    name,
                    1 + bound(range.trim_start_matches('[').trim_end_matches(":0]"), &value),
                ),
                _ => return None,
            };
            Some(Port { input: words[0] == "input", ..signal.input() })
        };
        let ports = Vec::from_iter(declarations(source).filter_map(port));
        let mut module =
            Module::new(source.name, "", Timing { clocked: ports[0].signal.name == "clk" });
        module.ports(ports);
        module.source = Some(source);
        let given = |this: Self, &(name, value): &(&'static str, usize)| {
            this.parameter(name, value.to_string())
        };
        parameters.iter().fold(Self::of(module).with("enable", "1'b1"), given)
    }

    /// Gives it a parameter that is no plain number, and that no port's width depends on.
    pub fn parameter(mut self, name: &'static str, literal: String) -> Self {
        let known = self
            .module
            .source
            .into_iter()
            .flat_map(declarations)
            .any(|words| words.first() == Some(&"parameter") && words.contains(&name));
        assert!(known, "{} has no parameter {name}", self.module.name);
        self.parameters.push((name, literal));
        self
    }
}
