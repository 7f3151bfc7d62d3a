//! The parity checks of a code, as the syndrome registers hold them.

use cyclotome_model::internal::{Layout, NormCode};
use cyclotome_model::matrix::ParityCheck;
use cyclotome_model::plan::{Evaluations, KeyEquation, Table};
use cyclotome_model::structure::Structure;
use cyclotome_model::{Code, Field, Symbol};

use crate::codec::frame::FrameShape;
use crate::codec::matrix::Matrix;
use crate::hdl::Module;
use crate::linear::{Slot, Space};
use crate::parts::memory;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The evaluation with this index, at α^z.
    Zero { index: usize, z: i64 },
    /// A row of a matrix.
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

#[derive(Clone)]
pub(crate) struct Checks {
    pub code: Code,
    pub frame: FrameShape,
    pub evaluations: Option<Evaluations>,
    pub matrix: Option<Matrix>,
    pub all: Parts,
    /// The low parts, from which errors are located, and the high ones, which the errors found
    /// must reproduce. The two may overlap.
    pub locating: Parts,
    pub rechecked: Parts,
}

impl Checks {
    /// `planned` are the evaluations of a key equation, which may lie in a larger field. `rechecks` is
    /// asked about each evaluation by its index, and about the rows of a norm code with `None`.
    pub fn new(
        code: &Code,
        frame: FrameShape,
        planned: Option<&Evaluations>,
        rechecks: impl Fn(Option<usize>) -> bool,
    ) -> Self {
        let symbol = Space::full(code.field());
        let (evaluations, kinds): (_, Vec<Kind>) = match &Layout::of(code).structure {
            Structure::Norm(code) => (None, (0..code.height()).map(Kind::Row).collect()),
            Structure::Linear(_) => unreachable!("its plan has a matrix"),
            Structure::Cyclic(code) => {
                let evaluations = planned.cloned().unwrap_or_else(|| Evaluations::of(code));
                let zeros = code
                    .zeros
                    .leaders()
                    .iter()
                    .enumerate()
                    .map(|(index, &z)| Kind::Zero { index, z: z as i64 });
                (Some(evaluations), zeros.collect())
            }
        };
        let rechecked = |kind: &Kind| {
            rechecks(if let Kind::Zero { index, .. } = kind { Some(*index) } else { None })
        };
        let with_space = |kind: Kind| match (kind, &evaluations) {
            // A general multiplier scales the syndromes of frames that vary in length.
            (Kind::Zero { .. }, Some(evaluations)) if frame.varies() => {
                (kind, Space::full(evaluations.field()))
            }
            (Kind::Zero { z, .. }, Some(evaluations)) => (kind, subfield(evaluations, z)),
            _ => (kind, symbol.clone()),
        };
        let (high, low): (Vec<Kind>, Vec<Kind>) = kinds.into_iter().partition(rechecked);
        let sum = Vec::from_iter(frame.extended.then_some(Kind::Sum));
        let parts = |kinds: &[&[Kind]]| Parts::new(kinds.concat().into_iter().map(with_space));
        let (all, locating, rechecked) =
            (parts(&[&low, &high, &sum]), parts(&[&low, &high]), parts(&[&high, &sum]));
        let mut this =
            Self { code: code.clone(), frame, evaluations, matrix: None, all, locating, rechecked };
        this.matrix = this.norm_code().map(|code| Matrix::of_norm(code, this.layout()));
        this
    }

    /// For a decoder that knows only this matrix. What it finds needs no recheck.
    pub fn of_matrix(code: &Code, frame: FrameShape, check: &ParityCheck) -> Self {
        let all =
            Parts::new((0..check.height()).map(|row| (Kind::Row(row), Space::full(code.field()))));
        let (matrix, rechecked) = (Some(Matrix::new(code, &frame, check)), Parts::default());
        Self {
            code: code.clone(),
            frame,
            evaluations: None,
            matrix,
            locating: all.clone(),
            all,
            rechecked,
        }
    }

    /// The matrix, if its columns are the powers of x.
    pub fn powers(&self) -> Option<&Matrix> {
        self.matrix.as_ref().filter(|matrix| matrix.shifts)
    }

    /// Whether the syndromes need the columns from a ROM.
    pub fn sums_columns(&self) -> bool {
        self.matrix.as_ref().is_some_and(|matrix| !matrix.shifts)
    }

    /// The positions in which errors are located.
    pub fn searched(&self) -> usize {
        self.frame.symbols / self.frame.depth - usize::from(self.frame.extended)
    }

    /// The parts that a part is a sum of once its word is multiplied by x^`power`, each with its factor.
    pub fn shifted<'a>(
        &self,
        parts: &'a Parts,
        part: &'a Part,
        power: i64,
    ) -> Vec<(&'a Part, u32)> {
        match (part.kind, self.powers()) {
            (Kind::Row(row), Some(powers)) => parts
                .0
                .iter()
                .zip(power..)
                .map(|(from, power)| (from, powers.entry(row, power)))
                .collect(),
            _ => vec![(part, self.shift(part.kind, power))],
        }
    }

    pub fn layout(&self) -> &Layout {
        Layout::of(&self.code)
    }

    /// The bits of these parts of one codeword.
    pub fn bits(&self, parts: &Parts) -> usize {
        parts.digits() * self.frame.bus.digits.bits
    }

    /// The bits of one codeword's locator and evaluator.
    pub fn polynomial_bits(&self, key: &KeyEquation) -> usize {
        let coefficients = key.capacity + 1 + if key.forney { key.capacity } else { 0 };
        coefficients * key.field().degree() * self.frame.bus.digits.bits
    }

    /// Whether there is a mask on check symbols whose place depends on the frame's length.
    pub fn masks_move(&self) -> bool {
        self.frame.varies() && self.layout().offset.iter().any(|&mask| mask != 0)
    }

    /// The parts of a key of Meggitt's table, each with as few digits as it needs, or none if the
    /// table does without it.
    pub fn key_spaces(&self, table: &Table) -> Vec<Space> {
        let space = |kind| match (kind, &self.evaluations) {
            (Kind::Zero { z, .. }, Some(evaluations)) if table.code.zeros.contains(z as usize) => {
                subfield(evaluations, z)
            }
            _ => Space::span(self.field(), []),
        };
        self.locating.0.iter().map(|part| space(part.kind)).collect()
    }

    /// The ROM of the matrix's columns, beat by beat.
    pub fn columns(&self) -> Option<Module> {
        let beats = self
            .matrix
            .as_ref()
            .map(|_| (0..self.frame.beats()).map(|beat| self.beat_columns(beat, self.frame.lanes)));
        Some(memory::columns(beats?.collect()))
    }

    pub fn norm_code(&self) -> Option<&NormCode> {
        match &self.layout().structure {
            Structure::Norm(code) => Some(code),
            Structure::Cyclic(_) | Structure::Linear(_) => None,
        }
    }

    /// The field in which the evaluations lie, or else that of the symbols.
    pub fn field(&self) -> &Field {
        self.evaluations.as_ref().map_or(self.code.field(), Evaluations::field)
    }

    /// What a part is multiplied by when its word is multiplied by x^`power`.
    pub fn shift(&self, kind: Kind, power: i64) -> u32 {
        match (kind, &self.evaluations) {
            (Kind::Zero { z, .. }, Some(evaluations)) => evaluations.power(z * power),
            _ => 1,
        }
    }

    /// What a symbol of the wire adds to a part when it stands at x^`power`.
    pub fn weigh(&self, kind: Kind, power: i64) -> impl Fn(u32) -> u32 {
        let factor = match (kind, &self.matrix) {
            (Kind::Row(row), Some(matrix)) => {
                matrix.entry(row, power - self.frame.degree(0) + matrix.length as i64 - 1)
            }
            _ => self.shift(kind, power),
        };
        move |symbol| match (kind, &self.evaluations) {
            (Kind::Zero { .. }, Some(evaluations)) => self
                .field()
                .mul(factor, evaluations.embedding.up(self.layout().element(symbol as Symbol))),
            _ => self.field().mul(factor, symbol),
        }
    }

    /// What the symbol with this index in its codeword adds to a part.
    pub fn column(&self, kind: Kind, index: usize) -> impl Fn(u32) -> u32 {
        let weigh = self.weigh(kind, self.frame.degree(0) - index as i64);
        let counts = !matches!(kind, Kind::Zero { .. }) || index < self.layout().length;
        move |symbol| if counts { weigh(symbol) } else { 0 }
    }

    /// What cancels the mask on the check symbols of a full-length word, once it is multiplied by x^`steps`.
    pub fn unmask(&self, kind: Kind, steps: i64) -> u32 {
        let masks = self.matrix.as_ref().map_or(&self.layout().offset, |matrix| &matrix.masks);
        let first = self.frame.degree(0)
            - self.code.k() as i64
            - if self.sums_columns() { 0 } else { steps };
        let masks = masks.iter().zip(0..).filter(|mask| *mask.0 != 0 && kind != Kind::Sum);
        self.field()
            .neg(self.field().sum(masks.map(|(&mask, i)| self.weigh(kind, first - i)(mask.into()))))
    }

    /// The columns in each lane of a beat, as digits. Lanes past the end have zeros.
    pub fn beat_columns(&self, beat: usize, lanes: usize) -> Vec<bool> {
        let (frame, matrix) =
            (&self.frame, self.matrix.as_ref().expect("only a matrix has columns"));
        let column = |lane: usize| {
            let position =
                (matrix.length - 1).checked_sub((beat * frame.lanes + lane) / frame.depth);
            (0..matrix.height())
                .map(move |row| position.map_or(0, |position| matrix.entry(row, position as i64)))
        };
        frame
            .bus
            .digits
            .pack((0..lanes).flat_map(column).flat_map(|entry| self.field().digits(entry)))
    }
}

/// The values that the evaluation at α^z can take: the field that it and the symbols generate.
fn subfield(evaluations: &Evaluations, z: i64) -> Space {
    let (field, embedding) = (evaluations.field(), &evaluations.embedding);
    let powers = (0..embedding.degree() as i64).map(|i| evaluations.power(z * i));
    Space::span(
        field,
        powers.flat_map(|power| {
            embedding.small().basis().map(move |unit| field.mul(power, embedding.up(unit)))
        }),
    )
}
