//! A bare core between the adapters of its wire format.

use cyclotome_model::internal::Layout;
use cyclotome_model::wire::{Order, Part};

use super::chain::Chain;
use super::shell;
use crate::blocks::{Plane, Stream, filter, front, narrow, pacer, pack, reverse, swap, unpack};
use crate::codec::architecture::{Architecture, Flow};
use crate::codec::ports::Side;
use crate::codec::stages::skid;
use crate::hdl::{Instance, Module, Record, bit, bus, slice};
use crate::options::Output;

struct Wrapper<'a> {
    design: &'a Architecture,
    side: Side,
    clocked: bool,
    chain: Chain<'a>,
}

/// Returns the top and its latency. `core` has the latency `inside`.
pub(super) fn build(
    design: &Architecture,
    side: Side,
    core: Module,
    inside: usize,
) -> (Module, usize) {
    let (assembly, payload) = shell::begin(design, side);
    let (mut top, part) = (assembly.top, design.parts(side).0);
    top.header = "`u_core` works on systematic words in the plain order. The adapters around it make the wire format.".into();
    let (clocked, (lanes, bits)) = (design.flow(side) != Flow::Combinational, design.port_lanes());
    let erased = (side == Side::Decoder && design.options.decoding.erasures)
        .then_some(Plane { name: "erased", bits: 1 });
    let stream = Stream {
        lanes: if clocked { lanes } else { design.length(part) },
        length: design.port_length(part),
        planes: [Plane { name: "data", bits }].into_iter().chain(erased).collect(),
        keeps: design.options.variable_length,
        tag_bits: 0,
        times: (0..design.port_beats(part)).collect(),
        period: design.beats(),
    };
    let mut wrapper = Wrapper {
        design,
        side,
        clocked,
        chain: Chain { top: &mut top, stream, is_clocked: false },
    };
    for (signal, port) in [
        ("data", "data"),
        ("erased", "user"),
        ("keep", "keep"),
        ("valid", "valid"),
        ("ready", "ready"),
        ("last", "last"),
    ] {
        wrapper.chain.set(signal, &format!("s_axis_t{port}"));
    }
    wrapper.lead_in();
    wrapper.core(core, inside);
    wrapper.lead_out();
    let latency = wrapper.finish(&payload);
    (top, latency)
}

impl Wrapper<'_> {
    fn lead_in(&mut self) {
        let (design, chain, part) = (self.design, &mut self.chain, self.design.parts(self.side).0);
        let (frame, wire) = (&design.frame, &Layout::of(design.code()).wire);
        if design.reframes(part) {
            match design.options.variable_length {
                true if chain.stream.beats() > 1 => chain.add("", front::variable),
                true => {}
                false => chain.add("", |from| front::fixed(from, part == Part::Word)),
            }
        }
        if design.options.bus_bytes.is_some()
            && let Some(adapter) = unpack::adapter(
                &chain.stream,
                &design.packing(part),
                frame.lanes,
                design.length(part),
            )
        {
            chain.add("", |_| adapter);
        }
        match (wire.order, part) {
            (Order::Reversed, _) => chain.add("input_", reverse::adapter),
            (Order::ParityFirst, Part::Word) => {
                chain.add("input_", |from| swap::adapter(from, frame.checks()))
            }
            (Order::MessageFirst, _) | (Order::ParityFirst, Part::Message) => {}
        }
        if let Some(bits) = wire.message_bits.filter(|_| design.options.bus_bytes.is_none()) {
            chain.add("", |from| narrow::adapter(from, frame.message, bits));
        }
        if !wire.systematic && part == Part::Message {
            chain.add("", |from| filter::multiply(from, design.code(), frame.bus, frame.depth));
        }
    }

    /// The decoder's verdicts, as the tag holds them.
    fn verdicts(&self, prefix: &str) -> Record {
        let fields = [
            ("bit_errors", 2 * self.design.bit_count_bits()),
            ("verdicts", self.design.verdicts_bits()),
            ("user", self.design.user_bits()),
        ];
        Record::new(fields.map(|(name, bits)| {
            bus(format!("{prefix}_{name}"), bits).only_if(self.side == Side::Decoder)
        }))
    }

    fn core(&mut self, mut core: Module, latency: usize) {
        let (design, verdicts, part) =
            (self.design, self.verdicts("core"), self.design.parts(self.side).1);
        let (chain, length, bits) =
            (&mut self.chain, design.length(part), design.frame.bus.symbol_bits);
        core.name = "core".into();
        let mut instance = Instance::of(core);
        let inputs = [
            ("tdata", "data"),
            ("tuser", "erased"),
            ("tkeep", "keep"),
            ("tvalid", "valid"),
            ("tready", "ready"),
            ("tlast", "last"),
            ("aborted", "tag"),
        ];
        for (port, signal) in inputs {
            instance = instance.with(&format!("s_axis_{port}"), chain.signal(signal));
        }
        instance = instance
            .with("data_in", chain.signal("data"))
            .with("data_out", "core_data")
            .with("error", "core_error");
        for port in [
            "tdata",
            "error",
            "tkeep",
            "tuser",
            "verdicts",
            "bit_errors",
            "tvalid",
            "tready",
            "tlast",
        ] {
            let signal = port.strip_prefix('t').unwrap_or(port);
            instance = instance.with(&format!("m_axis_{port}"), format!("core_{signal}"));
            chain.set(signal, &format!("core_{signal}"));
        }
        chain.top.wire(bit("core_ready").only_if(self.clocked));
        chain.top.instantiate(instance);
        chain.set("tag", &verdicts.names());
        // An encoder passes each beat on as it comes, and a decoder starts once it has had the last.
        let (given, beats) = (&chain.stream.times, design.frame.beats_of(length));
        let time = |beat: usize| match given.get(beat).filter(|_| self.side == Side::Encoder) {
            Some(time) => time + latency,
            None => given[given.len() - 1] + latency + beat + 1 - given.len(),
        };
        let error = (self.side == Side::Decoder && design.options.error_mask)
            .then_some(Plane { name: "error", bits });
        chain.stream = Stream {
            lanes: if self.clocked { design.frame.lanes } else { length },
            length,
            planes: [Plane { name: "data", bits }].into_iter().chain(error).collect(),
            keeps: design.frame.min_beats.is_some(),
            tag_bits: if self.clocked { verdicts.bits() } else { 0 },
            times: (0..beats).map(time).collect(),
            ..chain.stream.clone()
        };
        chain.is_clocked = false;
    }

    fn lead_out(&mut self) {
        let (design, chain, part) = (self.design, &mut self.chain, self.design.parts(self.side).1);
        let (frame, wire) = (&design.frame, &Layout::of(design.code()).wire);
        if !wire.systematic
            && self.side == Side::Decoder
            && design.options.output != Output::Codeword
        {
            chain.add("", |from| filter::divide(from, design.code(), frame.bus, frame.depth));
        }
        match (wire.order, part) {
            (Order::Reversed, _) => chain.add("output_", reverse::adapter),
            (Order::ParityFirst, Part::Word) => {
                chain.add("output_", |from| swap::adapter(from, frame.message))
            }
            (Order::MessageFirst, _) | (Order::ParityFirst, Part::Message) => {}
        }
        if let Some(bytes) = design.options.bus_bytes {
            let packing = design.packing(part);
            if let Some(demand) = pack::demand(&chain.stream, &packing, bytes) {
                chain.add("", |from| pacer::adapter(from, &demand));
            }
            chain.add("", |from| pack::adapter(from, &packing, bytes));
        }
    }

    /// The value of each output port that goes with a beat.
    fn results(&mut self) -> Vec<(&'static str, String)> {
        let (design, verdicts) = (self.design, self.verdicts("leaving"));
        let lanes = [
            ("m_axis_tdata", "data"),
            ("m_axis_error", "error"),
            ("m_axis_tkeep", "keep"),
            ("m_axis_tlast", "last"),
        ];
        let mut results = Vec::from(lanes.map(|(port, signal)| (port, self.chain.signal(signal))));
        if self.chain.stream.tag_bits > 0 {
            let mut tag = self.chain.signal("tag");
            if design.options.cut_through && self.chain.is_clocked {
                tag = format!("{} ? {tag} : {}'d0", self.chain.signal("last"), verdicts.bits());
            }
            verdicts.unpack(self.chain.top, &tag, |_| true);
            let (all, each) =
                (bus("leaving_verdicts", design.verdicts_bits()), 1 + design.count_bits());
            // Backwards, the codewords of a frame take their turns the other way round.
            let mirrored =
                Vec::from_iter((0..design.frame.depth).map(|word| slice(&all, word * each, each)));
            let reversed = Layout::of(design.code()).wire.order == Order::Reversed;
            results.push((
                "m_axis_verdicts",
                if reversed { format!("{{{}}}", mirrored.join(", ")) } else { all.name },
            ));
            results.push(("m_axis_tuser", "leaving_user".into()));
            results.push(("m_axis_bit_errors", "leaving_bit_errors".into()));
        }
        results
    }

    fn finish(mut self, payload: &Record) -> usize {
        let present = |port: &str| match self.design.options.combinational {
            true => {
                port == "m_axis_tdata"
                    || (port == "m_axis_error" && self.chain.stream.planes.len() > 1)
            }
            false => payload.bits_of(port) > 0,
        };
        let present = [
            "m_axis_tdata",
            "m_axis_error",
            "m_axis_tkeep",
            "m_axis_tlast",
            "m_axis_tuser",
            "m_axis_verdicts",
            "m_axis_bit_errors",
        ]
        .map(|port| present(port).then_some(port));
        let results = self.results().into_iter().filter(|result| present.contains(&Some(result.0)));
        let ([valid, ready], latency) =
            (["valid", "ready"].map(|name| self.chain.signal(name)), self.chain.stream.times[0]);
        let top = self.chain.top;
        if self.chain.is_clocked {
            results.for_each(|(port, value)| top.alias(&skid::result_name(port), &value));
            top.instantiate(
                skid::stage(payload).instance.with("result_valid", valid).with("moving", ready),
            );
            return latency + 1;
        }
        results.for_each(|(port, value)| top.assign(top.resolve(port), value));
        if self.clocked {
            top.assign(top.resolve("m_axis_tvalid"), valid);
            top.assign(ready, "m_axis_tready");
        }
        latency
    }
}
