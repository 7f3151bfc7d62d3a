//! Codes with the parity checks (1, x, ..., x^(d−3), N(x)), one position for each x in GF(q^m).

use crate::Symbol;
use crate::algebra::{Embedding, Field, matrix, poly};
use crate::error::Result;

/// A Yekhanin-Dumer code. Positions count from the end of the frame, as powers do in a cyclic
/// code, so shortening leaves them alone.
#[derive(Clone, Debug)]
pub struct NormCode {
    /// The symbols inside GF(q^m), where the locators x lie.
    pub locators: Embedding,
    /// The symbols inside GF(q^(s(d−2))), where the norm is taken.
    pub ambient: Embedding,
    /// The designed distance d.
    pub distance: usize,
    /// The locator of each position: the check positions first, then the rest in order.
    order: Vec<u32>,
    /// The coordinates of a norm that determine it.
    norm_pivots: Vec<usize>,
    /// The rows of the parity-check matrix that are independent.
    rows: Vec<usize>,
    /// The inverse of those rows on the check positions.
    inverse: Vec<Vec<u32>>,
}

impl NormCode {
    pub(crate) fn new(symbols: &Field, m: usize, distance: usize) -> Result<Self> {
        let (p, h, s) = (symbols.characteristic(), symbols.degree(), m.div_ceil(distance - 2));
        let locators = Embedding::new(symbols, &Field::new(p, h * m)?);
        let ambient = Embedding::new(symbols, &Field::new(p, h * s * (distance - 2))?);
        let (order, norm_pivots, rows, inverse) = Default::default();
        let mut code = Self { locators, ambient, distance, order, norm_pivots, rows, inverse };

        // The norm of x generates GF(q^s), so its first s powers span that field.
        let wide = code.ambient.large();
        let power = |i: usize| code.ambient.coordinates(code.norm(wide.exp(i as i64)));
        code.norm_pivots = matrix::reduce(symbols, &mut (0..s).map(power).collect());

        // The check positions are the first locators with independent columns.
        let (mut basis, mut checks, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for x in 0..code.locators.large().size() as u32 {
            if basis.len() < code.height() {
                basis.push(code.column_of(x));
                code.rows = matrix::reduce(symbols, &mut basis);
            }
            if basis.len() > checks.len() { checks.push(x) } else { rest.push(x) }
        }
        let square: Vec<_> =
            checks.iter().rev().map(|&x| code.independent(&code.column_of(x))).collect();
        code.inverse = matrix::invert(symbols, &square).expect("the check columns are independent");
        code.order = [checks, rest].concat();
        Ok(code)
    }

    /// The length before shortening.
    pub fn length(&self) -> usize {
        self.order.len()
    }

    /// The number of check symbols.
    pub fn checks(&self) -> usize {
        self.rows.len()
    }

    /// The number of symbols in a column.
    pub fn height(&self) -> usize {
        1 + (self.distance - 3) * self.locators.degree() + self.norm_pivots.len()
    }

    /// The degree of the norm: the number of conjugates that it multiplies.
    fn conjugates(&self) -> usize {
        self.distance - 2
    }

    /// The conjugate of `y` over GF(q^s) with the given index.
    pub fn conjugate(&self, y: u32, index: usize) -> u32 {
        let wide = self.ambient.large();
        wide.frobenius(y, index * wide.degree() / self.conjugates())
    }

    fn norm(&self, y: u32) -> u32 {
        (0..self.conjugates())
            .fold(1, |norm, i| self.ambient.large().mul(norm, self.conjugate(y, i)))
    }

    /// The symbols that stand for a norm in a column.
    pub fn norm_symbols(&self, norm: u32) -> Vec<u32> {
        let coordinates = self.ambient.coordinates(norm);
        self.norm_pivots.iter().map(|&i| coordinates[i]).collect()
    }

    /// The locator x of a position.
    pub fn locator(&self, position: usize) -> u32 {
        self.order[position]
    }

    /// The column of the parity-check matrix at a position.
    pub fn column(&self, position: usize) -> Vec<u32> {
        self.column_of(self.order[position])
    }

    fn column_of(&self, x: u32) -> Vec<u32> {
        let mut column = vec![1];
        for power in 1..=self.distance as i64 - 3 {
            column.extend(self.locators.coordinates(self.locators.large().pow(x, power)));
        }
        let lifted = self.ambient.combine(&self.locators.coordinates(x));
        column.extend(self.norm_symbols(self.norm(lifted)));
        column
    }

    fn independent(&self, column: &[u32]) -> Vec<u32> {
        self.rows.iter().map(|&row| column[row]).collect()
    }

    /// The check symbols that cancel a syndrome.
    pub(crate) fn solve(&self, syndrome: &[u32]) -> Vec<u32> {
        let symbols = self.locators.small();
        let checks = matrix::combine(symbols, &self.independent(syndrome), &self.inverse);
        poly::scale(symbols, &checks, symbols.neg(1))
    }

    /// The syndrome of `values`, the last of which stands at position `lowest`.
    pub(crate) fn syndrome(
        &self,
        values: impl DoubleEndedIterator<Item = u32>,
        lowest: usize,
    ) -> Vec<u32> {
        let mut syndrome = vec![0; self.height()];
        for (i, value) in values.rev().enumerate().filter(|&(_, value)| value != 0) {
            poly::add_scaled(self.locators.small(), &mut syndrome, value, &self.column(lowest + i));
        }
        syndrome
    }

    pub(crate) fn parity(&self, message: &[Symbol]) -> Vec<u32> {
        self.solve(&self.syndrome(message.iter().map(|&symbol| symbol.into()), self.checks()))
    }

    /// The position and value of the one error that has this syndrome, if there is one.
    pub(crate) fn single_error(&self, syndrome: &[u32]) -> Option<(usize, u32)> {
        let (symbols, value) = (self.locators.small(), syndrome[0]);
        let column = poly::scale(symbols, syndrome, symbols.inv(value));
        let x = self.locators.combine(&column[1..=self.locators.degree()]);
        if self.column_of(x) != column {
            return None;
        }
        self.order.iter().position(|&locator| locator == x).map(|position| (position, value))
    }
}
