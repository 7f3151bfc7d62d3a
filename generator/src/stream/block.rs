//! A block: what takes a stream of frames and gives one. Codecs, adapters and scramblers are blocks,
//! and so is a chain or a switch of blocks.

use std::sync::Arc;

use cyclotome_model::link::Model;

use super::facts::{BlockFacts, Kind, StageFacts};
use super::shape::{Plane, Stream};
use crate::hdl::{Instance, Module, Signal, bus, module_name, slice, within};

/// Its ports are called `in_*` and `out_*`, or as AXI4-Stream has them. Whatever of a stream it has no
/// port for passes it by, be that the handshake.
pub struct Block {
    pub(crate) instance: Instance,
    pub(crate) kind: Kind,
    /// Between them they tell its latency and its rate.
    pub input: Stream,
    pub output: Stream,
    /// Whether it takes frames of any length, and makes them whole.
    pub(crate) cuts: bool,
    /// Its stages, with their taps and lemmas; and the blocks within it.
    pub(crate) stages: Vec<StageFacts>,
    pub(crate) inner: Vec<BlockFacts>,
    /// What it does to the symbols of its frames. The model of a codec is that of its code.
    pub model: Option<Arc<dyn Model>>,
}

impl Stream {
    /// A block without a clock, for frames of one beat. For each plane, `wire` is given its input, and
    /// must drive a result that has the lanes of a frame. The spare lanes leave as zeros.
    pub(crate) fn rewired(
        &self,
        header: &str,
        wire: impl Fn(&mut Module, &Plane, &Signal, &Signal),
    ) -> Block {
        let mut module = self.wiring("", header, self);
        for plane in &self.planes {
            let (given, result) =
                (self.plane("in", plane), bus(plane.name, self.length * plane.bits));
            module.wire(result.clone());
            wire(&mut module, plane, &given, &result);
            module.assign(self.plane("out", plane).name, slice(&result, 0, given.bits));
            module.ignore_above(&given, result.bits);
        }
        Block::of(module, self, self.clone())
    }
}

impl Block {
    pub(crate) fn new(instance: Instance, input: &Stream, output: Stream) -> Self {
        let (stages, inner) = Default::default();
        Self {
            instance,
            kind: Kind::Plain,
            input: input.clone(),
            output,
            cuts: false,
            stages,
            inner,
            model: None,
        }
    }

    /// One that is a module built here.
    pub(crate) fn of(module: Module, input: &Stream, output: Stream) -> Self {
        Self::new(Instance::of(module), input, output)
    }

    pub(crate) fn modelled(self, model: impl Model + 'static) -> Self {
        Self { model: Some(Arc::new(model)), ..self }
    }

    /// The clocks from a full frame's first beat in to its first beat out.
    pub fn latency(&self) -> usize {
        self.output.times[0] - self.input.times[0]
    }

    pub(crate) fn module(&self) -> &Module {
        &self.instance.module
    }

    /// Its facts as the instance `path`, and those of all blocks within it.
    pub(super) fn facts_at(&self, path: &str) -> Vec<BlockFacts> {
        let ports = |input: bool| {
            let ports = self.module().all_ports().filter(|port| port.input == input);
            ports.map(|port| (port.signal.name.clone(), port.signal.bits)).collect()
        };

        let own = BlockFacts {
            kind: self.kind,
            path: path.into(),
            module: String::new(),
            parameters: self
                .instance
                .parameters
                .iter()
                .map(|(name, value)| (name.to_string(), value.clone()))
                .collect(),
            engine: None,
            ports: [true, false].map(ports),
            beats: [self.input.beats(), self.output.beats()],
            last_lanes: self.input.last_lanes(),
            varies: self.input.keeps,
            cuts: self.cuts,
            latency: self.latency(),
            interval: self.input.period,
            stages: self.stages.clone(),
        };
        let inner =
            self.inner.iter().map(|it| BlockFacts { path: within(path, &it.path), ..it.clone() });
        [own].into_iter().chain(inner).collect()
    }

    /// The same when it is a top, which gives every module below it its name.
    pub fn facts(&self) -> Vec<BlockFacts> {
        let named = |facts: BlockFacts| BlockFacts {
            module: module_name(self.module(), &facts.path),
            ..facts
        };
        self.facts_at("").into_iter().map(named).collect()
    }

    /// The name and the text of each of its modules, itself last.
    pub fn modules(&self) -> Vec<(String, String)> {
        crate::hdl::definitions(self.module())
    }
}
