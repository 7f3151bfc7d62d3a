//! The linear half of the search: registers that step with the position, and the probes of each
//! lane, which are sums of them.

use cyclotome_model::algebra::{matrix, poly};
use cyclotome_model::plan::{KeyEquation, Table};

use crate::codec::checks::{Checks, Kind};
use crate::codec::frame::FrameShape;
use crate::linear::{LinearMap, Slot, Space, to_coordinates};
use crate::target::DEVICE;

/// A register that is multiplied by α^`exponent` from one position to the next.
struct ProbeTerm {
    space: Space,
    offset: usize,
    exponent: i64,
}

/// What a lane's probes are.
enum Reading {
    /// The locator at each of its points, or the three sums of Forney's formula. The evaluator
    /// starts at this power of x.
    Polynomials(Box<KeyEquation>, usize),
    /// The value of a lone error, and what it leaves of the syndrome.
    OneError,
    /// The syndromes, rotated so that the lane comes last, each in its space.
    Syndromes(Vec<Space>),
}

pub(crate) struct Probes<'a> {
    checks: &'a Checks,
    terms: Vec<ProbeTerm>,
    reading: Reading,
    /// The lanes that are searched.
    lanes: usize,
    /// Whether latency matters less than the clock rate.
    pub leisurely: bool,
}

impl<'a> Probes<'a> {
    pub const HEADER: &'static str = "The probes of each lane, the first lane lowest.";

    pub fn of_polynomials(
        checks: &'a Checks,
        key: &KeyEquation,
        offset: usize,
        lanes: usize,
    ) -> Self {
        let space = Space::full(key.field());
        let term = |(i, exponent)| ProbeTerm {
            space: space.clone(),
            offset: i * space.dimension(),
            exponent,
        };
        let terms = exponents(key, offset, centre(&checks.frame, key, offset))
            .enumerate()
            .map(term)
            .collect();
        Self {
            checks,
            terms,
            reading: Reading::Polynomials(key.clone().into(), offset),
            lanes,
            leisurely: false,
        }
    }

    pub fn of_syndromes(checks: &'a Checks, lanes: usize) -> Self {
        let exponent = |kind| if let Kind::Zero { z, .. } = kind { z } else { 0 };
        let parts = checks.locating.0.iter();
        let terms: Vec<ProbeTerm> = parts
            .map(|part| ProbeTerm {
                space: part.space.clone(),
                offset: part.offset,
                exponent: exponent(part.kind),
            })
            .collect();
        let reading = Reading::Syndromes(terms.iter().map(|term| term.space.clone()).collect());
        Self { checks, terms, reading, lanes, leisurely: false }
    }

    pub fn of_one_error(checks: &'a Checks, lanes: usize) -> Self {
        Self { reading: Reading::OneError, ..Self::of_syndromes(checks, lanes) }
    }

    pub fn of_table(checks: &'a Checks, table: &Table, lanes: usize) -> Self {
        Self {
            reading: Reading::Syndromes(checks.key_spaces(table)),
            ..Self::of_syndromes(checks, lanes)
        }
    }

    /// What the probes are, for a header.
    pub fn equation(&self) -> &'static str {
        match self.reading {
            Reading::Polynomials(..) => {
                "polynomial(x) = sum of coefficient[j] * x^j, at x = alpha^-position"
            }
            Reading::OneError | Reading::Syndromes(_) => "syndrome(z) * alpha^(-z * position)",
        }
    }

    /// The digits of one codeword's registers.
    fn digits(&self) -> usize {
        self.terms.last().map_or(0, |term| term.offset + term.space.dimension())
    }

    /// The digits of one lane's probes.
    fn lane_digits(&self) -> usize {
        match &self.reading {
            Reading::Polynomials(key, _) => {
                key.field().degree() * key.probes.len() * if key.forney { 3 } else { 1 }
            }
            Reading::OneError => self.digits(),
            Reading::Syndromes(spaces) => spaces.iter().map(Space::dimension).sum(),
        }
    }

    pub fn state_bits(&self) -> usize {
        self.digits() * self.checks.frame.bus.digits.bits
    }

    pub fn lane_bits(&self) -> usize {
        self.lane_digits() * self.checks.frame.bus.digits.bits
    }

    fn slot<'t>(&self, port: &'static str, slot: usize, term: &'t ProbeTerm) -> Slot<'t> {
        term.space.from_digit(port, slot % self.checks.frame.depth * self.digits() + term.offset)
    }

    /// What a register is multiplied by to move it this many positions on.
    fn factor(&self, term: &ProbeTerm, positions: i64) -> u32 {
        self.checks
            .evaluations
            .as_ref()
            .map_or(1, |evaluations| evaluations.power(term.exponent * positions))
    }

    /// From `state` to `next`.
    pub fn step(&self) -> LinearMap {
        let (frame, field) = (&self.checks.frame, self.checks.field());
        let width = frame.depth * self.digits();
        let mut map = LinearMap::new(frame.bus.digits, &[("state", width)], &[("next", width)]);
        // A multiplexer follows, to load the next frame.
        map.reserved = 2;
        for (slot, term) in
            (0..frame.depth).flat_map(|slot| self.terms.iter().map(move |term| (slot, term)))
        {
            let (source, advance) = frame.source(slot);
            let factor = self.factor(term, advance);
            map.add(self.slot("next", slot, term), self.slot("state", source, term), |a| {
                field.mul(a, factor)
            });
        }
        map
    }

    /// The lanes of a group and the number of groups, if the lanes are too many for one network.
    pub fn groups(&self) -> Option<(usize, usize)> {
        let (least, most) = DEVICE.clock.search_group_lanes.into_inner();
        let most = if self.leisurely { most } else { usize::MAX };
        let most = (DEVICE.clock.search_group_size / self.state_bits().max(1)).clamp(least, most);
        let groups = self.lanes.div_ceil(most).min(DEVICE.clock.search_groups);
        let polynomials = matches!(self.reading, Reading::Polynomials(..));
        let size = self.lanes.div_ceil(groups);
        (polynomials && groups > 1 && self.checks.frame.depth == 1)
            .then(|| (size, self.lanes.div_ceil(size)))
    }

    /// The registers between the search's own and its groups. With a second, one can lie at each end of
    /// the long wires.
    pub fn copies(&self) -> usize {
        self.groups().map_or(0, |_| 1 + usize::from(self.leisurely))
    }

    /// From `state` to `moved`: for each group, the registers as they stand at its middle lane.
    pub fn spread(&self, size: usize, groups: usize) -> LinearMap {
        let (frame, width) = (&self.checks.frame, self.digits());
        let mut map =
            LinearMap::new(frame.bus.digits, &[("state", width)], &[("moved", groups * width)]);
        for (group, term) in
            (0..groups).flat_map(|group| self.terms.iter().map(move |term| (group, term)))
        {
            let factor = self.factor(term, -frame.degree(group * size + (size - 1) / 2));
            let to = term.space.from_digit("moved", group * width + term.offset);
            map.add(to, self.slot("state", 0, term), |a| self.checks.field().mul(a, factor));
        }
        map
    }

    /// From the `state` of a group of `size` lanes to its `sums`.
    pub fn group_map(&self, size: usize) -> LinearMap {
        self.map_of(size, |lane| ((size - 1) / 2) as i64 - lane as i64)
    }

    /// From `state` to `sums`.
    pub fn map(&self) -> LinearMap {
        self.map_of(self.lanes, |lane| self.checks.frame.degree(lane))
    }

    fn map_of(&self, lanes: usize, degree: impl Fn(usize) -> i64) -> LinearMap {
        let frame = &self.checks.frame;
        let (inputs, outputs) =
            ([("state", frame.depth * self.digits())], [("sums", lanes * self.lane_digits())]);
        let mut map = LinearMap::new(frame.bus.digits, &inputs, &outputs);
        for lane in 0..lanes {
            match &self.reading {
                Reading::Polynomials(key, offset) => {
                    self.evaluate(key, *offset, &mut map, lane, degree(lane))
                }
                Reading::OneError => self.test_single(&mut map, lane),
                Reading::Syndromes(spaces) => self.rotate(spaces, &mut map, lane),
            }
        }
        map
    }

    fn rotate(&self, spaces: &[Space], map: &mut LinearMap, lane: usize) {
        let mut offset = lane * self.lane_digits();
        for (term, space) in self.terms.iter().zip(spaces) {
            let factor = self.factor(term, -self.checks.frame.degree(lane));
            map.add(space.from_digit("sums", offset), self.slot("state", lane, term), |a| {
                self.checks.field().mul(a, factor)
            });
            offset += space.dimension();
        }
    }

    fn evaluate(
        &self,
        key: &KeyEquation,
        offset: usize,
        map: &mut LinearMap,
        lane: usize,
        degree: i64,
    ) {
        let (field, space, embedding) =
            (key.field(), Space::full(key.field()), &key.evaluations.embedding);
        let mut add = |probe: usize, term: &ProbeTerm, constant: u32| {
            let factor = field.mul(constant, self.factor(term, -degree));
            let to =
                space.from_digit("sums", lane * self.lane_digits() + probe * space.dimension());
            let written = |a| if key.forney { to_coordinates(embedding, a) } else { a };
            if factor != 0 {
                map.add(to, self.slot("state", lane, term), |a| written(field.mul(a, factor)));
            }
        };
        let (locator, evaluator) = self.terms.split_at(key.capacity + 1);
        for (index, probe) in key.probes.iter().enumerate() {
            for (j, term) in locator.iter().enumerate() {
                let power = field.pow(probe.root, j as i64);
                if key.forney {
                    let derivative = field
                        .mul(power, poly::binomial(j, key.multiplicity, field.characteristic()));
                    add(3 * index, term, field.sub(derivative, power));
                    add(3 * index + 1, term, derivative);
                } else {
                    add(index, term, power);
                }
            }
            let scale = if offset == 0 { probe.scale } else { field.neg(probe.scale) };
            for (j, term) in evaluator.iter().enumerate() {
                add(
                    3 * index + 2,
                    term,
                    field.mul(scale, field.pow(probe.root, (j + offset) as i64)),
                );
            }
        }
    }

    /// The syndromes of one error in this lane form a subspace. A few digits give the error's
    /// value, and the others must agree with them.
    fn test_single(&self, map: &mut LinearMap, lane: usize) {
        let (symbols, frame) = (self.checks.code.field(), &self.checks.frame);
        let (digit, width, h) = (Space::digit(symbols), self.digits(), symbols.degree());
        let row = |unit: u32| {
            let parts = self.checks.locating.0.iter();
            let syndrome = parts.flat_map(|part| {
                // Lanes past the cyclic word get a test too, whose result the verdict drops.
                part.space.digits(self.checks.weigh(part.kind, frame.degree(lane))(unit))
            });
            syndrome.chain(symbols.digits(unit)).collect()
        };
        let mut rows: Vec<Vec<u32>> = symbols.basis().map(row).collect();
        let pivots = matrix::reduce(symbols, &mut rows);
        let (from, to) = (
            |i| digit.at("state", lane % frame.depth * width + i),
            |i| digit.at("sums", lane * width + i),
        );
        let others: Vec<usize> = (0..width).filter(|column| !pivots.contains(column)).collect();
        others.iter().enumerate().for_each(|(i, &column)| map.add(to(h + i), from(column), |a| a));
        for (row, &pivot) in rows.iter().zip(&pivots) {
            (0..h).for_each(|i| map.add(to(i), from(pivot), |_| row[width + i]));
            others.iter().enumerate().for_each(|(i, &column)| {
                map.add(to(h + i), from(pivot), |_| symbols.neg(row[column]))
            });
        }
    }
}

/// The exponent of each coefficient, when both polynomials are divided by x^`centre`.
fn exponents(key: &KeyEquation, offset: usize, centre: usize) -> impl Iterator<Item = i64> {
    let step = key.step as i64;
    let power = move |j: usize| (j as i64 - centre as i64) * step;
    let evaluator =
        (0..key.capacity).filter(|_| key.forney).map(move |j| power(j + offset) + key.first as i64);
    (0..=key.capacity).map(power).chain(evaluator)
}

/// Dividing by a power of x moves neither the roots nor Forney's quotient. This is the power that
/// gives the constants of the search the fewest terms, going by a few lanes.
fn centre(frame: &FrameShape, key: &KeyEquation, offset: usize) -> usize {
    let field = key.field();
    let terms = |exponent: i64| {
        let constant = key.evaluations.power(exponent);
        field
            .basis()
            .map(|unit| field.digits(field.mul(constant, unit)).filter(|&digit| digit != 0).count())
            .sum::<usize>()
    };
    let moves: Vec<i64> = (0..frame.lanes)
        .step_by(frame.lanes.div_ceil(8))
        .map(|lane| -frame.degree(lane))
        .chain([frame.source(0).1])
        .collect();
    let candidates = (0..=key.capacity + offset).step_by(key.capacity.div_ceil(16));
    let cost = |&centre: &usize| {
        exponents(key, offset, centre)
            .flat_map(|e| moves.iter().map(move |m| e * m))
            .map(terms)
            .sum::<usize>()
    };
    candidates.min_by_key(cost).unwrap_or(0)
}
