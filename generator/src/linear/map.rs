//! A constant linear map, as it is put together.

use cyclotome_rtl_templates::arithmetic::Digits;

use super::space::Slot;

/// A matrix and a constant between named ports. Widths and offsets count digits.
#[derive(Clone)]
pub(crate) struct LinearMap {
    pub(super) digits: Digits,
    pub(super) inputs: Vec<(&'static str, usize)>,
    pub(super) outputs: Vec<(&'static str, usize)>,
    /// For each output digit its terms, packed as column << 4 | coefficient.
    pub(super) rows: Vec<Vec<u32>>,
    pub(super) constant: Vec<u32>,
    /// The LUT inputs that the logic after each output needs, such as 2 for a multiplexer.
    pub reserved: usize,
    /// The bits of each symbol of the inputs, if there is time for two levels of shared sums of those.
    pub symbols: Option<usize>,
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
            symbols: None,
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

    /// Splits a binary map, so that a register can lie between the halves. `port`, which must be the
    /// last input, then takes the sums that rows need within each group of `size` of its bits. The
    /// map that is returned makes those, from `terms` to `sums`.
    pub fn take_sums(&mut self, port: &str, size: usize) -> Self {
        self.normalise();
        let (first, mut sums) = (offset(&self.inputs, port) as u32, Vec::<Vec<u32>>::new());
        let group = |term: &u32| (term >> 4).checked_sub(first).map(|bit| bit / size as u32);
        for row in &mut self.rows {
            let operand = |terms: &[u32]| {
                if group(&terms[0]).is_none() {
                    return terms[0];
                }
                let sum = Vec::from_iter(terms.iter().map(|term| term - (first << 4)));
                let index = sums.iter().position(|known| *known == sum).unwrap_or(sums.len());
                sums.extend((index == sums.len()).then_some(sum));
                (first + index as u32) << 4 | 1
            };
            *row = row
                .chunk_by(|a, b| group(a).is_some() && group(a) == group(b))
                .map(operand)
                .collect();
        }
        let last = self.inputs.len() - 1;
        let bits = std::mem::replace(&mut self.inputs[last].1, sums.len());
        Self {
            rows: sums.clone(),
            ..Self::new(self.digits, &[("terms", bits)], &[("sums", sums.len())])
        }
    }

    pub fn output_bits(&self) -> usize {
        self.rows.len() * self.digits.bits
    }

    /// Whether its one output is its one input.
    pub fn is_identity(&self) -> bool {
        let ([(_, width)], [_]) = (&self.inputs[..], &self.outputs[..]) else { return false };
        let passes = |(i, row): (usize, &Vec<u32>)| row[..] == [(i as u32) << 4 | 1];
        *width == self.rows.len()
            && self.rows.iter().enumerate().all(passes)
            && self.constant.iter().all(|&digit| digit == 0)
    }

    /// For each output bit of a binary map, the input bits that it sums, and whether it is inverted.
    pub fn masks(&self) -> Vec<(Vec<bool>, bool)> {
        let width = self.inputs.iter().map(|port| port.1).sum();
        let row = |(row, &constant): (&Vec<u32>, &u32)| {
            let mut mask = vec![false; width];
            row.iter().for_each(|term| mask[(term >> 4) as usize] ^= true);
            (mask, constant != 0)
        };
        self.rows.iter().zip(&self.constant).map(row).collect()
    }

    /// Sorts each row by column and adds up the terms that share one.
    pub(super) fn normalise(&mut self) {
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
