//! Fragments that the stages embed: arithmetic, counters and port lists.

use std::fmt::Display;

use askama::Template;

use crate::hex;

/// Whether a stage has registers, or is the same logic without them.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub clocked: bool,
}

impl Timing {
    pub(crate) fn always(self) -> &'static str {
        if self.clocked { "always @(posedge clk)" } else { "always @*" }
    }

    pub(crate) fn assign(self) -> &'static str {
        if self.clocked { "<=" } else { "=" }
    }
}

/// The prime field. In odd characteristic it renders the functions on its digits.
#[derive(Clone, Copy, Debug, Template)]
#[template(path = "parts/digits.v")]
pub struct Digits {
    pub p: usize,
    /// The bits of one digit.
    pub bits: usize,
}

impl Digits {
    fn table_bits(&self) -> usize {
        1 << (2 * self.bits)
    }

    /// One table of whole digits would be shorter, but nested look-ups in it make Verilator's
    /// expressions grow exponentially.
    fn tables(&self) -> [(&'static str, Vec<String>); 3] {
        let Self { p, bits } = *self;
        let table = |op: &dyn Fn(usize, usize) -> usize| {
            let entry = |index: usize| op((index >> bits) % p, index % (1 << bits) % p) % p;
            let plane = |bit: usize| {
                hex(&Vec::from_iter((0..self.table_bits()).map(|i| entry(i) >> bit & 1 == 1)))
            };
            (0..bits).map(plane).collect()
        };
        [
            ("add", table(&|x, y| x + y)),
            ("sub", table(&|x, y| x + p - y)),
            ("mul", table(&|x, y| x * y)),
        ]
    }

    /// The bits of these digits, lowest first.
    pub fn pack(self, digits: impl IntoIterator<Item = u32>) -> Vec<bool> {
        digits
            .into_iter()
            .flat_map(|digit| (0..self.bits).map(move |i| digit >> i & 1 == 1))
            .collect()
    }

    /// The literal of these digits, lowest first.
    pub fn literal(self, digits: impl IntoIterator<Item = u32>) -> String {
        hex(&self.pack(digits))
    }
}

/// The functions of one field: `PREFIX_matrix` and, if asked, `_apply`, `_mul` and `_sub`.
#[derive(Clone, Debug, Template)]
#[template(path = "parts/field.v")]
pub struct FieldFunctions {
    pub prefix: &'static str,
    pub title: String,
    pub digits: Digits,
    pub degree: usize,
    /// Each row of the matrix of multiplication by `x`, as an expression.
    pub rows: Vec<String>,
    pub apply: bool,
    pub mul: bool,
    pub sub: bool,
}

impl FieldFunctions {
    pub fn bits(&self) -> usize {
        self.degree * self.digits.bits
    }
}

/// A beat of symbols. In odd characteristic it renders the conversions to and from digits.
#[derive(Clone, Copy, Debug, Template)]
#[template(path = "parts/bus.v")]
pub struct Bus {
    pub lanes: usize,
    /// The bits of a symbol on the ports.
    pub symbol_bits: usize,
    pub digits: Digits,
    /// The digits of a symbol.
    pub degree: usize,
}

impl Bus {
    /// The bits of a beat on the ports.
    pub fn bits(&self) -> usize {
        self.lanes * self.symbol_bits
    }

    /// The bits of a symbol as digits.
    pub fn element_bits(&self) -> usize {
        self.degree * self.digits.bits
    }

    /// The bits of a beat as digits.
    pub fn elements(&self) -> usize {
        self.lanes * self.element_bits()
    }

    fn q(&self) -> usize {
        self.digits.p.pow(self.degree as u32)
    }

    /// The lowest bit and the place value of each digit.
    fn places(&self) -> Vec<(usize, usize)> {
        (0..self.degree).map(|i| (i * self.digits.bits, self.digits.p.pow(i as u32))).collect()
    }

    /// A call in odd characteristic; in characteristic 2 the XOR of the arguments.
    fn call(&self, function: &str, arguments: &[&str]) -> String {
        if self.digits.p == 2 {
            arguments.join(" ^ ")
        } else {
            format!("{function}({})", arguments.join(", "))
        }
    }

    pub(crate) fn digits_of(&self, symbols: &str) -> String {
        self.call("to_digits", &[symbols])
    }

    pub(crate) fn symbols_of(&self, digits: &str) -> String {
        self.call("to_symbols", &[digits])
    }

    pub(crate) fn difference(&self, a: impl AsRef<str>, b: &str) -> String {
        self.call("subtract", &[a.as_ref(), b])
    }

    pub(crate) fn corrected(&self, symbols: &str, errors: &str) -> String {
        self.call("correct", &[symbols, errors])
    }
}

/// A maximal LFSR with XNOR feedback, which starts from all zeros.
#[derive(Clone, Copy, Debug)]
pub struct Lfsr {
    pub width: usize,
    pub taps: usize,
}

#[derive(Template)]
#[template(path = "parts/pointer.v")]
struct Pointer<'a> {
    lfsr: Lfsr,
    name: &'a str,
    step: &'a str,
}

impl Lfsr {
    pub fn states(self) -> usize {
        (1 << self.width) - 1
    }

    /// Its states in order, without end.
    pub fn sequence(self) -> impl Iterator<Item = usize> {
        let next = move |&state: &usize| {
            Some(
                (state << 1 | usize::from((state & self.taps).count_ones() % 2 == 0))
                    & self.states(),
            )
        };
        std::iter::successors(Some(0), next)
    }

    pub(crate) fn literal(self, index: usize) -> String {
        format!("{}'h{:x}", self.width, self.sequence().nth(index).unwrap_or(0))
    }

    pub(crate) fn advance(self, name: impl Display) -> String {
        format!("{{{name}[{}:0], ~^({name} & {}'h{:x})}}", self.width - 2, self.width, self.taps)
    }

    pub(crate) fn register<'a>(self, name: &'a str, step: &'a str) -> impl Display + 'a {
        Pointer { lfsr: self, name, step }
    }
}

/// A flag that is set at one count.
#[derive(Clone, Debug)]
pub struct Mark {
    pub name: &'static str,
    pub index: usize,
}

/// A counter modulo `period` with registered flags, the first of which marks the last count.
#[derive(Clone, Debug, Template)]
#[template(path = "parts/counter.v")]
pub struct Counter {
    pub name: &'static str,
    /// The signal that advances it.
    pub step: &'static str,
    pub period: usize,
    pub lfsr: Lfsr,
    pub marks: Vec<Mark>,
}

/// The counter of a frame whose length is a signal.
#[derive(Clone, Debug, Template)]
#[template(path = "parts/ruler.v")]
pub struct Ruler {
    pub step: &'static str,
    pub bits: usize,
    pub lanes: usize,
    pub min_beats: usize,
    /// The symbols at the end that do not count as present.
    pub dropped: usize,
}

/// Each lane's symbol times a column from a ROM.
#[derive(Clone, Debug, Template)]
#[template(path = "parts/products.v")]
pub struct Products {
    pub field: FieldFunctions,
    pub lanes: usize,
    /// The symbols in a column.
    pub height: usize,
    /// The signal with the symbols.
    pub symbols: &'static str,
}

/// The head of a core with AXI4-Stream ports.
#[derive(Clone, Debug, Template)]
#[template(path = "parts/ports.v")]
pub struct Ports {
    pub module: String,
    pub bus: Bus,
    /// What goes in and what comes out, for comments.
    pub input: String,
    pub output: String,
    pub msb_first: bool,
    /// The width of `tdata`, with any padding.
    pub data_bits: usize,
    pub keep: bool,
    pub erasures: bool,
    pub error_mask: bool,
    /// The widths of `m_axis_tuser` and `m_axis_verdicts`; 0 leaves a port out.
    pub user_bits: usize,
    pub verdicts_bits: usize,
}

/// A port with a field for each lane, and its twin with the earliest lane lowest.
struct LaneSignal {
    port: &'static str,
    inner: &'static str,
    width: usize,
}

impl LaneSignal {
    fn assignment(&self) -> (&'static str, &'static str) {
        if self.port.starts_with("s_") { (self.inner, self.port) } else { (self.port, self.inner) }
    }
}

impl Ports {
    fn order(&self) -> String {
        match (self.bus.lanes, self.bus.symbol_bits) {
            (1, _) => "one symbol".into(),
            (lanes, bits) => format!(
                "{lanes} symbols of {bits} bits, the earliest {}",
                if self.msb_first { "highest" } else { "lowest" }
            ),
        }
    }

    fn lane_signals(&self) -> Vec<LaneSignal> {
        let symbol = self.bus.symbol_bits;
        let all = [
            (true, "s_axis_tdata", "in_data", symbol),
            (self.keep, "s_axis_tkeep", "in_keep", 1),
            (self.erasures, "s_axis_tuser", "in_erased", 1),
            (true, "m_axis_tdata", "out_data", symbol),
            (self.keep, "m_axis_tkeep", "out_keep", 1),
            (self.error_mask, "m_axis_error", "out_error", symbol),
        ];
        all.into_iter()
            .filter(|signal| signal.0)
            .map(|(_, port, inner, width)| LaneSignal { port, inner, width })
            .collect()
    }
}

/// The head of a core without a clock.
#[derive(Clone, Debug, Template)]
#[template(path = "parts/word_ports.v")]
pub struct WordPorts {
    pub module: String,
    pub bus: Bus,
    pub symbol_bits: usize,
    /// The symbols in and out.
    pub inputs: usize,
    pub outputs: usize,
    pub msb_first: bool,
    pub error_mask: bool,
    /// The width of `corrected`; 0 in an encoder.
    pub count_bits: usize,
}

impl WordPorts {
    fn index(&self, symbols: usize) -> String {
        if self.msb_first { format!("({} - port_lane)", symbols - 1) } else { "port_lane".into() }
    }
}
