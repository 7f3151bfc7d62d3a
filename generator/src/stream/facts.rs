//! What the blocks of a core and their stages say of themselves. The manifest keeps it, so that a check of a
//! folder needs no knowledge of how this release would have built it.
//!
//! Signals are named within their stage. Times count clocks from the stage's start, which is when
//! the latencies of the stages before it have passed.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::hdl::{Record, within};

/// True when all its terms are. A term is a signal or one bit of one, with `!` before it if low.
pub type Condition = Vec<String>;

pub(crate) fn condition<const N: usize>(terms: [&str; N]) -> Condition {
    terms.map(String::from).into()
}

/// What kind of block it is, which says how it is proved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// An encoder or a decoder of plain words, whose stages state their lemmas.
    Codec,
    /// Engines behind a switch, which is its one stage.
    Switch,
    /// Any other. Its lemmas are the assertions in its Verilog.
    Plain,
}

/// A block, as a bench or a proof finds it in the Verilog.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlockFacts {
    pub kind: Kind,
    /// The path of its instance below the top; empty for the top itself.
    pub path: String,
    pub module: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<(String, String)>,
    /// The engine that it is in, behind a switch.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub engine: Option<usize>,
    /// The width of each input, and of each output.
    pub ports: [BTreeMap<String, usize>; 2],
    /// The beats of a full frame, in and out, and the lanes of the last beat in.
    pub beats: [usize; 2],
    pub last_lanes: usize,
    /// Whether frames may be shorter, and whether those that it is given may even be longer.
    pub varies: bool,
    pub cuts: bool,
    /// The clocks from a full frame's first beat in to its first beat out, and to that of the next frame in.
    pub latency: usize,
    pub interval: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<StageFacts>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StageFacts {
    /// Its instance in its block; empty for the logic of the block's own module.
    pub instance: String,
    pub start: usize,
    pub latency: usize,
    /// The fewest clocks from one full frame to the next.
    pub interval: usize,
    /// The signal of the top module that resets it, if that is a clock after `rst`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resetting: Option<String>,
    /// The address bits of each RAM, by the path of its instance.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub memories: Vec<(String, usize)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub observables: Vec<Observable>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub invariants: Vec<Invariant>,
}

impl StageFacts {
    /// The path of one of its signals below the top.
    pub fn path(&self, name: &str) -> String {
        within(&self.instance, name)
    }
}

/// What the model can be asked for, besides the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quantity {
    Syndromes,
    Polynomials,
    Errors,
}

/// A signal of the top module that holds a quantity whenever `valid`, within the stage, is true.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Observable {
    pub quantity: Quantity,
    pub signal: String,
    pub valid: Condition,
}

/// A counter that is an LFSR of `width` bits, with flags that are set at one count each.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Count {
    pub signal: String,
    pub width: usize,
    pub period: usize,
    pub marks: Vec<(String, usize)>,
}

/// Which beats of a frame a flag is set on, where frames vary in length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Every,
    First,
    Last,
    Readout,
    /// Those with symbols that leave, and the last of them.
    Kept,
    KeptLast,
}

/// Where such frames are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    Input,
    Search,
    Output,
}

/// A binary counter of their beats, in steps of `stride`. It may have no bits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BeatCounter {
    pub signal: String,
    pub width: usize,
    pub stride: usize,
    /// Registers. Those for one beat are never set on a frame's first, unless they are for that.
    pub flags: Vec<(String, Mark)>,
}

/// A lemma of the proofs. None is believed: each is proved of the Verilog before it is used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
pub enum Invariant {
    /// The beats of the input are counted here, and `stored` is set for those that will leave.
    Input { step: String, counter: Count, stored: Option<String> },
    /// The beats of the output are counted here. Without a counter, a frame is one beat or varies.
    Output { step: Condition, counter: Option<Count> },
    /// From there on, they wait in registers like this, which are listed in their order.
    Register { valid: Condition, last: Condition },
    /// The last two of those. `entering` is the data on their input.
    Skid { valid: String, spare: Condition, spare_last: Condition, entering: String },
    /// Beats are counted into a ring, whose two pointers are LFSRs of `width` bits. The received
    /// beats and their errors wait at those places, in those of the two RAMs that there are.
    Rings {
        reserve: String,
        read: String,
        room: String,
        reserved: String,
        oldest: String,
        width: usize,
        data: Option<String>,
        errors: Option<String>,
    },
    /// Time passes in every stage only while `enable` is high. The beats of a frame leave while
    /// `reading`, from `from`, and until then they wait in the RAM `data`, if there is one.
    Lockstep { enable: String, reading: String, from: i64, data: Option<String> },
    /// Frames are counted from their readout until they are read, and their verdicts wait in a RAM.
    Frames {
        readout: String,
        begun: String,
        finished: String,
        verdicts: String,
        pop: Condition,
        capacity: usize,
    },
    /// `signal` is true for `clocks` clocks from `from`, as long as `given` is.
    Window { signal: Condition, from: i64, clocks: usize, given: Condition },
    /// Each bit of a vector is such a window, a clock later than the bit below.
    Shift { signal: String, bits: usize, from: i64, clocks: usize },
    /// A counter makes one round from `from`, with a step every `stride` clocks.
    Round { counter: Count, from: i64, stride: usize },
    /// The one set bit of a vector goes round it `rounds` times from `from`, with a step every
    /// `stride` clocks.
    Rotation { signal: String, bits: usize, from: i64, rounds: usize, stride: usize },
    /// These hold so many `times`, every `period` clocks from `from`, of an instance within the stage
    /// or, if that is empty, of the stage itself.
    Turns { instance: String, from: i64, times: usize, period: usize, invariants: Vec<Invariant> },
    /// The beats of frames that vary in length are counted here.
    Counted { place: Place, counter: BeatCounter },
    /// The input ends on a beat with `ending`, which has `count` symbols. They are then `received`.
    Lengths { padding: String, ending: String, count: String, received: String },
    /// From the second beat on, the mode on the input is held here.
    Held { signal: String },
    /// The length or the mode of a frame is in `signal`, from the bit `low`.
    Keyed { signal: String, low: usize, from: i64, clocks: usize },
    /// Those wait for the search or for the output in a RAM, from the bit `low` of its words.
    Queued { place: Place, ram: String, low: usize },
    /// The search has its frame's in `tag`, and starts its readout on this beat or else on its last.
    Searched { tag: String, low: usize, readout: usize },
    /// A switch queues each frame's mode in a RAM, and admits a frame while it has `room`.
    Switched { ram: String, room: String },
    /// A window or a shift that is stated for the longest frame, and moves with these beats of its search.
    Following { mark: Mark, invariant: Box<Invariant> },
}

impl Invariant {
    pub(crate) fn window(signal: &str, from: i64, clocks: usize) -> Self {
        Self::Window { signal: condition([signal]), from, clocks, given: Vec::new() }
    }

    /// That a frame's length or mode is in a signal with this tag from the bit `low`;
    /// `None` if the tag has neither.
    pub(crate) fn keyed(
        signal: &str,
        tag: &Record,
        low: usize,
        from: i64,
        clocks: usize,
    ) -> Option<Self> {
        Some(Self::Keyed { signal: signal.into(), low: low + key_offset(tag)?, from, clocks })
    }

    /// The same for frames that may vary in length, if they do.
    pub(crate) fn following(self, varies: bool, mark: Mark) -> Self {
        if varies { Self::Following { mark, invariant: self.into() } } else { self }
    }

    /// That the registers PREFIX_valid and PREFIX_last hold a beat on its way out.
    pub(crate) fn register(prefix: &str) -> Self {
        let [valid, last] = ["valid", "last"].map(|flag| vec![format!("{prefix}_{flag}")]);
        Self::Register { valid, last }
    }

    pub(crate) fn shift(signal: &str, bits: usize, from: i64, clocks: usize) -> Self {
        Self::Shift { signal: signal.into(), bits, from, clocks }
    }
}

/// Where a tag has the length or the mode of its frame.
pub(crate) fn key_offset(tag: &Record) -> Option<usize> {
    ["length", "mode"].into_iter().find(|name| tag.bits_of(name) > 0).map(|name| tag.offset(name))
}
