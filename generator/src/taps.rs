//! The decoder's inner signals, and what the model says that they should hold.

use cyclotome_model::Symbol;
use cyclotome_model::algebra::poly;
use cyclotome_model::decode::Trace;
use cyclotome_rtl_templates::number;

use crate::architecture::{Architecture, Flow};
use crate::decoder::checks::{Checks, Kind};
use crate::decoder::polynomial_bits;

/// A signal in the top module, and the condition under which it holds a new value. Names that
/// belong to the module start with `@`.
#[derive(Clone, Debug)]
pub struct Tap {
    pub valid: &'static str,
    pub signal: &'static str,
    pub bits: usize,
}

/// Reads the syndromes, the polynomials and the error values of one design.
pub struct Taps<'a> {
    design: &'a Architecture,
    checks: Checks<'a>,
}

impl<'a> Taps<'a> {
    pub fn new(design: &'a Architecture) -> Self {
        Self { design, checks: Checks::new(design) }
    }

    /// The syndromes and the polynomials, which come once a frame, and the errors of each beat.
    pub fn signals(&self) -> [Tap; 3] {
        let (design, frame) = (self.design, &self.design.frame);
        let last = if design.key_equation().is_some() {
            "@moving && @valid[3]"
        } else {
            "@moving && @valid[2]"
        };
        let [sums, solved, errors] = match design.decoder_flow {
            Flow::Stream => ["@sums_valid", "@solved", "@u_verdict.valid"],
            Flow::Word => ["@moving && @valid[1]", "@moving && @valid[2]", last],
            Flow::Combinational => ["in_valid && in_ready"; 3],
        };
        [
            Tap {
                valid: sums,
                signal: "@sums",
                bits: frame.depth * self.checks.all.digits() * design.digits().bits,
            },
            Tap {
                valid: solved,
                signal: "@polynomials",
                bits: frame.depth * polynomial_bits(design, &self.checks),
            },
            Tap { valid: errors, signal: "@errors", bits: frame.bus.elements() },
        ]
    }

    /// The power of x by which the decoder's origin differs from the model's, for a word of
    /// `length` symbols.
    fn origin(&self, length: usize) -> i64 {
        self.design.frame.degree(0) + 1 + i64::from(self.design.frame.extended) - length as i64
    }

    /// The bits of the syndromes of one codeword.
    pub fn syndromes(&self, word: &[Symbol], trace: &Trace) -> Vec<bool> {
        let (frame, field) = (&self.design.frame, self.checks.field());
        let unaligned =
            frame.min_beats.map_or(0, |least| frame.beats_of(word.len()).max(least) * frame.lanes);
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
        // Euclid leaves the locator aligned at the top, which is a factor of x.
        let coefficients = digits
            .chunks(field.degree())
            .take(key.capacity + 1)
            .map(|digits| field.element(digits))
            .skip_while(|&c| c == 0);
        let moved: Vec<u32> = coefficients
            .zip(0..)
            .map(|(c, j)| field.mul(c, key.locator(-j * self.origin(length))))
            .collect();
        Some([
            poly::trim(poly::scale(field, &moved, field.inv(moved.first().copied().unwrap_or(0)))),
            expected,
        ])
    }
}
