//! Logic that is written once, for use with a clock and without.

/// Whether a stage has registers, or is the same logic without them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    pub clocked: bool,
}

impl Timing {
    pub const CLOCKED: Self = Self { clocked: true };
    pub const COMBINATIONAL: Self = Self { clocked: false };

    pub(crate) fn always(self, if_enabled: &str) -> String {
        if self.clocked {
            ["always @(posedge clk)", if_enabled].concat()
        } else {
            "always @*".into()
        }
    }

    pub(crate) fn assign(self) -> &'static str {
        if self.clocked { "<=" } else { "=" }
    }
}
