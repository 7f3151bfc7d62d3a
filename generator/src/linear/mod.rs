//! Constant linear maps over the prime field. Every sum and constant product in a core is one.

mod emit;
mod sharing;
mod space;

pub(crate) use space::{Slot, Space};

use cyclotome_rtl_templates::parts::Digits;

/// A matrix and a constant between named ports. Widths and offsets count digits.
pub(crate) struct LinearMap {
    digits: Digits,
    inputs: Vec<(&'static str, usize)>,
    outputs: Vec<(&'static str, usize)>,
    /// For each output digit its terms, packed as column << 4 | coefficient.
    rows: Vec<Vec<u32>>,
    constant: Vec<u32>,
    /// The LUT inputs that the logic after each output needs, such as 2 for a multiplexer.
    pub reserved: usize,
}

fn offset(ports: &[(&str, usize)], name: &str) -> usize {
    ports.iter().take_while(|port| port.0 != name).map(|port| port.1).sum()
}

impl LinearMap {
    /// The zero map. Ports without digits are left out.
    pub fn new(
        digits: Digits,
        inputs: &[(&'static str, usize)],
        outputs: &[(&'static str, usize)],
    ) -> Self {
        let present = |ports: &[(&'static str, usize)]| {
            ports.iter().copied().filter(|port| port.1 > 0).collect()
        };
        let height = outputs.iter().map(|port| port.1).sum();
        Self {
            digits,
            inputs: present(inputs),
            outputs: present(outputs),
            rows: vec![Vec::new(); height],
            constant: vec![0; height],
            reserved: 0,
        }
    }

    /// Adds `map`, which must be linear over the prime field, from one element to another.
    pub fn add(&mut self, to: Slot, from: Slot, map: impl Fn(u32) -> u32) {
        let row = offset(&self.outputs, to.port) + to.offset;
        let column = offset(&self.inputs, from.port) + from.offset;
        for (j, &unit) in from.space.basis().iter().enumerate() {
            for (i, digit) in to.space.digits(map(unit)).enumerate().filter(|digit| digit.1 != 0) {
                self.rows[row + i].push(((column + j) as u32) << 4 | digit);
            }
        }
    }

    /// Adds an element to an output.
    pub fn add_constant(&mut self, to: Slot, element: u32) {
        let row = offset(&self.outputs, to.port) + to.offset;
        for (sum, digit) in self.constant[row..].iter_mut().zip(to.space.digits(element)) {
            *sum = (*sum + digit) % self.digits.p as u32;
        }
    }

    /// Sorts each row by column and adds up the terms that share one.
    fn normalise(&mut self) {
        let p = self.digits.p as u32;
        for row in &mut self.rows {
            row.sort_unstable();
            row.dedup_by(|next, kept| {
                let same = *next >> 4 == *kept >> 4;
                if same {
                    *kept = *kept & !15 | (((*kept & 15) + (*next & 15)) % p);
                }
                same
            });
            row.retain(|term| term & 15 != 0);
        }
    }
}
