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
use crate::wire::{Order, Packing, Part, Wire};
use crate::{CodeSpec, Symbol, family};

/// The images of α^0 to α^7 in the dual basis of CCSDS.
pub(crate) const CCSDS_BASIS: [Symbol; 8] = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];

/// A block code with its wire format. Unless its keys say otherwise, the message comes first and
/// then the check symbols. Clones are cheap.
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
#[derive(Clone, Debug)]
pub struct Layout {
    spec: CodeSpec,
    /// The linear code.
    pub structure: Structure,
    /// Its length after shortening, with the punctured symbols and without an overall parity symbol.
    pub length: usize,
    /// Whether an overall parity symbol ends the frame, so that all its symbols sum to zero.
    pub extended: bool,
    /// What is added to each check symbol of the structure on the wire; zero where it is punctured.
    pub offset: Vec<Symbol>,
    /// How a word is sent.
    pub wire: Wire,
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
    pub(crate) fn parity<'a>(
        &'a self,
        message: &[Symbol],
    ) -> impl Iterator<Item = Symbol> + use<'a> {
        let elements = match self.basis[1].is_empty() {
            true => Cow::Borrowed(message),
            false => message.iter().map(|&symbol| self.element(symbol) as Symbol).collect(),
        };
        let checks = self.structure.parity(&elements).into_iter().zip(&self.offset);
        checks.map(|(check, offset)| self.symbol(check) ^ offset)
    }

    /// The check symbols that are sent.
    pub fn checks(&self) -> usize {
        self.structure.checks() + usize::from(self.extended) - self.wire.punctured
    }

    /// The check symbols that are sent for a 1 in each place of the message, the last place first;
    /// as elements, and without the mask.
    pub fn rows(&self) -> impl Iterator<Item = Vec<u32>> {
        let field = self.structure.symbols();
        self.structure.unit_parities().take(self.length - self.structure.checks()).map(|mut row| {
            row.extend(
                self.extended.then(|| field.neg(field.add(1, field.sum(row.iter().copied())))),
            );
            row.truncate(self.checks());
            row
        })
    }

    /// The same code as a systematic one in the plain order.
    pub fn plain(code: &Code) -> Code {
        if code.0.wire.is_plain() {
            return code.clone();
        }
        let mut layout = Self::clone(&code.0);
        layout.spec.keys.retain(|(key, _)| !["order", "systematic"].contains(&key.as_str()));
        (layout.wire.order, layout.wire.systematic) = (Order::MessageFirst, true);
        Code(Arc::new(layout))
    }

    /// The word of a message in the plain order, with its check symbols added.
    pub(crate) fn complete(&self, mut word: Vec<Symbol>) -> Vec<Symbol> {
        let (field, length) = (self.structure.symbols(), word.len() + self.checks());
        word.extend(self.parity(&word));
        if self.extended {
            let sum = field.sum(word.iter().map(|&symbol| symbol.into()));
            word.push(field.neg(sum) as Symbol);
        }
        word.truncate(length);
        word
    }

    /// The generator with its highest power first, if the message is multiplied by it.
    fn multiplier(&self) -> Option<Vec<u32>> {
        let generator = self.structure.generator().filter(|_| !self.wire.systematic)?;
        Some(generator.iter().rev().copied().collect())
    }

    /// Replaces symbols by what `change` makes of their elements.
    fn transform(&self, symbols: &mut [Symbol], change: impl Fn(&[u32]) -> Vec<u32>) {
        let changed = change(&Vec::from_iter(symbols.iter().map(|&symbol| self.element(symbol))));
        let elements = changed.into_iter().chain(std::iter::repeat(0));
        symbols
            .iter_mut()
            .zip(elements)
            .for_each(|(symbol, element)| *symbol = self.symbol(element));
    }

    /// The message that a word of the wire stands for, whether its check symbols agree or not.
    pub fn message_of(&self, word: &[Symbol]) -> Vec<Symbol> {
        let (order, checks) = (self.wire.order, self.checks());
        let mut message = word[order.message_start(checks)..][..word.len() - checks].to_vec();
        if let Some(generator) = self.multiplier() {
            order.restore(&mut message, 0);
            let field = self.structure.symbols();
            self.transform(&mut message, |top| poly::series(field, top, &generator, top.len()));
            order.arrange(&mut message, 0);
        }
        message
    }

    /// What must be subtracted from the message of one word to give that of another.
    pub fn message_errors(&self, received: &[Symbol], decoded: &[Symbol]) -> Vec<Symbol> {
        let (field, mask) = (self.structure.symbols(), self.wire.message_mask());
        let error = |(got, right): (Symbol, Symbol)| match (got & mask, right & mask) {
            (got, right) if got == right => 0,
            (got, right) => field.sub(got.into(), right.into()) as Symbol,
        };
        self.message_of(received).into_iter().zip(self.message_of(decoded)).map(error).collect()
    }

    /// How frames of `depth` interleaved codewords become bytes.
    pub fn packing(&self, part: Part, depth: usize) -> Packing {
        let bits = bits(self.structure.symbols().size() - 1);
        let mut packing = Packing::new(bits, self.wire.bit_order);
        packing.message_bits = self.wire.message_bits.unwrap_or(bits);
        if part == Part::Word {
            packing.checks[usize::from(self.wire.order == Order::MessageFirst)] =
                depth * self.checks();
            packing.pad_ones = self.keeps_erased_pages();
        }
        packing
    }

    /// Whether the mask makes a word of all ones a codeword, as flash needs for its erased pages.
    fn keeps_erased_pages(&self) -> bool {
        let (ones, k) = (
            (self.structure.symbols().size() - 1) as Symbol,
            self.length - self.structure.checks(),
        );
        self.offset.iter().any(|&mask| mask != 0)
            && self.complete(vec![ones & self.wire.message_mask(); k])[k..]
                .iter()
                .all(|&check| check == ones)
    }
}

impl Code {
    /// Checks the keys of `spec` against each other and builds the code.
    pub fn new(spec: &CodeSpec) -> Result<Self> {
        let (keys, structure, length) = family::build(spec)?;
        let (symbols, checks) = (structure.symbols(), structure.checks());
        let (wire, extended) = Wire::new(&keys, &structure)?;
        let mut offset = offset(&keys, symbols, checks)?;
        offset[checks - wire.punctured..].fill(0);
        let layout = Layout {
            spec: spec.clone(),
            length: length - keys.optional("shorten", 0..=length - checks - 1)?.unwrap_or(0),
            extended,
            offset,
            wire,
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

    /// The symbols of a codeword that are sent.
    pub fn n(&self) -> usize {
        self.k() + self.0.checks()
    }

    /// The symbols in a message.
    pub fn k(&self) -> usize {
        self.0.length - self.0.structure.checks()
    }

    /// The fewest bits that hold a symbol.
    pub fn symbol_bits(&self) -> usize {
        bits(self.q() - 1)
    }

    /// The generator polynomial, highest power first, if the code has one.
    pub fn generator(&self) -> Option<Vec<Symbol>> {
        Some(self.0.structure.generator()?.iter().rev().map(|&c| c as Symbol).collect())
    }

    /// The codeword of a message of k symbols. Both are in the order in which they are sent.
    pub fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        self.encode_from(message, self.k())
    }

    /// The codeword of a message of 1 to k symbols, in the code shortened to fit it.
    pub fn encode_shortened(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        self.encode_from(message, 1)
    }

    fn encode_from(&self, message: &[Symbol], shortest: usize) -> Result<Vec<Symbol>> {
        let (layout, wire) = (&self.0, &self.0.wire);
        self.check(message, shortest, self.k())?;
        if let Some(bits) = wire.message_bits
            && let Some(symbol) = message.iter().find(|&&symbol| symbol >> bits != 0)
        {
            return Err(Error::Input(format!("{symbol:#x} does not fit message_bits={bits}")));
        }
        let mut word = Vec::with_capacity(message.len() + layout.structure.checks() + 1);
        word.extend_from_slice(message);
        wire.order.restore(&mut word, 0);
        if let Some(generator) = layout.multiplier() {
            // A multiple of the generator is the systematic word of its own first symbols.
            layout.transform(&mut word, |message| {
                poly::mul_truncated(self.field(), message, &generator, message.len())
            });
        }
        let mut word = layout.complete(word);
        wire.order.arrange(&mut word, layout.checks());
        Ok(word)
    }

    /// The bytes of a message of k symbols, or of a word of n.
    ///
    /// ```
    /// # use cyclotome_model::Code;
    /// let code: Code = "rs:n=6,k=4,m=10,bit_order=lsb".parse()?;
    /// let word = code.encode(&code.unpack_message(&[0x9a, 0x06, 0xf0, 0x7f, 0x55])?)?;
    /// assert_eq!(code.pack(&word)?[5..], [0x93, 0x61, 0x09]);
    /// # Ok::<(), cyclotome_model::Error>(())
    /// ```
    pub fn pack(&self, frame: &[Symbol]) -> Result<Vec<u8>> {
        let (part, length) =
            if frame.len() > self.k() { (Part::Word, self.n()) } else { (Part::Message, self.k()) };
        self.check(frame, length, length)?;
        Ok(self.0.packing(part, 1).pack(frame))
    }

    /// The message that [`pack`](Self::pack) makes these bytes of. Padding that is not zero is refused.
    pub fn unpack_message(&self, bytes: &[u8]) -> Result<Vec<Symbol>> {
        self.unpack(bytes, Part::Message, self.k())
    }

    /// The same for a word, whose padding is ignored.
    pub fn unpack_word(&self, bytes: &[u8]) -> Result<Vec<Symbol>> {
        self.unpack(bytes, Part::Word, self.n())
    }

    fn unpack(&self, bytes: &[u8], part: Part, length: usize) -> Result<Vec<Symbol>> {
        let packing = self.0.packing(part, 1);
        match packing.bytes(length) {
            size if size != bytes.len() => {
                Err(Error::Input(format!("expected {size} bytes, found {}", bytes.len())))
            }
            _ if part == Part::Message && packing.has_stray_padding(bytes, length) => {
                Err(Error::Input(packing.lost_bits(length)))
            }
            _ => Ok(packing.unpack(bytes, length)),
        }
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
