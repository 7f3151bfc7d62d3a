//! Which output bits have been compared high, and which low. A bit that never had both levels
//! could be tied to one, and no comparison would show it.

use cyclotome_generator::internal::{Architecture, Side};
use cyclotome_model::internal::Layout;

use crate::beats::{PortField, Wiring};
use crate::transaction::Expected;

/// For the output of one core, the bits that were due low and those that were due high.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Levels([Vec<u32>; 2]);

impl Levels {
    pub fn record(&mut self, Expected { bits, care }: &Expected) {
        let at = |level: u32| {
            bits.0.iter().zip(&care.0).map(|(bits, care)| (bits ^ level) & care).collect()
        };
        self.merge(&Self([at(!0), at(0)]));
    }

    pub fn merge(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            ours.resize(ours.len().max(theirs.len()), 0);
            ours.iter_mut().zip(theirs).for_each(|(ours, theirs)| *ours |= theirs);
        }
    }

    /// How many of its two levels a bit has had.
    pub fn of(&self, bit: usize) -> usize {
        self.0
            .iter()
            .filter(|words| words.get(bit / 32).is_some_and(|word| word >> (bit % 32) & 1 == 1))
            .count()
    }
}

/// An output bit that is not constant.
#[derive(Clone, Debug)]
pub(crate) struct OutputBit {
    /// Its index among all the outputs of its core.
    pub index: usize,
    pub name: String,
    /// Whether some frame is known to change it. The top bit of a count may need a codeword that does not exist.
    pub reachable: bool,
}

pub(crate) fn output_bits(design: &Architecture, side: Side) -> Vec<OutputBit> {
    let (constant, wiring) = (design.constant_bits(side), Wiring::new(design, side));
    let modes = || (0..design.modes.len().max(1)).map(|number| design.mode(number));
    let most = |count: fn(&Architecture) -> usize| modes().map(count).max().unwrap_or(0);
    let (changes, flips, depth) = (most(sure_changes), most(sure_flips), design.frame.depth);
    let of_port = |&PortField { port, offset, bits }: &PortField| {
        let reachable = |bit: usize| match port {
            "m_axis_tuser" => (2 * depth * changes + 1) >> bit > 0,
            "m_axis_verdicts" => (2 * changes + 1) >> (bit % (bits / depth)) > 0,
            "m_axis_bit_errors" | "bit_errors" => (depth * flips) >> (bit % (bits / 2)) > 0,
            "m_axis_tdata" | "m_axis_error" if side == Side::Decoder => {
                modes().all(|it| sure_changes(it) > 0 || it.most_changes() == 0)
            }
            _ => true,
        };
        let varying = (0..bits)
            .filter(|bit| constant.get(port).is_none_or(|it| it.binary_search(bit).is_err()));
        Vec::from_iter(varying.map(|bit| OutputBit {
            index: offset + bit,
            name: format!("the {}'s {port}[{bit}]", side.name()),
            reachable: reachable(bit),
        }))
    };
    wiring.output.fields.iter().flat_map(of_port).collect()
}

/// The symbols that the decoder can surely be made to change in one codeword. An erased byte may
/// take more symbols with it than the code has room for.
pub(crate) fn sure_changes(design: &Architecture) -> usize {
    let apart = design.options.bus_bytes.is_none()
        || (design.code().symbol_bits().is_multiple_of(8)
            && Layout::of(design.code()).wire.message_bits.is_none());
    let erasures =
        if design.options.decoding.erasures && apart { design.model.distance() - 1 } else { 0 };
    design.plan().burst().unwrap_or(design.model.t()).max(erasures)
}

/// The bits that it can surely be made to change one way: those of message symbols, which are free.
fn sure_flips(design: &Architecture) -> usize {
    let code = design.code();
    sure_changes(design).min(code.k())
        * Layout::of(code).wire.message_bits.unwrap_or(code.symbol_bits())
}
