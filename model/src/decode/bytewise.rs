//! Reed-Solomon decoding in vectors, for symbols that fit a byte. Every step is a sum of rows
//! times single factors: the syndromes, the solver's iterations, and the search at all positions.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::Symbol;
use crate::algebra::Field;
use crate::code::Layout;
use crate::plan::KeyEquation;
use crate::vector::{Block, Products, Vectors};

/// A row with a byte for each position of the longest word, or for each of its syndromes.
type Row = [Block; 8];
const ZEROS: Row = [[0; 32]; 8];

#[derive(Debug)]
pub(super) struct Bytewise {
    vectors: Vectors,
    field: Field,
    t: usize,
    /// For each element, and for each symbol of the wire.
    products: Vec<Products>,
    symbol_products: Vec<Products>,
    /// The blocks of a syndrome sequence.
    blocks: usize,
    /// The sequence of a 1 at each position, and that of the mask on the check symbols.
    columns: Vec<Block>,
    mask: Row,
    /// What each coefficient of the locator, and of the evaluator, is multiplied by at every position.
    locator: Vec<Row>,
    evaluator: Vec<Row>,
}

fn row(entries: impl Iterator<Item = u32>) -> Row {
    let mut row = ZEROS;
    row.as_flattened_mut().iter_mut().zip(entries).for_each(|(byte, entry)| *byte = entry as u8);
    row
}

impl Bytewise {
    /// `None` unless the key equation is that of a Reed-Solomon code, and proves its own result.
    pub fn new(vectors: Vectors, layout: &Layout, key: &KeyEquation) -> Option<Self> {
        let (field, terms) = (key.field(), key.terms.len());
        let bytes = field.characteristic() == 2
            && field.degree() <= 8
            && key.evaluations.embedding.degree() == 1;
        let simple =
            key.forney && key.degree_per_error == 1 && key.recheck.is_empty() && terms % 2 == 0;
        let (&[probe], true) = (&key.probes[..], bytes && simple) else { return None };
        let nibbles = |factor: u32, shift: u32| {
            std::array::from_fn(|nibble| match (nibble as u32) << shift {
                element if element < field.size() as u32 => field.mul(factor, element) as u8,
                _ => 0,
            })
        };
        let products = Vec::from_iter(
            (0..field.size() as u32).map(|factor| [nibbles(factor, 0), nibbles(factor, 4)]),
        );
        let column = |position: usize| {
            let values = key
                .evaluations
                .zeros
                .leaders()
                .iter()
                .map(|&z| key.evaluations.power((z * position) as i64));
            key.sequence(&Vec::from_iter(values))
        };
        let (t, blocks, columns) =
            (terms / 2, terms.div_ceil(32), Vec::from_iter((0..layout.length).map(column)));
        let masked = |j: usize| {
            let masks = layout.offset.iter().rev().zip(&columns);
            field.sum(masks.map(|(&mask, column)| field.mul(layout.element(mask), column[j])))
        };
        let power = |position: usize, j: usize| {
            field.pow(field.div(probe.root, key.locator(position as i64)), j as i64)
        };
        // The solver leaves the part of Λ·S from x^2t up, which at a root of Λ is Ω.
        let scaled = |position: usize, j: usize| {
            let scale =
                field.mul(probe.scale, key.evaluations.power(-((position * key.first) as i64)));
            field.mul(scale, power(position, terms + j))
        };
        Some(Self {
            vectors,
            field: field.clone(),
            t,
            symbol_products: (0..field.size())
                .map(|symbol| products[layout.element(symbol as Symbol) as usize])
                .collect(),
            products,
            blocks,
            mask: row((0..terms).map(masked)),
            columns: columns
                .iter()
                .flat_map(|column| row(column.iter().copied()).into_iter().take(blocks))
                .collect(),
            locator: (0..=t)
                .map(|j| row((0..layout.length).map(|position| power(position, j))))
                .collect(),
            evaluator: (0..t)
                .map(|j| row((0..layout.length).map(|position| scaled(position, j))))
                .collect(),
        })
    }

    /// The (position, value) of each error in the symbols of the cyclic code.
    pub fn errors(&self, word: &[Symbol]) -> Option<Vec<(usize, u32)>> {
        let mut syndromes = self.mask;
        let factors = word.iter().rev().map(|&symbol| &self.symbol_products[usize::from(symbol)]);
        self.vectors.combine(
            &mut syndromes[..self.blocks],
            factors.zip(self.columns.chunks_exact(self.blocks)),
        );
        if syndromes == ZEROS {
            return Some(Vec::new());
        }
        let (cells, degree) = self.solve(syndromes.as_flattened())?;
        let (evaluator, locator) = cells[2 * self.t..].split_at(self.t);
        let sum = |coefficients: &[u8], rows: &[Row], first: usize, stride: usize| {
            let terms = coefficients.iter().zip(rows).skip(first).step_by(stride);
            let mut sum = ZEROS;
            let terms = terms
                .map(|(&coefficient, row)| (&self.products[usize::from(coefficient)], &row[..]));
            self.vectors.combine(&mut sum[..word.len().div_ceil(32)], terms);
            sum
        };
        let [even, odd] = [0, 1].map(|first| sum(&locator[..=degree], &self.locator, first, 2));
        let numerators = sum(&evaluator[..degree], &self.evaluator, 0, 1);
        let roots =
            self.vectors.vanishing(0, &[even.as_flattened(), odd.as_flattened()], word.len());
        let error = |position: usize| {
            let [numerator, denominator] =
                [&numerators, &odd].map(|row| row.as_flattened()[position].into());
            (position, self.field.div(numerator, denominator))
        };
        (roots.len() == degree).then(|| roots.into_iter().map(error).collect())
    }

    /// Berlekamp-Massey as the hardware has it, but with a division. The cells stay where they are
    /// and their start moves up, so that the evaluator and the locator end from cell 2t on. Also
    /// returns the locator's degree.
    fn solve(&self, syndromes: &[u8]) -> Option<(Vec<u8>, usize)> {
        let (t, size) = (self.t, (3 * self.t + 1).next_multiple_of(32));
        let mut all = vec![0; 2 * t + 3 * size];
        let (work, rest) = all.split_at_mut(2 * t + size);
        let (mut saved, mut spare) = rest.split_at_mut(size);
        work[..2 * t].copy_from_slice(&syndromes[..2 * t]);
        work[3 * t] = 1;
        saved.copy_from_slice(&work[..size]);
        let (mut pivot, mut degree) = (1, 0);
        for r in 0..2 * t {
            let discrepancy = u32::from(work[r]);
            if discrepancy == 0 {
                continue;
            }
            let (above, grows) = (&mut work[r + 1..][..size], 2 * degree <= r);
            if grows {
                spare.copy_from_slice(above);
            }
            let factor = &self.products[self.field.div(discrepancy, pivot) as usize];
            self.vectors.combine(cast_slice_mut(above), [(factor, cast_slice(saved))].into_iter());
            if grows {
                std::mem::swap(&mut saved, &mut spare);
                (pivot, degree) = (discrepancy, r + 1 - degree);
            }
        }
        (degree <= t).then_some((all, degree))
    }
}
