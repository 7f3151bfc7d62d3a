//! Functions for arithmetic in a field, and between symbols and their digits.

use crate::literal::hex;

/// The prime field.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    pub p: usize,
    /// The bits of one digit.
    pub bits: usize,
}

impl Digits {
    /// The bits of these digits, lowest first.
    pub fn pack(self, digits: impl IntoIterator<Item = u32>) -> Vec<bool> {
        digits
            .into_iter()
            .flat_map(|digit| (0..self.bits).map(move |i| digit >> i & 1 == 1))
            .collect()
    }

    /// The literal of these digits, lowest first.
    pub fn literal(self, digits: impl IntoIterator<Item = u32>) -> String {
        hex(&self.pack(digits))
    }
}

/// A beat of symbols.
#[derive(Clone, Copy, Debug)]
pub struct Bus {
    pub lanes: usize,
    /// The bits of a symbol on the ports.
    pub symbol_bits: usize,
    pub digits: Digits,
    /// The digits of a symbol.
    pub degree: usize,
}

impl Bus {
    /// The bits of a beat on the ports.
    pub fn bits(&self) -> usize {
        self.lanes * self.symbol_bits
    }

    /// The bits of a symbol as digits.
    pub fn element_bits(&self) -> usize {
        self.degree * self.digits.bits
    }

    /// The bits of a beat as digits.
    pub fn elements(&self) -> usize {
        self.lanes * self.element_bits()
    }

    fn q(&self) -> usize {
        self.digits.p.pow(self.degree as u32)
    }

    /// The lowest bit and the place value of each digit.
    fn places(&self) -> Vec<(usize, usize)> {
        (0..self.degree).map(|i| (i * self.digits.bits, self.digits.p.pow(i as u32))).collect()
    }

    /// The sum that gives the symbol in lane `i` of `x` from its digits.
    fn value(&self) -> String {
        let (b, s, w) = (self.symbol_bits, self.element_bits(), self.digits.bits);
        let term = |(low, place)| format!("{b}'d{place} * x[i*{s} + {low} +: {w}]");
        Vec::from_iter(self.places().into_iter().map(term)).join(" + ")
    }
}

/// The names of a field's functions start with `prefix`. An element is `degree` digits.
#[derive(Clone, Copy, Debug)]
pub struct Elements {
    pub prefix: &'static str,
    pub digits: Digits,
    pub degree: usize,
}

impl Elements {
    pub fn bits(&self) -> usize {
        self.degree * self.digits.bits
    }
}

templates! {
    /// `PREFIX_add`, `_sub` or `_mul` on digits, in odd characteristic.
    DigitOperation "arithmetic/digit.v" { digits: Digits, prefix: &'static str, name: &'static str, operation: fn(usize, usize, usize) -> usize }
    /// `rows` has each row of the matrix of multiplication by `x`, as an expression.
    Matrix "arithmetic/matrix.v" { field: Elements, title: String, rows: Vec<String> }
    ApplyBinary "arithmetic/apply_binary.v" { field: Elements }
    ApplyOdd "arithmetic/apply_odd.v" { field: Elements }
    Multiply "arithmetic/multiply.v" { field: Elements }
    SubtractBinary "arithmetic/subtract_binary.v" { field: Elements }
    SubtractOdd "arithmetic/subtract_odd.v" { field: Elements }
    ToDigits "arithmetic/to_digits.v" { bus: Bus }
    ToSymbols "arithmetic/to_symbols.v" { bus: Bus }
    OutsideField "arithmetic/outside_field.v" { bus: Bus }
    Correct "arithmetic/correct.v" { bus: Bus }
    /// Each lane's symbol in `symbols` times its column of `height` symbols.
    Products "arithmetic/products.v" { field: Elements, lanes: usize, height: usize, symbols: String }
}

impl DigitOperation {
    /// One table of whole digits would be shorter, but nested look-ups in it make Verilator's
    /// expressions grow exponentially.
    fn tables(&self) -> Vec<String> {
        let Digits { p, bits } = self.digits;
        let entry =
            |index: usize| (self.operation)((index >> bits) % p, index % (1 << bits) % p, p) % p;
        let plane = |bit: usize| {
            hex(&Vec::from_iter((0..1 << (2 * bits)).map(|i| entry(i) >> bit & 1 == 1)))
        };
        (0..bits).map(plane).collect()
    }

    fn table(&self) -> String {
        format!("{}_{}", self.prefix, self.name).to_uppercase()
    }

    fn look_ups(&self) -> String {
        let look_up = |bit| format!("{}{bit}[{{x, y}}]", self.table());
        Vec::from_iter((0..self.digits.bits).rev().map(look_up)).join(", ")
    }
}
