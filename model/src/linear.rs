//! Systematic linear codes that are not known to be cyclic.

use crate::Symbol;
use crate::algebra::{Field, poly};
use crate::divider::Divider;

/// A code by its generator polynomial, or by the rows of its generator matrix.
#[derive(Clone, Debug)]
pub struct LinearCode {
    /// The symbol field.
    pub symbols: Field,
    pub(crate) form: Form,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// The generator has its lowest power first.
    Polynomial { generator: Vec<u32>, divider: Divider },
    /// The check symbols of a 1 in each place of the message, the last place first.
    Rows(Vec<Vec<u32>>),
}

impl LinearCode {
    pub(crate) fn of_generator(symbols: &Field, generator: Vec<u32>) -> Self {
        Self {
            symbols: symbols.clone(),
            form: Form::Polynomial { divider: Divider::new(symbols, &generator), generator },
        }
    }

    /// The binary code in which message bit i, from the first, enters the checks that are set in `columns[i]`.
    pub(crate) fn of_columns(columns: impl DoubleEndedIterator<Item = Vec<u32>>) -> Self {
        Self {
            symbols: Field::new(2, 1).expect("2 is prime"),
            form: Form::Rows(columns.rev().collect()),
        }
    }

    /// The number of check symbols.
    pub fn checks(&self) -> usize {
        match &self.form {
            Form::Polynomial { generator, .. } => generator.len() - 1,
            Form::Rows(rows) => rows[0].len(),
        }
    }

    /// The sum of the rows, each times its symbol of the message.
    pub(crate) fn combine(&self, rows: &[Vec<u32>], message: &[Symbol]) -> Vec<u32> {
        let mut parity = vec![0; self.checks()];
        for (row, &symbol) in rows.iter().zip(message.iter().rev()) {
            poly::add_scaled(&self.symbols, &mut parity, symbol.into(), row);
        }
        parity
    }
}
