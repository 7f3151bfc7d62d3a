//! The frames between two blocks, and the ports that carry them.

use cyclotome_rtl_templates::Timing;

use crate::hdl::{Instance, Module, Port, Signal, bit, bus};

/// Something that every lane has: its symbol, or whether that is erased, or its error.
#[derive(Clone, Copy)]
pub(crate) struct Plane {
    pub name: &'static str,
    pub bits: usize,
}

#[derive(Clone)]
pub struct Stream {
    pub lanes: usize,
    /// The lanes that a full frame fills.
    pub length: usize,
    pub(crate) planes: Vec<Plane>,
    /// Whether `keep` marks the lanes of a frame's last beat.
    pub keeps: bool,
    /// The bits of `tag`, which belongs to a whole frame and is right at least on its last beat.
    pub tag_bits: usize,
    /// The clock of each beat of a full frame at line rate, and the clocks from frame to frame.
    pub times: Vec<usize>,
    pub period: usize,
}

impl Stream {
    /// Frames of `length` symbols of so many `bits`, which follow one another without a gap.
    pub fn new(lanes: usize, bits: usize, length: usize) -> Self {
        let (period, planes) = (length.div_ceil(lanes), vec![Plane { name: "data", bits }]);
        Self {
            lanes,
            length,
            planes,
            keeps: false,
            tag_bits: 0,
            times: (0..period).collect(),
            period,
        }
    }

    /// The bits of a symbol.
    pub fn symbol_bits(&self) -> usize {
        self.planes[0].bits
    }

    /// The bits of a lane, with all its planes.
    pub(crate) fn lane_bits(&self) -> usize {
        self.planes.iter().map(|plane| plane.bits).sum()
    }

    /// The lanes of a full frame's last beat.
    pub(crate) fn last_lanes(&self) -> usize {
        (self.length - 1) % self.lanes + 1
    }

    /// The parameters of a whole module that carries its lanes.
    pub(crate) fn lane_parameters(&self) -> [(&'static str, usize); 2] {
        [("LANES", self.lanes), ("BITS", self.lane_bits())]
    }

    /// That for its tag, which has a bit even where the stream has none.
    pub(crate) fn tag_parameter(&self) -> (&'static str, usize) {
        ("TAG", self.tag_bits.max(1))
    }

    pub fn beats(&self) -> usize {
        self.length.div_ceil(self.lanes)
    }

    pub(crate) fn plane(&self, prefix: &str, plane: &Plane) -> Signal {
        bus(format!("{prefix}_{}", plane.name), self.lanes * plane.bits)
    }

    pub(crate) fn planes(&self, prefix: &str) -> Vec<Signal> {
        self.planes.iter().map(|plane| self.plane(prefix, plane)).collect()
    }

    pub(crate) fn keep(&self, prefix: &str) -> Signal {
        bus(format!("{prefix}_keep"), self.lanes).only_if(self.keeps)
    }

    pub(crate) fn tag(&self, prefix: &str) -> Signal {
        bus(format!("{prefix}_tag"), self.tag_bits)
    }

    /// All that goes with a beat.
    pub(crate) fn payload(&self, prefix: &str) -> Vec<Signal> {
        let flags = [bit(format!("{prefix}_last")), self.keep(prefix), self.tag(prefix)];
        [self.planes(prefix), flags.into()].concat()
    }

    /// Every port of a block that takes it.
    pub(crate) fn ports_in(&self) -> Vec<Port> {
        let handshake = [bit("in_valid").input(), bit("in_ready").output()];
        handshake
            .into_iter()
            .chain(self.payload("in").into_iter().map(Signal::input))
            .filter(|it| it.signal.bits > 0)
            .collect()
    }

    /// Every port of a block that gives it.
    pub(crate) fn ports_out(&self) -> Vec<Port> {
        let handshake = [bit("out_valid").output(), bit("out_ready").input()];
        handshake
            .into_iter()
            .chain(self.payload("out").into_iter().map(Signal::output))
            .filter(|it| it.signal.bits > 0)
            .collect()
    }

    /// A module with every port of two streams.
    pub(crate) fn elastic(&self, name: &str, header: impl Into<String>, out: &Self) -> Module {
        let mut module = Module::clocked(name, header);
        module.ports(self.ports_in());
        module.ports(out.ports_out());
        module
    }

    /// A whole module within a block, with its tag tied off if the stream has none.
    pub(crate) fn passing_tag(&self, instance: Instance) -> Instance {
        if self.tag_bits > 0 {
            instance
        } else {
            instance.with("in_tag", "1'b0").unread(&["out_tag"])
        }
    }

    /// A module with their planes alone.
    pub(crate) fn wiring(&self, name: &str, header: impl Into<String>, out: &Self) -> Module {
        let mut module = Module::new(name, header, Timing::COMBINATIONAL);
        module.ports(self.planes("in").into_iter().map(Signal::input));
        module.ports(out.planes("out").into_iter().map(Signal::output));
        module
    }

    /// A module that changes only the first plane, and may watch the beats go by.
    pub(crate) fn watching(&self, name: &str, header: impl Into<String>, clocked: bool) -> Module {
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
    pub(crate) fn backlog(&self, comes: &[usize], goes: &[usize]) -> usize {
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
