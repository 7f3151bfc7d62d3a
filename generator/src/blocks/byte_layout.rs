//! Where the symbols of each beat lie in the stream of bits that fills a frame's bytes.

use cyclotome_model::algebra::number::{bits, gcd};
use cyclotome_model::wire::{BitOrder, Packing};
use cyclotome_rtl_templates::Loop;

use crate::hdl::{Module, Signal, bus, slice};
use crate::parts::beats::Beats;
use crate::parts::counter::population;

/// Beats whose lanes are alike, up to before the beat `until`.
pub(super) struct Phase {
    pub until: usize,
    /// The bits of each lane in the stream.
    pub widths: Vec<usize>,
}

impl Phase {
    pub fn bits(&self) -> usize {
        self.widths.iter().sum()
    }

    /// The first lane, the lanes, their width and their first bit, for each run of like lanes.
    fn runs(&self) -> Vec<[usize; 4]> {
        let (mut lane, mut bit) = (0, 0);
        let run = |run: &[usize]| {
            (lane, bit) = (lane + run.len(), bit + run.len() * run[0]);
            [lane - run.len(), run.len(), run[0], bit - run.len() * run[0]]
        };
        self.widths.chunk_by(|a, b| a == b).map(run).collect()
    }
}

/// A frame as bytes and as lanes. In a vector of the stream, the earliest bit is the lowest.
pub(super) struct ByteLayout<'a> {
    pub packing: &'a Packing,
    pub bytes: usize,
    pub lanes: usize,
    pub symbols: usize,
    pub phases: Vec<Phase>,
}

fn place(name: &str, index: &str, stride: usize, offset: usize) -> String {
    let index = if stride > 1 { format!("{index}*{stride}") } else { index.into() };
    if offset > 0 { format!("{name}[{index} + {offset}]") } else { format!("{name}[{index}]") }
}

fn joined(highest_first: impl Iterator<Item = String>) -> String {
    match &Vec::from_iter(highest_first)[..] {
        [only] => only.clone(),
        all => format!("{{{}}}", cyclotome_rtl_templates::wrap(&all.join(", "), ", ")),
    }
}

impl<'a> ByteLayout<'a> {
    pub fn new(packing: &'a Packing, bytes: usize, lanes: usize, symbols: usize) -> Self {
        let (mut widths, mut phases) =
            (Vec::from_iter(packing.widths(symbols)), Vec::<Phase>::new());
        widths.resize(symbols.next_multiple_of(lanes), widths[symbols - 1]);
        for (beat, widths) in widths.chunks(lanes).enumerate() {
            phases.pop_if(|phase| phase.widths == widths);
            phases.push(Phase { until: beat + 1, widths: widths.into() });
        }
        Self { packing, bytes, lanes, symbols, phases }
    }

    pub fn bus_bits(&self) -> usize {
        8 * self.bytes
    }

    pub fn bits(&self) -> usize {
        self.packing.bits(self.symbols)
    }

    /// Whether beats of bytes and beats of lanes hold different bits.
    pub fn is_geared(&self) -> bool {
        self.bits() > self.bus_bits()
            && self.phases.iter().any(|phase| phase.bits() != self.bus_bits())
    }

    /// Whether each lane is a byte as it stands.
    pub fn is_direct(&self) -> bool {
        let plain = [BitOrder::MSB, BitOrder::LSB].contains(&self.packing.bit_order);
        plain
            && self.lanes == self.bytes
            && self.packing.symbol_bits == 8
            && self.packing.message_bits == 8
    }

    pub fn widest(&self) -> usize {
        self.phases.iter().map(Phase::bits).max().unwrap_or(0)
    }

    /// The bits that a gearbox counts in. If it `keeps`, a frame may end after any byte or symbol.
    pub fn unit(&self, keeps: bool) -> usize {
        let finest = if keeps { gcd(8, self.packing.symbol_bits) } else { self.bus_bits() };
        self.phases.iter().map(Phase::bits).fold(finest, gcd)
    }

    /// The bit of the stream with which each beat of lanes starts.
    pub fn starts(&self) -> Vec<usize> {
        let (mut starts, mut next) = (Vec::new(), 0);
        for phase in &self.phases {
            while starts.len() < phase.until {
                starts.push(next);
                next += phase.bits();
            }
        }
        starts
    }

    /// A count of a gearbox that has room for so many `bits`, and its number for any of them.
    pub fn amount(
        &self,
        keeps: bool,
        bits_held: usize,
    ) -> (Signal, impl Fn(usize) -> String + use<>) {
        let (unit, size) = (self.unit(keeps), bus("given", bits(bits_held / self.unit(keeps))));
        (size.clone(), move |bits: usize| size.number(bits.div_ceil(unit)))
    }

    /// Counts the beats of lanes on `step` until `last`, and returns what chooses a value for each phase.
    pub fn phase(
        &self,
        module: &mut Module,
        step: &str,
        last: &str,
    ) -> impl Fn(&dyn Fn(usize) -> String) -> String + use<'_> {
        let beats = if self.phases.len() > 1 { self.symbols.div_ceil(self.lanes) } else { 1 };
        let count = Beats::add(module, "beat", beats, step, last);
        move |value| {
            count.select(&Vec::from_iter(
                self.phases.iter().zip(0..).map(|(phase, i)| (phase.until, value(i))),
            ))
        }
    }

    /// The place in the stream of a bit of a symbol, counted from that symbol's start.
    fn in_stream(&self, bit: usize, width: usize) -> usize {
        if self.packing.bit_order.lowest_first { bit } else { width - 1 - bit }
    }

    /// Declares `to`, the stream in a beat of bytes. If those are `flags`, each has one bit for all eight.
    pub fn stream_of_bytes(&self, module: &mut Module, from: &str, to: &str, flags: bool) {
        let bits = self
            .packing
            .bit_order
            .places
            .into_iter()
            .rev()
            .map(|bit| place(from, "index", 8, bit.into()));
        let byte = if flags { format!("{{8{{{from}[index]}}}}") } else { joined(bits) };
        module.wire(bus(to, self.bus_bits()));
        module.assign_each(Loop::new("index", self.bytes), to, format!("{to}[index*8 +: 8]"), byte);
    }

    /// The way back.
    pub fn bytes_of_stream(&self, module: &mut Module, from: &str, to: &str) {
        let source = |bit: u8| {
            self.packing.bit_order.places.iter().position(|&place| place == bit).unwrap_or(0)
        };
        let byte = joined((0..8).rev().map(|bit| place(from, "index", 8, source(bit))));
        module.wire(bus(to, self.bus_bits()));
        module.assign_each(Loop::new("index", self.bytes), to, format!("{to}[index*8 +: 8]"), byte);
    }

    /// Declares `to`, the lanes in a stream. If those are flags, each is set if one of its bits is.
    pub fn lanes_of_stream(&self, module: &mut Module, phase: &Phase, from: &str, to: &Signal) {
        let size = to.bits / self.lanes;
        module.wire(to.clone());
        for [first, count, width, start] in phase.runs() {
            let bits = (0..width)
                .rev()
                .map(|bit| place(from, "index", width, start + self.in_stream(bit, width)));
            let value = match size < width {
                true => format!("|{}", joined(bits)),
                false => joined(
                    (size > width).then(|| format!("{}'d0", size - width)).into_iter().chain(bits),
                ),
            };
            let target =
                place(&to.name, "index", size, first * size).replace(']', &format!(" +: {size}]"));
            module.assign_each(
                Loop::new("index", count),
                &format!("{}_from{first}", to.name),
                target,
                value,
            );
        }
    }

    /// The way back. Bits that are not sent are left unread.
    pub fn stream_of_lanes(
        &self,
        module: &mut Module,
        phase: &Phase,
        from: &str,
        to: &str,
    ) -> Signal {
        let (size, stream) = (self.packing.symbol_bits, bus(to, phase.bits()));
        module.wire(stream.clone());
        for [first, count, width, start] in phase.runs() {
            let bits = (0..width)
                .rev()
                .map(|bit| place(from, "index", size, first * size + self.in_stream(bit, width)));
            let target = place(to, "index", width, start).replace(']', &format!(" +: {width}]"));
            module.assign_each(
                Loop::new("index", count),
                &format!("{to}_from{first}"),
                target,
                joined(bits),
            );
        }
        stream
    }
}

/// Declares `name`, the first `bits` of `from` with zeros above, and marks the rest as unread.
pub(super) fn resized(module: &mut Module, from: &Signal, name: &str, bits: usize) -> String {
    module.ignore_above(from, bits);
    module.define(bus(name, bits), slice(from, 0, bits))
}

/// Declares `given`: so many `units` for each lane of `keep` that is set.
pub(super) fn count_kept(module: &mut Module, given: &Signal, keep: &Signal, units: &str) {
    population(module, &given.renamed("kept"), keep);
    module.define(given.clone(), format!("kept * {units}"));
}
