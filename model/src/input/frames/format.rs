//! The formats of text, and how a frame is written in each.

use std::fmt;
use std::str::FromStr;

use crate::Symbol;
use crate::error::{Error, excerpt};
use crate::wire::Packing;

/// How frames are written as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Hex symbols with separators.
    Hex,
    /// Decimal symbols with separators.
    Decimal,
    /// An unbroken string of bits, each symbol's highest first.
    Bits,
    /// The frame's bytes in hex: unbroken, spaced, wrapped, or as a hex dump.
    Packed,
    /// One hex symbol a line, as `$readmemh` reads.
    Memh,
}

impl Format {
    pub(super) const ALL: [Self; 5] =
        [Self::Hex, Self::Decimal, Self::Bits, Self::Packed, Self::Memh];

    fn name(self) -> &'static str {
        ["hex", "decimal", "bits", "packed", "memh"][self as usize]
    }

    /// The lines of a frame, with a comment if that is not empty.
    #[doc(hidden)]
    pub fn write(self, symbols: &[Symbol], packing: &Packing, comment: &str) -> String {
        let bits = |&symbol: &Symbol| {
            (0..packing.symbol_bits)
                .rev()
                .map(move |i| if symbol >> i & 1 == 1 { '1' } else { '0' })
        };
        let text = match self {
            Self::Hex => to_text(symbols),
            Self::Decimal => Vec::from_iter(symbols.iter().map(Symbol::to_string)).join(" "),
            Self::Bits => symbols.iter().flat_map(bits).collect(),
            Self::Packed => to_hex(&packing.pack(symbols)),
            Self::Memh => to_text(symbols).replace(' ', "\n"),
        };
        match (self, comment) {
            (_, "") => text + "\n",
            (Self::Memh, _) => text + "\n// " + comment + "\n",
            _ => text + " # " + comment + "\n",
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found =
            Self::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| {
            Error::Input(format!(
                "`{}` is not one of {}",
                excerpt(name),
                Self::ALL.map(Self::name).join(", ")
            ))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

fn digit(value: Symbol, place: u32) -> char {
    b"0123456789abcdef"[usize::from(value >> (4 * place) & 15)].into()
}

/// Symbols as hex with a space between, without leading zeros.
pub fn to_text(symbols: &[Symbol]) -> String {
    let mut text = String::with_capacity(3 * symbols.len());
    for &symbol in symbols {
        text.extend((0..=symbol.max(1).ilog2() / 4).rev().map(|place| digit(symbol, place)));
        text.push(' ');
    }
    text.pop();
    text
}

/// Bytes as unbroken hex.
pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().flat_map(|&byte| [1, 0].map(|place| digit(byte.into(), place))).collect()
}
