//! The frames between two adapters, and the ports that carry them.

use cyclotome_rtl_templates::Timing;

use crate::hdl::{Module, Signal, bit, bus};

/// Something that every lane has: its symbol, or whether that is erased, or its error.
#[derive(Clone, Copy)]
pub(crate) struct Plane {
    pub name: &'static str,
    pub bits: usize,
}

#[derive(Clone)]
pub(crate) struct Stream {
    pub lanes: usize,
    /// The lanes that a full frame fills.
    pub length: usize,
    pub planes: Vec<Plane>,
    /// Whether `keep` marks the lanes of a frame's last beat.
    pub keeps: bool,
    /// The bits of `tag`, which belongs to a whole frame and is right at least on its last beat.
    pub tag_bits: usize,
    /// The clock of each beat of a full frame at line rate, and the clocks from frame to frame.
    pub times: Vec<usize>,
    pub period: usize,
}

/// A module from the ports `in_*` to `out_*`, and what it gives. What it has no port for passes it by.
pub(crate) struct Adapter {
    pub module: Module,
    pub out: Stream,
}

impl Stream {
    pub fn beats(&self) -> usize {
        self.length.div_ceil(self.lanes)
    }

    pub fn plane(&self, prefix: &str, plane: &Plane) -> Signal {
        bus(format!("{prefix}_{}", plane.name), self.lanes * plane.bits)
    }

    pub fn planes(&self, prefix: &str) -> Vec<Signal> {
        self.planes.iter().map(|plane| self.plane(prefix, plane)).collect()
    }

    pub fn keep(&self, prefix: &str) -> Signal {
        bus(format!("{prefix}_keep"), self.lanes).only_if(self.keeps)
    }

    pub fn tag(&self, prefix: &str) -> Signal {
        bus(format!("{prefix}_tag"), self.tag_bits)
    }

    /// All that goes with a beat.
    pub fn payload(&self, prefix: &str) -> Vec<Signal> {
        let flags = [bit(format!("{prefix}_last")), self.keep(prefix), self.tag(prefix)];
        [self.planes(prefix), flags.into()].concat()
    }

    /// A module with every port of two streams.
    pub fn elastic(&self, name: &str, header: impl Into<String>, out: &Self) -> Module {
        let mut module = Module::clocked(name, header);
        let handshake = [bit("in_valid").input(), bit("in_ready").output()];
        module
            .ports(handshake.into_iter().chain(self.payload("in").into_iter().map(Signal::input)));
        let handshake = [bit("out_valid").output(), bit("out_ready").input()];
        module
            .ports(handshake.into_iter().chain(out.payload("out").into_iter().map(Signal::output)));
        module
    }

    /// A module with their planes alone.
    pub fn wiring(&self, name: &str, header: impl Into<String>, out: &Self) -> Module {
        let mut module = Module::new(name, header, Timing::COMBINATIONAL);
        module.ports(self.planes("in").into_iter().map(Signal::input));
        module.ports(out.planes("out").into_iter().map(Signal::output));
        module
    }

    /// A module that changes only the first plane, and may watch the beats go by.
    pub fn watching(&self, name: &str, header: impl Into<String>, clocked: bool) -> Module {
        let mut module = Module::new(name, header, Timing { clocked });
        let flags =
            ["clk", "rst", "in_step", "in_last"].map(|name| bit(name).only_if(clocked).input());
        module.ports(flags);
        module.ports([
            self.plane("in", &self.planes[0]).input(),
            self.plane("out", &self.planes[0]).output(),
        ]);
        module
    }

    /// The most beats that wait, if those of a frame come and go at these times.
    pub fn backlog(&self, comes: &[usize], goes: &[usize]) -> usize {
        let frames = (goes[goes.len() - 1] - comes[0]) / self.period + 2;
        let all = |times: &[usize]| {
            Vec::from_iter(
                (0..frames)
                    .flat_map(|frame| times.iter().map(move |time| time + frame * self.period)),
            )
        };
        let (comes, goes) = (all(comes), all(goes));
        let waiting =
            |(index, time): (usize, &usize)| index + 1 - goes.partition_point(|gone| gone < time);
        comes.iter().enumerate().map(waiting).max().unwrap_or(1)
    }
}
