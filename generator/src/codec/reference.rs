//! What the model says that the decoder's inner signals should hold.

use cyclotome_model::Symbol;
use cyclotome_model::algebra::poly;
use cyclotome_model::decode::Trace;
use cyclotome_rtl_templates::number;

use crate::codec::architecture::Architecture;
use crate::codec::checks::{Checks, Kind};
use crate::codec::ports::Side;
use crate::stream::facts::Quantity;

/// Puts the model's syndromes and locator of one mode into the form that its decoder holds them in.
pub struct Reference<'a> {
    /// The index of the engine that has that decoder, and its design.
    pub engine: usize,
    pub design: &'a Architecture,
    mode: &'a Architecture,
    checks: Checks,
}

impl<'a> Reference<'a> {
    /// One for each mode. A core without modes has a mode 0.
    pub fn of_modes(whole: &'a Architecture) -> Vec<Self> {
        let of_mode = |number| {
            let (engine, design) = whole.engine_of(Side::Decoder, number);
            Self { engine, design, mode: whole.mode(number), checks: design.checks() }
        };
        (0..whole.modes.len().max(1)).map(of_mode).collect()
    }

    /// The bits of a quantity, for a frame or, for the errors, a beat. 0 if the design has none.
    pub fn bits(&self, quantity: Quantity) -> usize {
        let (checks, frame) = (&self.checks, &self.design.frame);
        match quantity {
            Quantity::Syndromes => frame.depth * checks.bits(&checks.all),
            Quantity::Polynomials => self
                .design
                .key_equation()
                .map_or(0, |key| frame.depth * checks.polynomial_bits(key)),
            Quantity::Errors => self.design.search.lanes * self.error_bits(),
        }
    }

    /// The bits of an error as the search gives it.
    pub fn error_bits(&self) -> usize {
        self.design.found().bus.element_bits()
    }

    /// Those bits: its value, or only a flag where values are found later.
    pub fn error(&self, error: Symbol) -> Vec<bool> {
        match self.design.shares_forney {
            true => vec![error != 0],
            false => self.design.digits().pack(self.design.code().field().digits(error.into())),
        }
    }

    /// The power of x by which the decoder's origin differs from the model's, for a word of
    /// `length` symbols.
    fn origin(&self, length: usize) -> i64 {
        let whole = length + self.design.punctured();
        self.design.frame.degree(0) + 1 + i64::from(self.design.frame.extended) - whole as i64
    }

    /// The bits of the syndromes of one codeword.
    pub fn syndromes(&self, word: &[Symbol], trace: &Trace) -> Vec<bool> {
        let (frame, field) = (&self.design.frame, self.checks.field());
        // An engine for several modes sums the syndromes of the code that spans them all.
        let spanning = self.design.sharing.as_ref().map(|_| {
            let padded = [&vec![0; self.design.code().n() - word.len()], word].concat();
            Trace::new(&self.design.model, &padded, &[])
        });
        let trace = spanning.as_ref().unwrap_or(trace);
        let unaligned = frame
            .min_beats
            .filter(|_| frame.aligns_later())
            .map_or(0, |least| frame.beats_of(word.len()).max(least) * frame.lanes);
        let value = |kind| match kind {
            Kind::Zero { index, .. } => field.mul(
                trace.syndromes[index],
                self.checks.shift(kind, self.origin(word.len()) + unaligned as i64),
            ),
            Kind::Row(row) => trace.syndromes[row],
            Kind::Sum => field.sum(word.iter().map(|&symbol| symbol.into())),
        };
        self.design
            .digits()
            .pack(self.checks.all.0.iter().flat_map(|part| part.space.digits(value(part.kind))))
    }

    /// The hardware's locator and the model's, both scaled to start with 1; `None` if either has none.
    pub fn locators(
        &self,
        polynomials: &[bool],
        length: usize,
        trace: &Trace,
    ) -> Option<[Vec<u32>; 2]> {
        let (key, expected) = (self.design.key_equation()?, trace.locator.clone()?);
        let (field, width) = (key.field(), self.design.digits().bits);
        let digit = |bits: &[bool]| number(bits) as u32 % field.characteristic();
        let digits: Vec<u32> = polynomials.chunks(width).map(digit).collect();
        let unsent = self.mode.punctured() - self.design.punctured();
        // Euclid leaves the locator aligned at the top, which is a factor of x.
        let coefficients = digits
            .chunks(field.degree())
            .take(key.capacity + 1)
            .map(|digits| field.element(digits))
            .skip_while(|&c| c == 0);
        let moved: Vec<u32> = coefficients
            .zip(0..)
            .map(|(c, j)| field.mul(c, key.locator(-j * self.origin(length + unsent))))
            .collect();
        Some([
            poly::trim(poly::scale(field, &moved, field.inv(moved.first().copied().unwrap_or(0)))),
            expected,
        ])
    }
}
