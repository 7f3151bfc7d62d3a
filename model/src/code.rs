//! A code as the user named it: a structure, its shortening and the quirks of standards.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::algebra::number::bits;
use crate::algebra::{Field, poly};
use crate::error::{Error, Result};
use crate::input::keys::Keys;
use crate::structure::Structure;
use crate::{CodeSpec, Symbol, family};

/// The images of α^0 to α^7 in the dual basis of CCSDS.
const CCSDS_BASIS: [Symbol; 8] = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];

/// A systematic block code: the message comes first, then the check symbols. Clones are cheap.
///
/// ```
/// # use cyclotome_model::Code;
/// let code: Code = "rs:n=6,k=2,m=4,first=0".parse()?;
/// assert_eq!(code.encode(&[1, 4])?, [1, 4, 0x0, 0xf, 0x7, 0xd]);
/// # Ok::<(), cyclotome_model::Error>(())
/// ```
#[derive(Clone)]
pub struct Code(Arc<Layout>);

/// How a [`Structure`] is laid out in a frame.
#[derive(Debug)]
pub struct Layout {
    spec: CodeSpec,
    /// The linear code.
    pub structure: Structure,
    /// Its length after shortening, without an overall parity symbol.
    pub length: usize,
    /// Whether an overall parity symbol ends the frame, so that all its symbols sum to zero.
    pub extended: bool,
    /// What is added to each check symbol of the structure on the wire.
    pub offset: Vec<Symbol>,
    /// Symbols by element, and elements by symbol; both empty in the polynomial basis.
    basis: [Vec<Symbol>; 2],
}

impl Layout {
    /// The layout of a code. It is no method of [`Code`], whose interface is stable.
    pub fn of(code: &Code) -> &Self {
        &code.0
    }

    /// The symbol that stands for a field element on the wire.
    #[inline]
    pub fn symbol(&self, element: u32) -> Symbol {
        self.basis[0].get(element as usize).copied().unwrap_or(element as Symbol)
    }

    /// The field element that a symbol stands for.
    #[inline]
    pub fn element(&self, symbol: Symbol) -> u32 {
        self.basis[1].get(usize::from(symbol)).copied().unwrap_or(symbol).into()
    }

    /// The check symbols that `message` should have on the wire, without the overall parity.
    pub(crate) fn parity(&self, message: &[Symbol]) -> impl Iterator<Item = Symbol> {
        let elements = match self.basis[1].is_empty() {
            true => Cow::Borrowed(message),
            false => message.iter().map(|&symbol| self.element(symbol) as Symbol).collect(),
        };
        let checks = self.structure.parity(&elements).into_iter().zip(&self.offset);
        checks.map(|(check, offset)| self.symbol(check) ^ offset)
    }
}

impl Code {
    /// Checks the keys of `spec` against each other and builds the code.
    pub fn new(spec: &CodeSpec) -> Result<Self> {
        let (keys, structure, length) = family::build(spec)?;
        let (symbols, checks) = (structure.symbols(), structure.checks());
        let layout = Layout {
            spec: spec.clone(),
            length: length - keys.optional("shorten", 0..=length - checks - 1)?.unwrap_or(0),
            extended: keys.flag("extend")?,
            offset: offset(&keys, symbols, checks)?,
            basis: basis(&keys, symbols)?,
            structure,
        };
        Ok(Self(Arc::new(layout)))
    }

    /// The spec that the code was built from.
    pub fn spec(&self) -> &CodeSpec {
        &self.0.spec
    }

    /// The field of the symbols.
    pub fn field(&self) -> &Field {
        self.0.structure.symbols()
    }

    /// The number of values that a symbol can take.
    pub fn q(&self) -> usize {
        self.field().size()
    }

    /// The symbols in a codeword.
    pub fn n(&self) -> usize {
        self.0.length + usize::from(self.0.extended)
    }

    /// The symbols in a message.
    pub fn k(&self) -> usize {
        self.0.length - self.0.structure.checks()
    }

    /// The fewest bits that hold a symbol.
    pub fn symbol_bits(&self) -> usize {
        bits(self.q() - 1)
    }

    /// The generator polynomial, highest power first, if the code comes from a cyclic one.
    pub fn generator(&self) -> Option<Vec<Symbol>> {
        match &self.0.structure {
            Structure::Cyclic(code) => {
                Some(code.generator.iter().rev().map(|&c| c as Symbol).collect())
            }
            Structure::Norm(_) => None,
        }
    }

    /// The codeword of a message of k symbols.
    pub fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        self.check(message, self.k(), self.k())?;
        Ok(self.append_parity(message))
    }

    /// The codeword of a message of 1 to k symbols, in the code shortened to fit it.
    pub fn encode_shortened(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        self.check(message, 1, self.k())?;
        Ok(self.append_parity(message))
    }

    fn append_parity(&self, message: &[Symbol]) -> Vec<Symbol> {
        let mut word: Vec<Symbol> = message.iter().copied().chain(self.0.parity(message)).collect();
        if self.0.extended {
            let sum = self.field().sum(word.iter().map(|&symbol| symbol.into()));
            word.push(self.field().neg(sum) as Symbol);
        }
        word
    }

    /// Refuses a frame of the wrong length, or with a value outside the field.
    pub(crate) fn check(&self, frame: &[Symbol], shortest: usize, longest: usize) -> Result<()> {
        if !(shortest..=longest).contains(&frame.len()) {
            let from = if shortest < longest { format!("{shortest} to ") } else { String::new() };
            let found = frame.len();
            return Err(Error::Input(format!("expected {from}{longest} symbols, found {found}")));
        }
        // The OR of all symbols is quick, and clears every good frame when q is a power of 2.
        let (q, union) = (self.q(), frame.iter().fold(0, |union, symbol| union | symbol));
        if usize::from(union) >= q
            && let Some(symbol) = frame.iter().find(|&&symbol| usize::from(symbol) >= q)
        {
            return Err(Error::Input(format!("{symbol:#x} is not a symbol of GF({q})")));
        }
        Ok(())
    }
}

fn offset(keys: &Keys, symbols: &Field, checks: usize) -> Result<Vec<Symbol>> {
    let mut mask = poly::trim(keys.coefficients("parity_xor", symbols.size())?.unwrap_or_default());
    if !mask.is_empty() && symbols.characteristic() != 2 {
        return Err(
            keys.refuse("parity_xor", format!("XOR would leave {symbols}; q must be a power of 2"))
        );
    }
    if mask.len() > checks {
        let bits = checks * symbols.degree();
        return Err(keys.refuse("parity_xor", format!("wider than the {bits} check bits")));
    }
    mask.resize(checks, 0);
    Ok(mask.iter().rev().map(|&digit| digit as Symbol).collect())
}

fn basis(keys: &Keys, symbols: &Field) -> Result<[Vec<Symbol>; 2]> {
    match keys.text("basis") {
        None | Some("conventional" | "polynomial") => Ok(Default::default()),
        Some("ccsds") if (symbols.size(), symbols.poly()) == (256, 0x187) => {
            let [mut to_wire, mut from_wire] = [vec![0; 256], vec![0; 256]];
            for element in 0..256 {
                let images =
                    (0..8).filter(|bit| element >> bit & 1 == 1).map(|bit| CCSDS_BASIS[bit]);
                to_wire[element] = images.fold(0, |sum, image| sum ^ image);
                from_wire[usize::from(to_wire[element])] = element as Symbol;
            }
            Ok([to_wire, from_wire])
        }
        Some("ccsds") => {
            Err(keys.refuse("basis", "defined for 8-bit symbols with poly=0x187 only"))
        }
        Some(_) => Err(keys.refuse("basis", "expected ccsds or conventional")),
    }
}

/// Reads a preset or a CODE string. For spec files see [`CodeSpec::resolve`].
impl FromStr for Code {
    type Err = Error;

    fn from_str(code: &str) -> Result<Self> {
        Self::new(&code.parse()?)
    }
}

/// The preset's name, or else the CODE string.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.spec().preset() {
            Some(name) => f.write_str(name),
            None => self.spec().fmt(f),
        }
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Code({self})")
    }
}
