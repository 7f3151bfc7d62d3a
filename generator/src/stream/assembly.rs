//! Puts a block together, from stages that take a fixed time and from other blocks.

use std::sync::Arc;

use cyclotome_model::link::{Chain, Model};
use cyclotome_rtl_templates::Loop;

use super::block::Block;
use super::facts::{BlockFacts, Kind, StageFacts, condition};
use super::shape::Stream;
use super::stage::Stage;
use crate::hdl::{Module, Port, bit, bus, concatenation};

/// A module, and what has been put into it so far.
///
/// Stages meet by the names of their ports. Blocks meet in a stream, whose signals at the end of the
/// last block have the aliases `stream_*`.
pub struct Assembly {
    pub(crate) top: Module,
    input: Stream,
    pub(crate) stream: Stream,
    stages: Vec<StageFacts>,
    inner: Vec<BlockFacts>,
    /// Those of its blocks, as long as each has one.
    models: Option<Vec<(Arc<dyn Model>, usize)>>,
    /// Whether the stages that are added now wait for `moving`.
    gated: bool,
    /// Whether the stream has passed a block with registers since the last codec, whose outputs are registers.
    pub(crate) needs_register: bool,
}

/// Whether a port of a block belongs to the stream that goes in, and which of its signals it is.
fn role(port: &str) -> Option<(bool, &str)> {
    let named = [
        ("s_axis_tuser", true, "erased"),
        ("s_axis_aborted", true, "tag"),
        ("data_in", true, "data"),
        ("data_out", false, "data"),
        ("error", false, "error"),
    ];
    let prefixes = [
        ("in_", true),
        ("s_axis_t", true),
        ("out_", false),
        ("m_axis_t", false),
        ("m_axis_", false),
    ];
    let named = named.into_iter().find(|it| it.0 == port).map(|it| (it.1, it.2));
    named.or(prefixes
        .into_iter()
        .find_map(|(prefix, goes_in)| Some((goes_in, port.strip_prefix(prefix)?))))
}

impl Assembly {
    /// `top` has its ports, of which those for the `input` have the prefix `s_axis_t` or `in_`.
    pub(crate) fn new(top: Module, input: Stream) -> Self {
        let (stages, inner, models) = (Vec::new(), Vec::new(), Some(Vec::new()));
        let mut this = Self {
            top,
            stream: input.clone(),
            input,
            stages,
            inner,
            models,
            gated: false,
            needs_register: false,
        };
        let ports = Vec::from_iter(this.top.all_ports().map(|port| port.signal.name.clone()));
        for port in &ports {
            if let Some((true, signal)) = role(port) {
                // A top may see its port through an alias, which is then that of AXI4-Stream.
                this.set(signal, if port == "data_in" { "s_axis_tdata" } else { port });
            }
        }
        this
    }

    /// A block of the blocks that `add` pipes, with every port of the streams at its two ends.
    pub fn chain(name: &str, header: &str, input: &Stream, add: impl FnOnce(&mut Self)) -> Block {
        let mut top = Module::clocked(name, header);
        top.ports(input.ports_in());
        let mut chain = Self::new(top, input.clone());
        add(&mut chain);
        let ports = chain.stream.ports_out();
        chain.top.ports(ports.clone());
        for Port { signal, input, .. } in ports {
            let own = chain.signal(&signal.name["out_".len()..]);
            let (to, from) = if input { (own, signal.name) } else { (signal.name, own) };
            chain.top.assign(to, from);
        }
        chain.finish(Kind::Plain)
    }

    /// The block, whose output is the stream as it now is.
    pub(crate) fn finish(self, kind: Kind) -> Block {
        let model = self
            .models
            .filter(|_| self.stages.is_empty())
            .map(|all| Arc::new(Chain(all)) as Arc<dyn Model>);
        Block {
            kind,
            stages: self.stages,
            inner: self.inner,
            model,
            ..Block::of(self.top, &self.input, self.stream)
        }
    }

    /// What one of the stream's signals is called.
    pub(crate) fn signal(&self, name: &str) -> String {
        self.top.resolve(&format!("stream_{name}"))
    }

    pub(crate) fn set(&mut self, name: &str, signal: &str) {
        self.top.alias(&format!("stream_{name}"), signal);
    }

    /// Sends the stream through the block that `build` makes for it, as the instance of this `label`.
    pub fn pipe(&mut self, label: &str, build: impl FnOnce(&Stream) -> Block) {
        let mut block = build(&self.stream);
        block.instance.rename(label);
        let (ports, mut outputs) =
            (Vec::from_iter(block.module().all_ports().cloned()), Vec::new());
        let wire = |signal: &str| format!("{label}_{signal}");
        for Port { signal: port, .. } in &ports {
            let Some((goes_in, signal)) = role(&port.name) else { continue };
            let stream = if goes_in { &block.input } else { &block.output };
            // A whole module has `keep` and `tag` whether the stream does or not.
            let absent =
                (signal == "keep" && !stream.keeps) || (signal == "tag" && stream.tag_bits == 0);
            let connection = match (goes_in, signal) {
                (true, _) if absent => port.zero(),
                (false, _) if absent => format!("unused_{label}_{signal}"),
                (true, "step") => format!("{} && {}", self.signal("valid"), self.signal("ready")),
                (true, "lanes") => self.join_planes(&wire("entering")),
                (true, _) => self.signal(signal),
                (false, _) => {
                    outputs.push(signal);
                    wire(signal)
                }
            };
            block.instance = block.instance.with(&port.name, connection);
        }
        self.top.wire(bit(wire("ready")).only_if(outputs.contains(&"ready")));
        self.needs_register =
            block.kind == Kind::Plain && (self.needs_register || block.module().timing.clocked);
        self.stream = block.output.clone();
        self.place(block, None);
        outputs.iter().for_each(|signal| self.set(signal, &wire(signal)));
        if outputs.contains(&"lanes") {
            self.split_planes(label);
        }
    }

    /// Adds a block whose ports are connected already. It may be one of the `engine`s of a switch.
    pub(super) fn place(&mut self, block: Block, engine: Option<usize>) {
        let facts = block.facts_at(&block.instance.name());
        self.inner
            .extend(facts.into_iter().map(|it| BlockFacts { engine: engine.or(it.engine), ..it }));
        let model = block.model.map(|model| (model, block.input.symbol_bits()));
        self.models = self.models.take().zip(model).map(|(all, one)| [all, vec![one]].concat());
        self.top.instantiate(block.instance);
    }

    /// One lane of each plane, the last plane highest, in the loop `lane`.
    fn planes_of_lane(&self) -> (Loop, String) {
        let each = Loop::new("lane", self.stream.lanes);
        let lanes = self
            .stream
            .planes
            .iter()
            .rev()
            .map(|plane| format!("{}[{}]", self.signal(plane.name), each.lane(plane.bits)));
        (each, concatenation(lanes))
    }

    /// What to call the stream's lanes, each with all its planes.
    fn join_planes(&mut self, name: &str) -> String {
        if self.stream.planes.len() == 1 {
            return self.signal("data");
        }
        // Only a name can be indexed.
        for plane in self.stream.planes.clone() {
            let named = self.top.define(self.stream.plane(name, &plane), self.signal(plane.name));
            self.set(plane.name, &named);
        }
        let ((each, planes), bits) = (self.planes_of_lane(), self.stream.lane_bits());
        self.top.wire(bus(name, self.stream.lanes * bits));
        self.top.assign_each(each, name, format!("{name}[{}]", each.lane(bits)), planes);
        name.into()
    }

    /// The way back, from the lanes that a block has given.
    fn split_planes(&mut self, label: &str) {
        let lanes = self.signal("lanes");
        if self.stream.planes.len() == 1 {
            return self.set("data", &lanes);
        }
        for plane in self.stream.planes.clone() {
            let wire = self.stream.plane(label, &plane);
            self.set(plane.name, &wire.name);
            self.top.wire(wire);
        }
        let ((each, planes), bits) = (self.planes_of_lane(), self.stream.lane_bits());
        self.top.assign_each(each, &lanes, planes, format!("{lanes}[{}]", each.lane(bits)));
    }

    /// The clocks from a frame's first beat in to the end of the last stage.
    pub(crate) fn latency(&self) -> usize {
        self.stages.iter().map(|stage| stage.start + stage.latency).max().unwrap_or(0)
    }

    /// The fewest clocks from frame to frame that all stages allow.
    pub(crate) fn interval(&self) -> usize {
        self.stages.iter().map(|stage| stage.interval).max().unwrap_or(1)
    }

    /// Adds stages that stand still while `moving` is low, and end in `result_valid`.
    pub(crate) fn in_lockstep(&mut self, add: impl FnOnce(&mut Self)) {
        self.top.comment(
            "The stages from here on wait while `moving` is low, and their resets do too. So those come on the clock \
             after `rst`, when `moving` is sure to be high and no beat has got this far.",
        );
        self.top.registers([bit("resetting").takes("rst")]);
        self.gated = true;
        add(self);
        self.gated = false;
        self.top.define(bit("result_offered"), "result_valid && !resetting");
        self.top.alias("result_valid", "result_offered");
    }

    /// Adds a stage after the others.
    pub(crate) fn then(&mut self, stage: Stage) {
        self.at(self.latency(), stage);
    }

    /// Adds a stage that works in step with the last one.
    pub(crate) fn beside(&mut self, stage: Stage) {
        let last = self.stages.last().expect("a stage came before");
        assert_eq!(last.latency, stage.facts.latency, "{} is out of step", stage.title);
        self.at(last.start, stage);
    }

    /// Accounts for logic in the top module itself.
    pub(crate) fn inline(&mut self, facts: StageFacts) {
        self.stages.push(StageFacts { start: self.latency(), interval: 1, ..facts });
    }

    /// Adds a stage that starts so many clocks after a frame's first beat.
    pub(crate) fn at(&mut self, start: usize, mut stage: Stage) {
        if self.gated {
            stage.instance.module.gate();
            stage.instance = stage.instance.wired([("rst", "resetting"), ("enable", "moving")]);
            stage.facts.resetting = Some("resetting".into());
            for observable in &mut stage.facts.observables {
                observable.valid.extend(condition(["enable", "!rst"]));
            }
        }
        for observable in &mut stage.facts.observables {
            observable.signal = self.top.resolve(&observable.signal);
        }
        self.stages.push(StageFacts { start, ..stage.facts.clone() });
        self.wire_in(stage);
    }

    /// Adds a stage's logic alone, for one that states nothing of itself.
    pub(crate) fn wire_in(&mut self, stage: Stage) {
        self.top.comment(stage.title);
        self.top.instantiate(stage.instance);
        stage.provides.iter().for_each(|(name, signal)| self.top.alias(name, signal));
    }
}
