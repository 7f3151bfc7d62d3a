//! A parity-check matrix that the hardware works with column by column.

use cyclotome_model::algebra::poly;
use cyclotome_model::internal::{Layout, NormCode};
use cyclotome_model::matrix::ParityCheck;
use cyclotome_model::{Code, Symbol};

use crate::codec::frame::FrameShape;

#[derive(Clone)]
pub(crate) struct Matrix {
    /// The column of each position from `lowest` on.
    columns: Vec<Vec<u32>>,
    lowest: i64,
    /// The positions of a codeword.
    pub length: usize,
    /// Whether column i is x^i modulo a generator, which needs no table. Then they go on past both ends.
    pub shifts: bool,
    /// What the mask adds to each check symbol, the first first.
    pub masks: Vec<Symbol>,
}

impl Matrix {
    pub fn of_norm(code: &NormCode, layout: &Layout) -> Self {
        let columns = (0..layout.length).map(|position| code.column(position)).collect();
        Self {
            columns,
            lowest: 0,
            length: layout.length,
            shifts: false,
            masks: layout.offset.clone(),
        }
    }

    pub fn new(code: &Code, frame: &FrameShape, check: &ParityCheck) -> Self {
        let word =
            Layout::plain(code).encode(&vec![0; code.k()]).expect("the message has k symbols");
        let (masks, length) = (word[code.k()..].to_vec(), code.n());
        let Some(generator) = &check.generator else {
            return Self {
                columns: check.columns.clone(),
                lowest: 0,
                length,
                shifts: false,
                masks,
            };
        };
        // A shift over a whole frame, and over a few beats more, in either direction.
        let (reach, mut power) =
            (length + 3 * frame.lanes + 2 * check.height(), check.columns[0].clone());
        (0..reach).for_each(|_| poly::divide_by_x(&check.field, &mut power, generator));
        let next = |_| {
            let column = power.clone();
            poly::multiply_by_x(&check.field, &mut power, generator);
            column
        };
        Self {
            columns: (0..2 * reach).map(next).collect(),
            lowest: -(reach as i64),
            length,
            shifts: true,
            masks,
        }
    }

    pub fn height(&self) -> usize {
        self.columns[0].len()
    }

    /// Zero where there is no such position.
    pub fn entry(&self, row: usize, position: i64) -> u32 {
        usize::try_from(position - self.lowest)
            .ok()
            .and_then(|index| self.columns.get(index))
            .map_or(0, |column| column[row])
    }
}
