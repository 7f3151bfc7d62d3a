//! What every evaluator looks like from outside: one lane of it.

use cyclotome_model::Code;
use cyclotome_model::internal::Layout;
use cyclotome_rtl_templates::arithmetic::Digits;
use cyclotome_rtl_templates::{Loop, Timing};

use crate::hdl::{Instance, Module, Signal, bit, bus};
use crate::options::Target;
use crate::stream::stage::Stage;

/// Where an evaluator has registers.
#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    pub timing: Timing,
    /// The most clocks by which `hit` may come before its value.
    pub most_value_delay: usize,
    /// Whether a word from block RAM needs a clock more to reach the logic that uses it.
    pub far_tables: bool,
    pub target: Option<Target>,
}

impl Schedule {
    pub const COMBINATIONAL: Self = Self {
        timing: Timing::COMBINATIONAL,
        most_value_delay: 0,
        far_tables: false,
        target: None,
    };
}

pub(crate) struct Lane<'a> {
    pub code: &'a Code,
    pub digits: Digits,
    pub timing: Timing,
    pub probe_bits: usize,
    pub most_value_delay: usize,
    pub far_tables: bool,
    pub target: Option<Target>,
}

pub(crate) struct Evaluator {
    pub module: Module,
    pub latency: usize,
    /// The clocks by which `hit` comes before its value.
    pub value_delay: usize,
}

impl Lane<'_> {
    /// The error value.
    pub fn value(&self) -> Signal {
        bus("value", self.code.field().degree() * self.digits.bits)
    }

    /// A module with the ports of an evaluator. `columns` adds that of a matrix's column.
    pub fn module(&self, name: &str, header: &str, columns: bool) -> Module {
        let mut module = Module::new(name, header, self.timing);
        module.ports([
            bit("clk").only_if(self.timing.clocked).input(),
            bus("probes", self.probe_bits).input(),
            bus("columns", self.probe_bits).only_if(columns).input(),
            bit("hit").about("the position is located").output(),
            self.value().about("its error value").output(),
        ]);
        module
    }

    /// Ends a module in which a position is located when its value is not zero.
    pub fn finish(&self, mut module: Module, value: &str, latency: usize) -> Evaluator {
        module.pipe(self.value(), value);
        module.assign("hit", "|value");
        Evaluator { module, latency, value_delay: 0 }
    }

    /// The literal of a field element, in the basis of the wire.
    pub fn symbol(&self, element: u32) -> String {
        self.digits.literal(self.code.field().digits(Layout::of(self.code).symbol(element).into()))
    }
}

impl Evaluator {
    pub fn needs_columns(&self) -> bool {
        self.module.all_ports().any(|port| port.signal.name == "columns")
    }

    /// A copy for each lane, from `probes` to `hits` and `values`.
    pub fn stage(self, lanes: usize) -> Stage {
        let span = match self.value_delay {
            0 => "from the probes to the value".into(),
            value_delay => format!("from the probes to `hit`, and {value_delay} more to the value"),
        };
        let instance = Instance::of(self.module).with("hit", "hits").with("value", "values");
        Stage::new(
            "Error values",
            instance.repeated(Loop::new("lane", lanes)),
            self.latency - self.value_delay,
            &span,
        )
    }
}
