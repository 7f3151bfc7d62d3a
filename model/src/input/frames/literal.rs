//! Numbers as Verilog, VHDL and C write them.

use num_bigint::BigUint;

use crate::Symbol;

/// No frame has more bits.
const MAX_BITS: usize = 1 << 24;
/// Reading decimal takes quadratic time.
const MAX_DECIMAL_DIGITS: usize = 4096;

/// A number that states its own base: `8'd1`, `'hff` or `x"ff"`.
pub(super) struct Literal {
    width: Option<usize>,
    value: BigUint,
    radix: u32,
}

impl Literal {
    /// `None` for any other word, and for a value that its width would cut short.
    pub fn read(word: &str) -> Option<Self> {
        let (width, based) = match word.split_once('\'') {
            Some((width, based)) => (Some(width), based.trim_start_matches(['s', 'S'])),
            None => (None, word.strip_suffix('"')?),
        };
        let (base, digits) = based.split_at_checked(1)?;
        let digits =
            if width.is_some() { digits } else { digits.strip_prefix('"')? }.replace('_', "");
        let radix: u32 = match (base.to_ascii_lowercase().as_str(), width) {
            ("b", _) => 2,
            ("o", _) => 8,
            ("d", _) if digits.len() <= MAX_DECIMAL_DIGITS => 10,
            ("h", Some(_)) | ("x", None) => 16,
            _ => return None,
        };
        let width = match width {
            Some("") => None,
            Some(width) => Some(width.parse().ok().filter(|bits| (1..=MAX_BITS).contains(bits))?),
            None => (radix != 10).then(|| digits.len() * radix.ilog2() as usize),
        };
        let value = BigUint::parse_bytes(digits.as_bytes(), radix)?;
        width.is_none_or(|width| value.bits() <= width as u64).then_some(Self {
            width,
            value,
            radix,
        })
    }

    pub fn symbol(&self) -> Option<Symbol> {
        Symbol::try_from(&self.value).ok()
    }

    /// Its digits in binary, if it says how many there are and is not better read as bytes.
    pub fn bits(&self) -> Option<String> {
        let (width, digits) =
            (self.width.filter(|_| self.bytes().is_none())?, self.value.to_str_radix(2));
        Some("0".repeat(width - digits.len()) + &digits)
    }

    /// Its bytes, the highest first, if it is whole bytes and not written in binary.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        let (width, bytes) =
            (self.width.filter(|bits| bits % 8 == 0 && self.radix != 2)?, self.value.to_bytes_be());
        Some([vec![0; width / 8 - bytes.len()], bytes].concat())
    }
}

/// The digits of a constant of C, without a `U` or an `L` for its type.
pub(super) fn without_suffix(word: &str) -> &str {
    let digits = word.trim_end_matches(['u', 'U', 'l', 'L']);
    if digits.is_empty() || word.len() - digits.len() > 3 { word } else { digits }
}
