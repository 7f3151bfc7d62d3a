//! The parity-check matrix of a code as it is sent.

use crate::code::Layout;
use crate::error::{Error, Result};
use crate::{Code, Field, Symbol};

/// The most symbols in a matrix.
const MAX_SYMBOLS: usize = 1 << 24;

/// Positions count from the end of a word in the plain order, so shortening leaves them alone. The
/// first columns are those of the identity: a syndrome is the received checks less those that are due.
#[derive(Clone, Debug)]
pub struct ParityCheck {
    /// The symbol field.
    pub field: Field,
    /// One for each position.
    pub columns: Vec<Vec<u32>>,
    /// The generator, lowest power first, if column i is x^i modulo that.
    pub generator: Option<Vec<u32>>,
}

impl ParityCheck {
    pub(crate) fn new(code: &Code) -> Result<Self> {
        let (layout, field, height) = (Layout::of(code), code.field(), code.n() - code.k());
        if code.n() * height > MAX_SYMBOLS {
            return Err(Error::Unsupported(format!(
                "the parity-check matrix of {code} is past the limit of {MAX_SYMBOLS} symbols"
            )));
        }
        let unit = |position: usize| (0..height).map(|row| u32::from(row == position)).collect();
        let column = |row: Vec<u32>| row.into_iter().rev().map(|check| field.neg(check)).collect();
        let whole = !layout.extended && layout.wire.punctured == 0;
        Ok(Self {
            field: field.clone(),
            columns: (0..height).map(unit).chain(layout.rows().map(column)).collect(),
            generator: layout.structure.generator().filter(|_| whole).map(<[_]>::to_vec),
        })
    }

    /// The number of checks.
    pub fn height(&self) -> usize {
        self.columns[0].len()
    }

    /// The syndrome of a word in the plain order.
    pub(crate) fn syndrome(layout: &Layout, word: &[Symbol]) -> Vec<u32> {
        let (message, field) = (word.len() - layout.checks(), layout.structure.symbols());
        let due = layout.complete(word[..message].to_vec());
        let difference =
            |(&got, &due): (&Symbol, &Symbol)| field.sub(layout.element(got), layout.element(due));
        word[message..].iter().zip(&due[message..]).rev().map(difference).collect()
    }
}
