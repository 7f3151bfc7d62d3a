//! The whole modules in `modules/`, which are plain Verilog. Each is a constant of its file's name.

/// How the name of each module starts in its file. A core has its own name there instead.
pub const PREFIX: &str = "cyclotome_";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    /// Without the prefix.
    pub name: &'static str,
    pub text: &'static str,
}

impl Source {
    /// The modules that it instantiates.
    pub fn uses(self) -> impl Iterator<Item = Self> {
        let names = Vec::from_iter(
            self.text.split(PREFIX).skip(1).filter_map(|rest| rest.split(' ').next()),
        );
        ALL.iter().copied().filter(move |other| *other != self && names.contains(&other.name))
    }

    /// Its text in the core `top`, where no other core's copy can clash with it.
    pub fn text_within(self, top: &str) -> String {
        self.text.replace(PREFIX, &format!("{top}_"))
    }
}

include!(concat!(env!("OUT_DIR"), "/modules.rs"));
