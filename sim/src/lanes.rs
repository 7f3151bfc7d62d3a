//! A frame as the lanes of a port hold it: its symbols, or its bytes.

use cyclotome_generator::internal::Architecture;
use cyclotome_model::Symbol;
use cyclotome_model::wire::{Packing, Part};

/// How frames of one part become the lanes of a port.
pub(crate) struct Lanes(Option<Packing>);

impl Lanes {
    pub fn new(design: &Architecture, part: Part) -> Self {
        Self(design.options.bus_bytes.map(|_| design.packing(part)))
    }

    /// `pad` overrides what fills a last byte.
    pub fn of(&self, symbols: &[Symbol], pad: Option<bool>) -> Vec<Symbol> {
        let Some(mut packing) = self.0.clone() else { return symbols.to_vec() };
        packing.pad_ones = pad.unwrap_or(packing.pad_ones);
        packing.pack(symbols).into_iter().map(Symbol::from).collect()
    }

    /// The symbols that a core finds in these lanes, in a frame of the `longest` if that is `fixed`.
    pub fn symbols(&self, lanes: &[Symbol], longest: usize, fixed: bool) -> Vec<Symbol> {
        let Some(packing) = &self.0 else { return lanes.to_vec() };
        let checks = packing.checks[1] * packing.symbol_bits;
        let pad = if packing.symbol_bits < 8 { checks.next_multiple_of(8) - checks } else { 0 };
        let length = if fixed {
            longest
        } else {
            longest.min((8 * lanes.len() - pad) / packing.symbol_bits)
        };
        packing.unpack(&Vec::from_iter(lanes.iter().map(|&byte| byte as u8)), length)
    }

    /// The lanes that erased symbols of a frame of this `length` touch, and all symbols that those do.
    pub fn erased(
        &self,
        erasures: &[usize],
        length: usize,
        lanes: usize,
    ) -> (Vec<usize>, Vec<usize>) {
        let Some(packing) = self.0.as_ref().filter(|_| !erasures.is_empty()) else {
            return (erasures.to_vec(), erasures.to_vec());
        };
        let mut start = 0;
        let spans = Vec::from_iter(packing.widths(length).map(|width| {
            start += width;
            (start - width) / 8..start.div_ceil(8).min(lanes)
        }));
        let mut marked = vec![false; lanes];
        erasures
            .iter()
            .filter_map(|&index| spans.get(index).cloned())
            .flatten()
            .for_each(|lane| marked[lane] = true);
        let touched = (0..length).filter(|&index| spans[index].clone().any(|lane| marked[lane]));
        ((0..lanes).filter(|&lane| marked[lane]).collect(), touched.collect())
    }
}
