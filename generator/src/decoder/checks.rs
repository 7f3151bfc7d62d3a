//! The parity checks of a code, as the syndrome registers hold them.

use cyclotome_model::internal::NormCode;
use cyclotome_model::plan::Evaluations;
use cyclotome_model::structure::Structure;
use cyclotome_model::{Field, Symbol};

use crate::architecture::{Architecture, Locate};
use crate::linear::{Slot, Space};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The evaluation with this index, at α^z.
    Zero { index: usize, z: i64 },
    /// A row of a norm code's matrix.
    Row(usize),
    /// The sum of all symbols, with the overall parity symbol.
    Sum,
}

/// One register of the syndrome.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub kind: Kind,
    pub space: Space,
    /// Its first digit among the parts around it.
    pub offset: usize,
}

/// Some parts, side by side.
#[derive(Clone, Debug, Default)]
pub(crate) struct Parts(pub Vec<Part>);

impl Parts {
    fn new(parts: impl IntoIterator<Item = (Kind, Space)>) -> Self {
        let mut all = Self::default();
        parts
            .into_iter()
            .for_each(|(kind, space)| all.0.push(Part { kind, space, offset: all.digits() }));
        all
    }

    pub fn digits(&self) -> usize {
        self.0.last().map_or(0, |part| part.offset + part.space.dimension())
    }

    /// Where `part` lies in a port that holds these parts for each of several codewords.
    pub fn slot<'a>(&self, port: &'static str, word: usize, part: &'a Part) -> Slot<'a> {
        part.space.from_digit(port, word * self.digits() + part.offset)
    }
}

pub(crate) struct Checks<'a> {
    design: &'a Architecture,
    pub evaluations: Option<Evaluations>,
    pub all: Parts,
    /// The low parts, from which errors are located, and the high ones, which the errors found
    /// must reproduce. The two may overlap.
    pub locating: Parts,
    pub rechecked: Parts,
}

impl<'a> Checks<'a> {
    pub fn new(design: &'a Architecture) -> Self {
        let symbol = Space::full(design.code().field());
        let (evaluations, kinds): (_, Vec<Kind>) = match &design.layout().structure {
            Structure::Norm(code) => (None, (0..code.height()).map(Kind::Row).collect()),
            Structure::Cyclic(code) => {
                let evaluations = design
                    .plan()
                    .key_equation()
                    .map_or_else(|| Evaluations::of(code), |key| key.evaluations.clone());
                let zeros = code
                    .zeros
                    .leaders()
                    .iter()
                    .enumerate()
                    .map(|(index, &z)| Kind::Zero { index, z: z as i64 });
                (Some(evaluations), zeros.collect())
            }
        };
        // The test for a lone error uses every check, so it leaves nothing to recheck.
        let rechecked = |kind: &Kind| match (design.key_equation(), kind) {
            (Some(key), Kind::Zero { index, .. }) => key.recheck.contains(index),
            _ => design.locate == Locate::Table || design.model.t() > 1,
        };
        let with_space = |kind: Kind| match (kind, &evaluations) {
            // A general multiplier scales the syndromes of frames that vary in length.
            (Kind::Zero { .. }, Some(evaluations)) if design.options.variable_length => {
                (kind, Space::full(evaluations.field()))
            }
            (Kind::Zero { z, .. }, Some(evaluations)) => (kind, subfield(evaluations, z)),
            _ => (kind, symbol.clone()),
        };
        let (high, low): (Vec<Kind>, Vec<Kind>) = kinds.into_iter().partition(rechecked);
        let sum = Vec::from_iter(design.frame.extended.then_some(Kind::Sum));
        let parts = |kinds: &[&[Kind]]| Parts::new(kinds.concat().into_iter().map(with_space));
        let (all, locating, rechecked) =
            (parts(&[&low, &high, &sum]), parts(&[&low, &high]), parts(&[&high, &sum]));
        Self { design, evaluations, all, locating, rechecked }
    }

    pub fn norm_code(&self) -> Option<&'a NormCode> {
        match &self.design.layout().structure {
            Structure::Norm(code) => Some(code),
            Structure::Cyclic(_) => None,
        }
    }

    /// The field in which the evaluations lie, or else that of the symbols.
    pub fn field(&self) -> &Field {
        self.evaluations.as_ref().map_or(self.design.code().field(), Evaluations::field)
    }

    /// What a part is multiplied by when its word is multiplied by x^`power`.
    pub fn shift(&self, kind: Kind, power: i64) -> u32 {
        match (kind, &self.evaluations) {
            (Kind::Zero { z, .. }, Some(evaluations)) => evaluations.power(z * power),
            _ => 1,
        }
    }

    /// What a symbol of the wire adds to a part of a cyclic code when it stands at x^`power`.
    pub fn weigh(&self, kind: Kind, power: i64) -> impl Fn(u32) -> u32 {
        let factor = self.shift(kind, power);
        move |symbol| match (kind, &self.evaluations) {
            (Kind::Zero { .. }, Some(evaluations)) => self.field().mul(
                factor,
                evaluations.embedding.up(self.design.layout().element(symbol as Symbol)),
            ),
            _ => symbol,
        }
    }

    /// What the symbol with this index in its codeword adds to a part.
    pub fn column(&self, kind: Kind, index: usize) -> impl Fn(u32) -> u32 {
        let factor =
            match (kind, (self.design.layout().length - 1).checked_sub(index), self.norm_code()) {
                (Kind::Row(row), Some(position), Some(code)) => code.column(position)[row],
                (Kind::Zero { .. } | Kind::Row(_), None, _) => 0,
                _ => 1,
            };
        let weigh = self.weigh(kind, self.design.frame.degree(0) - index as i64);
        move |symbol| self.field().mul(factor, weigh(symbol))
    }

    /// What cancels the mask on the check symbols of a full-length word.
    pub fn unmask(&self, kind: Kind) -> u32 {
        let masks = self
            .design
            .layout()
            .offset
            .iter()
            .enumerate()
            .filter(|mask| *mask.1 != 0 && kind != Kind::Sum);
        self.field().neg(self.field().sum(
            masks.map(|(i, &mask)| self.column(kind, self.design.code().k() + i)(mask.into())),
        ))
    }

    /// The columns of a norm code in each lane of a beat, as digits. Lanes past the end have zeros.
    pub fn beat_columns(&self, code: &NormCode, beat: usize, lanes: usize) -> Vec<bool> {
        let (frame, length) = (&self.design.frame, self.design.layout().length);
        let column = |lane: usize| {
            let position = (length - 1).checked_sub((beat * frame.lanes + lane) / frame.depth);
            position.map_or(vec![0; code.height()], |position| code.column(position))
        };
        self.design
            .digits()
            .pack((0..lanes).flat_map(column).flat_map(|entry| self.field().digits(entry)))
    }
}

/// The values that the evaluation at α^z can take: the field that it and the symbols generate.
pub(crate) fn subfield(evaluations: &Evaluations, z: i64) -> Space {
    let (field, embedding) = (evaluations.field(), &evaluations.embedding);
    let powers = (0..embedding.degree() as i64).map(|i| evaluations.power(z * i));
    Space::span(
        field,
        powers.flat_map(|power| {
            embedding.small().basis().map(move |unit| field.mul(power, embedding.up(unit)))
        }),
    )
}
