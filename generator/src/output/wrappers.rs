//! The cores as other hardware languages see them.

use askama::Template;

use super::instance::instance;
use super::manifest::{Manifest, Unit};
use crate::codec::architecture::Architecture;
use crate::codec::ports::{CorePort, Side};

struct Wrapper<'a> {
    /// As the name of a type.
    name: String,
    side: &'static str,
    unit: &'a Unit,
    ports: Vec<CorePort>,
    instance: String,
}

impl Wrapper<'_> {
    /// The ports that go with a beat in one direction, each with its name there.
    fn payload(&self, prefix: &str) -> Vec<(&'static str, &CorePort)> {
        let named =
            self.ports.iter().filter_map(|port| Some((port.name.strip_prefix(prefix)?, port)));
        let short = named.map(|(name, port)| (name.strip_prefix('t').unwrap_or(name), port));
        short.filter(|(name, _)| !["valid", "ready"].contains(name)).collect()
    }
}

macro_rules! languages {
    ($($language:ident $path:tt)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $language<'a> {
            command: &'a str,
            #[allow(dead_code, reason = "not every language has constants")]
design: &'a Architecture,
 wrappers: &'a [Wrapper<'a>; 2],
        }
    )*};
}

languages! { RustHdl "rust_hdl.txt" Vhdl "package.vhd" Amaranth "amaranth.txt" Litex "litex.txt" }

pub(super) fn files(
    design: &Architecture,
    manifest: &Manifest,
    command: &str,
) -> Vec<(String, String)> {
    let capitalised = |word: &str| {
        String::from_iter(
            word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)),
        )
    };
    let wrappers = &Side::BOTH.map(|side| Wrapper {
        name: design.top(side).split('_').map(capitalised).collect(),
        side: side.name(),
        unit: manifest.unit(side),
        ports: design.ports(side),
        instance: instance(design, side, "", |port| port.name.into()) + "\n",
    });
    let (name, options) = (&design.name, &design.options);
    let all: [(bool, String, &dyn std::fmt::Display); 4] = [
        (options.rust_hdl, format!("rust_hdl/{name}.rs"), &RustHdl { command, design, wrappers }),
        (options.vhdl, format!("vhdl/{name}_pkg.vhd"), &Vhdl { command, design, wrappers }),
        (
            options.amaranth,
            format!("python/{name}_amaranth.py"),
            &Amaranth { command, design, wrappers },
        ),
        (options.litex, format!("python/{name}_litex.py"), &Litex { command, design, wrappers }),
    ];
    all.into_iter()
        .filter(|file| file.0)
        .map(|(_, path, text)| (path, format!("{text}\n")))
        .collect()
}
