//! The port lists of the cores.

use askama::Template;

use crate::parts::Bus;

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
